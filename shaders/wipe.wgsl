// Fades each pixel by how far the edge has passed its value in the mask.

struct Ramp {
    edge: u32,
    width: u32,
    gain: u32,
    flip: u32,
}

struct Effect {
    ramp: Ramp,
    field: Field,
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    let ramp = Ramp(in.head.x, in.head.y, in.head.z, in.head.w);
    let value = mask_value(in) ^ ramp.flip;
    let t = (min(ramp.edge - min(value, ramp.edge), ramp.width) * ramp.gain) >> 20u;
    let eased = (t * t * (3072u - 2u * t)) >> 14u;
    return to_target(fade(first(in), second(in), f32(i32((eased * 255u + 32768u) >> 16u))));
}
