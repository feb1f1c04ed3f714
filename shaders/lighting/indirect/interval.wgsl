// Lists of intervals. One is the light along a stretch of a ray, and the share that gets through.

const EMPTY = vec4f(0.0, 0.0, 0.0, 1.0);

// Each number is kept as a float with no sign and 10 bits of fraction, from 2^-40 to 2^24.
const LEAST_BITS = 87u << 23u;

fn stored_interval(interval: vec4f) -> vec4u {
    let bits = max(bitcast<vec4u>(min(interval, vec4f(16000000.0))) & vec4u(0x7FFFFFFFu), vec4u(LEAST_BITS));
    let halves = (bits - LEAST_BITS + 4096u) >> vec4u(13u);
    return vec4u(halves.xy | (halves.zw << vec2u(16u)), 0u, 0u);
}

fn listed(list: texture_2d<u32>, index: i32) -> vec4f {
    let words = textureLoad(list, vec2u(u32(index) % LIST_WIDTH, u32(index) / LIST_WIDTH), 0).xy;
    return bitcast<vec4f>((vec4u(words & vec2u(0xFFFFu), words >> vec2u(16u)) << vec4u(13u)) + LEAST_BITS);
}

fn index_of(texel: vec2i) -> i32 {
    return texel.y * i32(LIST_WIDTH) + texel.x;
}

fn link_index(probe: vec2i, neighbour: i32, count: vec2i) -> i32 {
    return (neighbour * count.y + probe.y) * count.x + probe.x;
}

// The quotient and the remainder. Many drivers divide whole numbers slowly.
fn divided(whole: i32, by: i32) -> vec2i {
    let guess = i32(f32(whole) / f32(by));
    let left = whole - guess * by;
    let fix = i32(left >= by) - i32(left < 0);
    return vec2i(guess + fix, left - fix * by);
}
