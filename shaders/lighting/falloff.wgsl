// The classic light's alpha, in whole numbers. The pass renders one quarter of it into a cache.

// Each axis is scaled by the fadeoff first, which keeps the sum of squares within 32 bits.
fn falloff(distance: vec2i) -> u32 {
    let scaled = (vec2u(distance) * uniforms.effect.slope + 2048u) >> vec2u(12u);
    let lost = floor_sqrt(scaled.x * scaled.x + scaled.y * scaled.y);
    let peak = uniforms.effect.peak + 8u;
    return min((peak - min(lost, peak)) >> 4u, 255u);
}

fn stored_falloff(pixel: vec2i) -> vec4u {
    return vec4u(falloff(pixel));
}
