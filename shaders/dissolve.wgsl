// Shows the blocks whose place in the order, as `stamp.wgsl` wrote it, has been reached.

const TRANS = 1u;
const ALPHA = 2u;
// Every block shows, so there is no map.
const WHOLE = 4u;
const SINGLE_PIXELS = 8u;

struct Effect {
    shown: u32,
    per_block: f32,
    unused: vec2u,
}

@group(1) @binding(2) var map: texture_2d<u32>;

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    let pixel = vec2i(in.pixel);
    let effect = Effect(in.head.x, bitcast<f32>(in.head.y), in.head.zw);
    let start = first(in);
    var end = second(in);
    if (OPTIONS & TRANS) != 0u && all(floor(end.rgb + 0.5) == vec3f(255.0, 0.0, 255.0)) {
        end = start;
    }
    if (OPTIONS & ALPHA) != 0u {
        end = over(start, end);
    }
    if (OPTIONS & WHOLE) != 0u {
        return to_target(end);
    }
    var block = pixel;
    if (OPTIONS & SINGLE_PIXELS) == 0u {
        // A pixel's centre is half a pixel from any border, far more than this can be off.
        block = vec2i((vec2f(pixel) + 0.5) * effect.per_block);
    }
    // Places count from 1. A block not yet stamped holds 0, which wraps to the last place of all.
    return to_target(select(start, end, textureLoad(map, block, 0).r - 1u < effect.shown));
}
