// Fades each pixel by how far the edge has passed its value in the mask.

struct Effect {
    edge: u32,
    width: u32,
    gain: u32,
    flip: u32,
}

@group(1) @binding(2) var mask: texture_2d<u32>;

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    let pixel = vec2i(in.pixel);
    let ramp = Effect(in.head.x, in.head.y, in.head.z, in.head.w);
    let value = textureLoad(mask, pixel, 0).r ^ ramp.flip;
    let t = (min(ramp.edge - min(value, ramp.edge), ramp.width) * ramp.gain) >> 20u;
    let eased = (t * t * (3072u - 2u * t)) >> 14u;
    return to_target(fade(first(in), second(in), f32(i32((eased * 255u + 32768u) >> 16u))));
}
