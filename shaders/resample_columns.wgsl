// The last pass of `resample.wgsl`.

fn filtered_across(pixel: vec2i) -> vec4f {
    let taps = taps_of(ACROSS, pixel.x);
    let left = table_at(taps) - uniforms.effect.left;
    var sum = vec4u(0u);
    for (var tap = 0u; tap < uniforms.effect.counts.x; tap++) {
        sum = add_weighted(sum, textureLoad(columns, vec2u(left + tap, u32(pixel.y)), 0), table_at(taps + 1u + tap));
    }
    let value = mean_of(sum);
    if IN_FLOATS {
        let fine = bitcast<vec4f>(value);
        return to_target(vec4f(fine.rgb * 255.0 / max(fine.a, 1e-6), fine.a / 255.0));
    }
    return to_target(vec4f(vec4u((value.rgb * 255u + value.a / 2u) / max(value.a, 1u), (value.a + 127u) / 255u)));
}
