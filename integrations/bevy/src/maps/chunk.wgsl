// Samples the images of one of Bevy's tile-map chunks.

@group(1) @binding(0) var colors: texture_2d_array<f32>;
@group(1) @binding(1) var colors_sampler: sampler;
@group(1) @binding(2) var normals: texture_2d_array<f32>;
@group(1) @binding(3) var normals_sampler: sampler;
@group(1) @binding(4) var glow: texture_2d_array<f32>;
@group(1) @binding(5) var glow_sampler: sampler;
// Bevy's `PackedTileData`, bottom row first: the index, four bytes of tint, and these bits.
@group(1) @binding(6) var tiles: texture_2d<u32>;

const VISIBLE = 1u;
const SWAPS_AXES = 2u;
const MIRRORS = vec2u(8u, 4u);

fn sampled(in: Fragment) -> Texel {
    let count = vec2f(textureDimensions(tiles));
    let cell = clamp(floor(in.uv * count), vec2f(0.0), count - 1.0);
    let tile = textureLoad(tiles, vec2u(vec2f(cell.x, count.y - 1.0 - cell.y)), 0);

    let mirrors = vec2f((vec2u(tile.w) & MIRRORS) != vec2u(0u));
    let signs = 1.0 - 2.0 * mirrors;
    let swaps = f32((tile.w & SWAPS_AXES) != 0u);
    let swap = mat2x2f(1.0 - swaps, swaps, swaps, 1.0 - swaps);
    let uv = swap * (mirrors + signs * (in.uv * count - cell));

    let tint = vec4f((tile.yyzz >> vec4u(0u, 8u, 0u, 8u)) & vec4u(255u)) / 255.0;
    return Texel(
        textureSample(colors, colors_sampler, uv, tile.x) * tint * f32(tile.w & VISIBLE),
        textureSample(normals, normals_sampler, uv, tile.x),
        textureSample(glow, glow_sampler, uv, tile.x),
        gradients(in.uv) * mat2x2f(signs.x, 0.0, 0.0, signs.y) * swap,
    );
}
