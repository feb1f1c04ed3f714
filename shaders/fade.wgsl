// The classic fade, and the one whose weight is not rounded to 8 bits.

const IS_FINE = 1u;
const IN_LINEAR = 2u;
const DITHERED = 4u;

struct Effect {
    // x is the alpha from 0 to 255, or for a fine fade the progress from 0 to 1.
    amount: vec4f,
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    let pixel = vec2i(in.pixel);
    let start = first(in);
    let end = second(in);
    let effect = Effect(bitcast<vec4f>(in.head));
    if (OPTIONS & IS_FINE) == 0u {
        return to_target(fade(start, end, effect.amount.x));
    }
    let progress = effect.amount.x;
    var alpha = 255.0;
    var share = progress;
    if !BOTH_OPAQUE {
        alpha = start.a * (1.0 - progress) + end.a * progress;
        share = select(progress, end.a * progress / alpha, alpha > 0.0);
    }
    var color = mix(start.rgb, end.rgb, share);
    if (OPTIONS & IN_LINEAR) != 0u {
        color = encode_roughly(mix(decode_roughly(start.rgb), decode_roughly(end.rgb), share));
    }
    // The curves are approximate, but a channel that does not change must not be dithered.
    color = select(color, start.rgb, start.rgb == end.rgb);
    return to_target(quantized(vec4f(color, alpha), pixel, (OPTIONS & DITHERED) != 0u));
}
