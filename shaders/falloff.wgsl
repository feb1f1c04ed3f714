// The classic light's alpha, in whole numbers. The pass renders one quarter of it into a cache.

struct Effect {
    color: vec4f,
    centre: vec2i,
    // The intensity in sixteenths of a level, and the fadeoff in 16.16.
    peak: u32,
    slope: u32,
    // x: no light falls this far along an axis. y: the side of the cached quarter.
    extent: vec4i,
}

// Each axis is scaled by the fadeoff first, which keeps the sum of squares within 32 bits.
fn falloff(distance: vec2i) -> u32 {
    let scaled = (vec2u(distance) * uniforms.effect.slope + 2048u) >> vec2u(12u);
    let lost = floor_sqrt(scaled.x * scaled.x + scaled.y * scaled.y);
    let peak = uniforms.effect.peak + 8u;
    return min((peak - min(lost, peak)) >> 4u, 255u);
}

@fragment
fn render_falloff(in: Vertex) -> @location(0) vec4u {
    return vec4u(falloff(vec2i(in.pixel)));
}
