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
