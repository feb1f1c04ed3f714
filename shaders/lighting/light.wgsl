// Draws a classic light over the base. It follows `falloff.wgsl`.

fn glowing(pixel: vec2i) -> vec4f {
    let effect = uniforms.effect;
    let distance = abs(pixel - effect.centre);
    let furthest = max(distance.x, distance.y);
    var alpha = textureLoad(quarter, min(distance, vec2i(effect.cached - 1)), 0).r;
    if OUTGROWN && furthest >= effect.cached {
        alpha = falloff(distance);
    }
    return to_target(over(base(pixel), vec4f(effect.color.rgb, select(0.0, f32(alpha), furthest < effect.extent))));
}
