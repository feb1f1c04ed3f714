// Fills each block with the fade of its middle pixel.

fn pixelated(pixel: vec2i) -> vec4f {
    let effect = uniforms.effect;
    // A pixel's centre is half a pixel from any border, far more than the division can be off.
    let block = vec2i((vec2f(pixel + effect.phase) + 0.5) / f32(effect.block));
    let middle = clamp(block * effect.block + (effect.block >> 1u) - effect.phase, vec2i(0), vec2i(uniforms.size.xy) - 1);
    return to_target(fade(first(middle), second(middle), effect.alpha));
}
