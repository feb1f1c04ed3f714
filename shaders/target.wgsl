// What every fragment pass shares: its uniforms, its vertices, and the last step to the target.
//
// Between a source and the target, a colour is four levels from 0 to 255: sRGB-encoded, with
// straight alpha. Each pass defines its own `Effect`. The renderer puts constants in front:
// FIRST, SECOND and TARGET hold the flags below, LANDING is the blending, and OPTIONS is the
// pass's own.

const TEXTURE = 1u;
const STRETCHED = 2u;
const LINEAR = 4u;
const PREMULTIPLIED = 8u;
const OPAQUE = 16u;
// Finer than 8 bits, and perhaps above 255: not to be rounded.
const FINE = 32u;
// The alpha is to be ignored.
const SOLID = 64u;
// It is only a part of its texture.
const REGION = 128u;

// The landings in which the hardware multiplies the target by what is drawn.
const MULTIPLY = 2u;
const MULTIPLY_TWICE = 3u;
const BRIGHTEN = 4u;

struct Uniforms {
    // The corners of the quad, in pixels.
    rect: vec4f,
    size: vec4f,
    first: Source,
    second: Source,
    // The start of the effect again, for the vertices to hand on.
    head: array<vec4u, 3>,
    effect: Effect,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;

struct Vertex {
    @builtin(position) clip: vec4f,
    // Counted from the viewport's corner, wherever the host has put that.
    @location(0) pixel: vec2f,
    @location(1) uv: vec2f,
    // Software drivers read these much faster than a uniform.
    @location(2) @interpolate(flat, either) head: vec4u,
    @location(3) @interpolate(flat, either) second_row: vec4u,
    @location(4) @interpolate(flat, either) third_row: vec4u,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> Vertex {
    let pixel = select(uniforms.rect.xy, uniforms.rect.zw, vec2(index & 1u, index & 2u) != vec2(0u));
    let uv = pixel / uniforms.size.xy;
    let clip = vec4f(uv * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0);
    return Vertex(clip, pixel, uv, uniforms.head[0], uniforms.head[1], uniforms.head[2]);
}

fn to_target(levels: vec4f) -> vec4f {
    var color = levels * (1.0 / 255.0);
    if (TARGET & LINEAR) != 0u {
        color = vec4f(decode(levels.rgb), color.a);
    }
    if (TARGET & PREMULTIPLIED) != 0u {
        color = vec4f(color.rgb * color.a, color.a);
    }
    if (TARGET & SOLID) != 0u {
        color.a = 1.0;
    }
    return color;
}
