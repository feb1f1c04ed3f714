// The classic fade, and the one whose weight is not rounded to 8 bits.

fn faded(pixel: vec2i) -> vec4f {
    let start = first(pixel);
    let end = second(pixel);
    if !IS_FINE {
        return to_target(fade(start, end, uniforms.effect.amount));
    }
    let progress = uniforms.effect.amount;
    var alpha = 255.0;
    var share = progress;
    if !ALL_OPAQUE {
        alpha = start.a * (1.0 - progress) + end.a * progress;
        share = select(progress, end.a * progress / alpha, alpha > 0.0);
    }
    var color = mix(start.rgb, end.rgb, share);
    if IN_LINEAR {
        color = encode_roughly(mix(decode_roughly(start.rgb), decode_roughly(end.rgb), share));
    }
    // The curves are approximate, but a channel that does not change must not be dithered.
    color = select(color, start.rgb, start.rgb == end.rgb);
    return to_target(quantized(vec4f(color, alpha), pixel, DITHERED));
}
