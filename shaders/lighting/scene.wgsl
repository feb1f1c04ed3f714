// (base * light + emission) * sight in linear light, rounded once. Unless it REPLACES the target,
// it gives one term of that, and the hardware blends.

fn lit(pixel: vec2i) -> vec4f {
    let effect = uniforms.effect;
    var cell = pixel;
    if effect.pitch > UNIT {
        // Half a unit is far more than the division can be off.
        cell = vec2i((vec2f(turned(pixel * UNIT + UNIT / 2, effect.turn) - effect.first_cell) + 0.5) / f32(effect.pitch));
    }
    let is_drawn = all(cell >= effect.drawn.xy) && all(cell < effect.drawn.zw);
    var factor = select(effect.ambient, unpacked(textureLoad(light, cell, 0)), is_drawn);
    var glow = vec3f(0.0);
    if GLOWS_OR_SEES {
        var sight = effect.unseen;
        if effect.sees != 0u {
            sight = 1.0 - (1.0 - unpacked(textureLoad(seen, cell, 0))) * (1.0 - sight);
        }
        let color = emission(pixel);
        glow = decode(color.rgb) * (color.a * (1.0 / 255.0) * effect.emission_strength);
        if effect.glow_samples != 0u {
            glow += occluder_glow(turned(pixel * UNIT + UNIT / 2, effect.turn));
        }
        glow *= sight;
        factor *= sight;
    }
    let is_linear = (TARGET & LINEAR) != 0u;
    if ADDS {
        return vec4f(select(encode(glow) * (1.0 / 255.0), glow, is_linear), 1.0);
    }
    if !REPLACES {
        // Encoded values cannot be multiplied exactly; a plain gamma comes closest.
        factor = select(pow(max(factor, vec3f(1e-12)), vec3f(1.0 / 2.2)), factor, is_linear);
        return vec4f(factor * select(1.0, 0.5, HALVES) - f32(BRIGHTENS), 1.0);
    }
    let color = base(pixel);
    // The curves are approximate, but daylight must not be dithered.
    let is_unchanged = (factor == vec3f(1.0)) & (glow == vec3f(0.0));
    let levels = select(encode_roughly(decode_roughly(color.rgb) * factor + glow), color.rgb, is_unchanged);
    return to_target(quantized(vec4f(levels, color.a), pixel + effect.dither_phase, effect.dithers != 0u));
}
