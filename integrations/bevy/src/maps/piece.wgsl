// Draws one sprite, mesh, chunk or glyph into the maps. `plain.wgsl` or `chunk.wgsl` follows, with
// `sampled`. `instance.rs` says what the attributes hold.

const VERTEX_COLORS = 1u;
const UNLIT = 2u;
const GLOW_IMAGE = 4u;
const NORMALS = 8u;
const NORMALS_WERE_DECODED = 16u;
const GREEN_DOWN = 32u;

@group(0) @binding(0) var<uniform> clip_from_world: mat4x4f;

struct Instance {
    @location(3) world_x: vec4f,
    @location(4) world_y: vec4f,
    @location(5) world_z: vec4f,
    @location(6) position: vec4f,
    @location(7) uv: vec4f,
    @location(8) image_axes: vec4f,
    @location(9) corner_and_period: vec4f,
    @location(10) color: vec4f,
    @location(11) glow_and_cutoff: vec4f,
    @location(12) stance_layer_and_flags: vec4f,
    @location(13) slice_scale_and_side_period: vec4f,
    @location(14) slice_insets: vec4f,
    @location(15) middle_period_and_z: vec4f,
}

struct Fragment {
    @builtin(position) pixel: vec4f,
    @location(0) uv: vec2f,
    @location(1) color: vec4f,
    @location(2) @interpolate(flat, either) image_axes: vec4f,
    @location(3) @interpolate(flat, either) corner_and_period: vec4f,
    @location(4) @interpolate(flat, either) glow_and_cutoff: vec4f,
    @location(5) @interpolate(flat, either) stance_layer_and_flags: vec4f,
    @location(6) @interpolate(flat, either) slice_scale_and_side_period: vec4f,
    @location(7) @interpolate(flat, either) slice_insets: vec4f,
    @location(8) @interpolate(flat, either) middle_period: vec2f,
}

// The three images at one pixel.
struct Texel {
    color: vec4f,
    normal: vec4f,
    glow: vec4f,
    // The ways across the view in which the image's x and y grow.
    axes: mat2x2f,
}

struct Maps {
    @location(0) first: vec4f,
    @location(1) second: vec4f,
}

fn has(stance_layer_and_flags: vec4f, flag: u32) -> bool {
    return (u32(stance_layer_and_flags.w) & flag) != 0u;
}

@vertex
fn vertex(@location(0) position: vec3f, @location(1) uv: vec2f, @location(2) color: vec4f, own: Instance) -> Fragment {
    let z = own.middle_period_and_z.zw;
    let local = vec4f(position * vec3f(own.position.xy, z.x) + vec3f(own.position.zw, z.y), 1.0);
    let world_from_local = transpose(mat4x4f(own.world_x, own.world_y, own.world_z, vec4f(0.0, 0.0, 0.0, 1.0)));
    return Fragment(
        clip_from_world * (world_from_local * local),
        uv * own.uv.xy + own.uv.zw,
        own.color * select(vec4f(1.0), color, has(own.stance_layer_and_flags, VERTEX_COLORS)),
        own.image_axes,
        own.corner_and_period,
        own.glow_and_cutoff,
        own.stance_layer_and_flags,
        own.slice_scale_and_side_period,
        own.slice_insets,
        own.middle_period_and_z.xy,
    );
}

fn gradients(uv: vec2f) -> mat2x2f {
    return transpose(mat2x2f(dpdx(uv), dpdy(uv)));
}

fn coverage(in: Fragment, texel: Texel) -> f32 {
    let alpha = saturate(texel.color.a * in.color.a);
    let cutoff = in.glow_and_cutoff.w;
    return select(step(cutoff, alpha), alpha, cutoff < 0.0);
}

fn unit(way: vec2f) -> vec2f {
    return way * inverseSqrt(max(dot(way, way), 1e-30));
}

// In the view's axes, with y up.
fn normal(in: Fragment, texel: Texel) -> vec3f {
    var stored = texel.normal.rgb;
    if has(in.stance_layer_and_flags, NORMALS_WERE_DECODED) {
        stored = select(1.055 * pow(max(stored, vec3f(0.001)), vec3f(1.0 / 2.4)) - 0.055, 12.92 * stored, stored <= vec3f(0.0031308));
    }
    let own = (stored * 255.0 - 128.0) / 127.0;
    let down = select(-own.y, own.y, has(in.stance_layer_and_flags, GREEN_DOWN));
    // A stretch or a shear changes the way that it leans, and not how far.
    let lean = unit(own.x * unit(texel.axes[0]) + down * unit(texel.axes[1])) * length(own.xy);
    let share = select(0.0, texel.normal.a, has(in.stance_layer_and_flags, NORMALS));
    return mix(vec3f(0.0, 0.0, 1.0), vec3f(lean.x, -lean.y, own.z), share);
}

// The normal map and the surface map.
@fragment
fn relief(in: Fragment) -> Maps {
    let texel = sampled(in);
    let alpha = coverage(in, texel);
    let stance = in.stance_layer_and_flags;
    // Rounded up, so that the front of a wall takes its light from before the wall, and not inside it.
    let height = clamp(ceil((stance.x - in.pixel.y) * stance.y - 0.01), 0.0, 255.0);
    // Heights and layers cannot be blended, so a pixel is in or out.
    return Maps(
        vec4f((normal(in, texel) * 127.0 + 128.0) / 255.0, 1.0) * alpha,
        vec4f(height / 255.0, stance.z / 255.0, 0.0, 1.0) * step(0.5, alpha),
    );
}

// What glows, and the share of the picture that is unlit.
@fragment
fn radiance(in: Fragment) -> Maps {
    let texel = sampled(in);
    let color = texel.color.rgb * in.color.rgb;
    let glow = select(color, texel.glow.rgb * texel.glow.a, has(in.stance_layer_and_flags, GLOW_IMAGE));
    let unlit = select(vec3f(0.0), color, has(in.stance_layer_and_flags, UNLIT));
    let alpha = coverage(in, texel);
    return Maps(vec4f(glow * in.glow_and_cutoff.rgb, 1.0) * alpha, vec4f(unlit, 1.0) * alpha);
}
