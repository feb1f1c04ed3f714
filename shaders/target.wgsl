// What every fragment pass shares: its uniforms, its vertices, and the last step to the target.
//
// Between a source and the target, a colour is four levels from 0 to 255: sRGB-encoded, with
// straight alpha. `src/gpu/pipelines.rs` puts a pass's inputs, options and structs in front.

struct Uniforms {
    // The corners of the quad, in pixels.
    rect: vec4f,
    size: vec4f,
    sources: array<Source, MOST_SOURCES>,
    effect: Effect,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;

struct Vertex {
    @builtin(position) clip: vec4f,
    // Counted from the viewport's corner, wherever the host has put that.
    @location(0) pixel: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Vertex {
    let pixel = select(uniforms.rect.xy, uniforms.rect.zw, vec2(index & 1u, index & 2u) != vec2(0u));
    return Vertex(vec4f(pixel / uniforms.size.xy * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), pixel);
}

fn to_target(levels: vec4f) -> vec4f {
    var color = levels * (1.0 / 255.0);
    if (TARGET & LINEAR) != 0u {
        color = vec4f(decode(levels.rgb), color.a);
    }
    if (TARGET & PREMULTIPLIED) != 0u {
        color = vec4f(color.rgb * color.a, color.a);
        // Hardware may round to either neighbour. No 255th lies near enough to a half to mislead this.
        if (TARGET & BYTES) != 0u {
            color = floor(color * 255.0 + 0.5) * (1.0 / 255.0);
        }
    }
    if (TARGET & SOLID) != 0u {
        color.a = 1.0;
    }
    return color;
}
