// A wall, and exact answers about its sides.

struct Edge {
    a: vec2i,
    b: vec2i,
    flags: u32,
    number: u32,
}

fn edge_in(words: vec4u) -> Edge {
    let ends = bitcast<vec4i>(words) >> vec4u(SPARE_BITS);
    let spare = words % (1u << SPARE_BITS);
    return Edge(ends.xy, ends.zw, spare.x, spare.y | (spare.z << SPARE_BITS) | (spare.w << (2u * SPARE_BITS)));
}

// Exact, but for its rounding to a float. A rough product tells how often the exact one has wrapped.
fn cross2(a: vec2i, b: vec2i) -> f32 {
    let terms = bitcast<vec2u>(a) * bitcast<vec2u>(b.yx);
    let low = f32(bitcast<i32>(terms.x - terms.y));
    let rough = f32(a.x) * f32(b.y) - f32(a.y) * f32(b.x);
    return floor((rough - low) * (1.0 / 4294967296.0) + 0.5) * 4294967296.0 + low;
}

// Ties go as if `start` and `end` were a little to the right, and still less below.
fn crosses(edge: Edge, start: vec2i, end: vec2i) -> bool {
    return is_left(edge.a, edge.b, start, true) != is_left(edge.a, edge.b, end, true) && passes_between(edge, start, end);
}

fn passes_between(edge: Edge, start: vec2i, end: vec2i) -> bool {
    return is_left(start, end, edge.a, false) != is_left(start, end, edge.b, false);
}

fn is_left(a: vec2i, b: vec2i, point: vec2i, is_nudged: bool) -> bool {
    let along = b - a;
    let side = cross2(along, point - a);
    let nudge_is_left = along.y < 0 || (along.y == 0 && along.x > 0);
    return select(side > 0.0, nudge_is_left == is_nudged, side == 0.0);
}
