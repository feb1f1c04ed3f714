// Draws a classic light over the first source. It follows `falloff.wgsl`.

// The light is larger than its cache.
const OUTGROWN = 1u;

@group(1) @binding(2) var cached: texture_2d<u32>;

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    let pixel = vec2i(in.pixel);
    let extent = uniforms.effect.extent;
    let distance = abs(pixel - uniforms.effect.centre);
    let furthest = max(distance.x, distance.y);
    var alpha = textureLoad(cached, min(distance, extent.yy - 1), 0).r;
    if (OPTIONS & OUTGROWN) != 0u && furthest >= extent.y {
        alpha = falloff(distance);
    }
    return to_target(over(first(in), vec4f(uniforms.effect.color.rgb, select(0.0, f32(alpha), furthest < extent.x))));
}
