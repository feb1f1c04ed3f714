// Whether a square of the emission map has an opaque pixel.

fn mark(square: vec2i) -> vec4u {
    let side = uniforms.effect.mark_side;
    var is_marked = false;
    for (var y = 0; y < side && !is_marked; y++) {
        for (var x = 0; x < side; x++) {
            is_marked = is_opaque(square * side + vec2i(x, y)) || is_marked;
        }
    }
    return vec4u(u32(is_marked));
}
