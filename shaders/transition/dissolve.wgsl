// Shows the blocks whose place in the order, as `stamp.wgsl` wrote it, has been reached.

fn dissolved(pixel: vec2i) -> vec4f {
    let start = first(pixel);
    // A pixel's centre is half a pixel from any border, far more than this can be off.
    let block = vec2i((vec2f(pixel) + 0.5) * uniforms.effect.per_block);
    // Places count from 1. A block not yet stamped holds 0, which wraps to the last place of all.
    let shows = textureLoad(places, block, 0).r - 1u < uniforms.effect.shown;
    return to_target(select(start, land(start, second(pixel)), shows));
}
