// The glow of an occluder's own pixels.

fn occluder_glow(middle: vec2i) -> vec3f {
    var sum = vec3f(0.0);
    for (var index = 0u; index < uniforms.effect.glow_samples; index++) {
        let point = middle + vec2i(uniforms.effect.subsamples_x[index], uniforms.effect.subsamples_y[index]) - uniforms.effect.grid.corner;
        let bin = cell_at(point) / i32(BIN_CELLS);
        let borders = borders_in(bin);
        var is_inside = false;
        for (var entry = borders.first; entry < borders.end; entry++) {
            let border = edge_in(fetch_face(entry));
            is_inside = (is_inside || has(border, STARTS_INSIDE)) != (has(border, ENCLOSES) && crosses(border, bin_corner(bin), point));
            // Those that glow come first.
            if is_inside && has(border, IS_LAST) {
                sum += finish_of(border.number).emission;
                break;
            }
        }
    }
    return sum / f32(uniforms.effect.glow_samples);
}
