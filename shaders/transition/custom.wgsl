// Follows a user's transition, and gives it the bindings that the catalogue's shaders have.

struct VeilUniforms {
    progress: f32,
    ratio: f32,
    params: array<vec4i, 63>,
}

@group(0) @binding(0) var<uniform> veil: VeilUniforms;
@group(0) @binding(1) var veil_sampler: sampler;
@group(0) @binding(2) var veil_from: texture_2d<f32>;
@group(0) @binding(3) var veil_to: texture_2d<f32>;

var<private> progress: f32;
var<private> ratio: f32;

fn from_color(uv: vec2f) -> vec4f {
    return veil_sample(veil_from, veil_sampler, uv);
}

fn to_color(uv: vec2f) -> vec4f {
    return veil_sample(veil_to, veil_sampler, uv);
}

fn veil_floats(slot: i32) -> vec4f {
    return bitcast<vec4f>(veil.params[slot]);
}

@fragment
fn veil_main(@location(0) veil_uv: vec2f) -> @location(0) vec4f {
    progress = veil.progress;
    ratio = veil.ratio;
    // The parameters are assigned here.
    return transition(vec2f(veil_uv.x, 1.0 - veil_uv.y));
}
