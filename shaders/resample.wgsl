// Filters a window of a source: down each column, and then along each row. In between, a pixel is
// premultiplied, so that a transparent one lends no colour, and is out of 255 x 255.
//
// For each target pixel along an axis, `table` has its first source pixel and then its weights.

const ACROSS = 0u;
const DOWN = 1u;

fn table_at(index: u32) -> u32 {
    return textureLoad(table, vec2u(index % TABLE_WIDTH, index / TABLE_WIDTH), 0).r;
}

fn taps_of(axis: u32, pixel: i32) -> u32 {
    return uniforms.effect.starts[axis] + u32(pixel) * (uniforms.effect.counts[axis] + 1u);
}

// With IN_FLOATS, sums and values are the bits of floats.
fn add_weighted(sum: vec4u, value: vec4u, weight: u32) -> vec4u {
    if IN_FLOATS {
        return bitcast<vec4u>(bitcast<vec4f>(sum) + bitcast<vec4f>(value) * (f32(weight) / f32(1u << WEIGHT_BITS)));
    }
    return sum + value * weight;
}

fn mean_of(sum: vec4u) -> vec4u {
    return select((sum + (1u << (WEIGHT_BITS - 1u))) >> vec4u(WEIGHT_BITS), sum, IN_FLOATS);
}
