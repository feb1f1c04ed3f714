// Fades each pixel by how far the edge has passed its value in the mask.

fn wiped(pixel: vec2i) -> vec4f {
    let ramp = uniforms.effect;
    let value = mask_value(pixel) ^ ramp.flip;
    let t = (min(ramp.edge - min(value, ramp.edge), ramp.width) * ramp.gain) >> 20u;
    let eased = (t * t * (3072u - 2u * t)) >> 14u;
    return to_target(fade(first(pixel), second(pixel), f32(i32((eased * 255u + 32768u) >> 16u))));
}
