// Takes what is unlit out of the picture, and adds it to the emission. That is opaque only where it
// glows, since indirect light ends there.

struct Settings {
    // The viewport's corner in `picture`.
    corner: vec2f,
    // 1 if `picture` holds encoded values.
    is_encoded: f32,
    // The scene will multiply the emission by this.
    strength: f32,
    // The alpha of emission that must neither give nor stop indirect light.
    faint: f32,
    unused_1: f32,
    unused_2: vec2f,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var picture: texture_2d<f32>;
@group(0) @binding(2) var glow_map: texture_2d<f32>;
@group(0) @binding(3) var unlit_map: texture_2d<f32>;

// A glow's dim fringe is not a wall.
const LEAST_GLOW = 1.0 / 64.0;

struct Maps {
    @location(0) base: vec4f,
    // Premultiplied.
    @location(1) emission: vec4f,
}

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(vec2f(vec2(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn split(@builtin(position) pixel: vec4f) -> Maps {
    let drawn = textureLoad(picture, vec2u(pixel.xy + settings.corner), 0);
    var color = drawn.rgb;
    if settings.is_encoded != 0.0 {
        color = select(pow((max(color, vec3f(0.0)) + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
    }
    let glow = textureLoad(glow_map, vec2u(pixel.xy), 0).rgb;
    let unlit = textureLoad(unlit_map, vec2u(pixel.xy), 0);
    // Where all of it is unlit, the picture knows the colour best, whatever shader drew it.
    let own = select(min(unlit.rgb, color), color, unlit.a > 0.998);
    let glows = any(glow * settings.strength > vec3f(LEAST_GLOW));
    let emission = glow + own / settings.strength;
    let alpha = select(settings.faint, 1.0, glows) * f32(any(emission > vec3f(0.0)));
    return Maps(vec4f(color - own, drawn.a), vec4f(emission, alpha));
}
