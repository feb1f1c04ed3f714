// The passes of `resample.wgsl` that read the source.

fn nearest(pixel: vec2i) -> vec4f {
    let color = picture(vec2i(vec2u(table_at(taps_of(ACROSS, pixel.x)), table_at(taps_of(DOWN, pixel.y)))));
    return to_target(select(vec4f(0.0), color, color.a > 0.0));
}

fn filtered_down(pixel: vec2i) -> vec4u {
    let taps = taps_of(DOWN, pixel.y);
    let top = vec2i(pixel.x + i32(uniforms.effect.left), i32(table_at(taps)));
    var sum = vec4u(0u);
    for (var tap = 0u; tap < uniforms.effect.counts.y; tap++) {
        let color = rounded(picture(top + vec2i(0, i32(tap))));
        let value = vec4f(color.rgb, 255.0) * color.a;
        sum = add_weighted(sum, select(vec4u(value), bitcast<vec4u>(value), IN_FLOATS), table_at(taps + 1u + tap));
    }
    return mean_of(sum);
}
