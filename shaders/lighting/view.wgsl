// What the passes that sum light and multiply it in share.

const UNIT = 16;

// Turns by a cosine and a sine in fixed point, in halves that fit 32 bits.
fn turned(point: vec2i, turn: vec2i) -> vec2i {
    let bits = vec2u(TURN_BITS / 2u);
    let high = turn >> bits;
    let low = turn - (high << bits);
    let across = vec2i(-point.y, point.x);
    let fraction = point * low.x + across * low.y + i32(1u << (TURN_BITS - 1u));
    return (point * high.x + across * high.y + (fraction >> bits)) >> bits;
}

// Light is kept as three floats with no sign and 13 bits of fraction.
fn packed(light: vec3f) -> vec4u {
    let bits = ((bitcast<vec3u>(light) & vec3u(0x7FFFFFFFu)) + 512u) >> vec3u(10u);
    return vec4u(bits.r | (bits.b << 21u), bits.g | ((bits.b >> 11u) << 21u), 0u, 0u);
}

fn unpacked(words: vec4u) -> vec3f {
    let bits = vec3u(words.xy & vec2u(0x1FFFFFu), (words.x >> 21u) | ((words.y >> 21u) << 11u));
    return bitcast<vec3f>(bits << vec3u(10u));
}
