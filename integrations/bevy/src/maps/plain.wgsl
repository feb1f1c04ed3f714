// Samples the images of a sprite, a mesh or a glyph.

@group(1) @binding(0) var colors: texture_2d<f32>;
@group(1) @binding(1) var colors_sampler: sampler;
@group(1) @binding(2) var normals: texture_2d<f32>;
@group(1) @binding(3) var normals_sampler: sampler;
@group(1) @binding(4) var glow: texture_2d<f32>;
@group(1) @binding(5) var glow_sampler: sampler;

fn repeated(place: vec2f, period: vec2f) -> vec2f {
    return select(fract(place / max(period, vec2f(1e-20))), place, period == vec2f(0.0));
}

// Of nine slices, the corners keep their size, and the rest stretch or repeat.
fn sliced(in: Fragment, place: vec2f) -> vec2f {
    let scale = in.slice_scale_and_side_period.xy;
    let start = in.slice_insets.xy;
    let end = 1.0 - in.slice_insets.zw;
    let from_start = place * scale;
    let from_end = 1.0 - (1.0 - place) * scale;
    let is_border = (from_start < start) | (from_end > end);
    let period = select(in.middle_period, in.slice_scale_and_side_period.zw, is_border.yx);
    let along = (from_start - start) / (scale - 1.0 + end - start);
    let border = select(from_end, from_start, from_start < start);
    return select(mix(start, end, repeated(along, period)), border, is_border);
}

fn sampled(in: Fragment) -> Texel {
    var place = repeated(in.uv, in.corner_and_period.zw);
    if in.slice_scale_and_side_period.x != 0.0 {
        place = sliced(in, place);
    }
    let into_image = mat2x2f(in.image_axes.xy, in.image_axes.zw);
    let uv = into_image * place + in.corner_and_period.xy;
    return Texel(
        textureSample(colors, colors_sampler, uv),
        textureSample(normals, normals_sampler, uv),
        textureSample(glow, glow_sampler, uv),
        // From before the repeats, whose jumps would spoil it.
        gradients(in.uv) * transpose(into_image),
    );
}
