// The opaque pixels of the emission map, at which rays end.

// The pixel that shows a grid point.
fn pixel_at(point: vec2i) -> vec2i {
    return turned(point + uniforms.effect.grid.corner, uniforms.effect.grid.back) >> vec2u(4u);
}

fn is_opaque(pixel: vec2i) -> bool {
    let inside = clamp(pixel, vec2i(0), uniforms.effect.grid.target_size - 1);
    return emission(inside).a >= 127.5 && all(pixel == inside);
}

// The first opaque pixel between two grid points, or a negative one. The ray looks as far as `peek`
// pixels past a wall, if that stands at a `share` of the way up to 1.
fn march(start: vec2i, end: vec2i, share: f32, peek: f32) -> vec2i {
    var here = pixel_at(start);
    let way = pixel_at(end) - here;
    let steps = max(abs(way.x), abs(way.y));
    let last = select(steps, i32(share * f32(steps) + peek), share < 1.5 && steps > 0);
    var remainders = vec2i(steps);
    for (var taken = 0; taken < last; taken++) {
        let before = here;
        remainders += 2 * abs(way);
        let moves = vec2i(remainders >= vec2i(2 * steps));
        remainders -= moves * 2 * steps;
        here += moves * sign(way);
        if is_opaque(here) {
            return here;
        }
        // Two pixels that meet at a corner leave no gap.
        if moves.x + moves.y == 2 && is_opaque(vec2i(before.x, here.y)) && is_opaque(vec2i(here.x, before.y)) {
            return vec2i(here.x, before.y);
        }
    }
    return vec2i(-1);
}
