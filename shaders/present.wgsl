// Shows a page in a window, with sharp pixels. src/screen/layout.rs has the same rule.

// Whether the surface encodes what it is given, which must then be decoded first.
override SRGB_SURFACE: bool;

struct Layout {
    origin: vec2u,
    size: vec2u,
}

@group(0) @binding(0) var<uniform> place: Layout;
@group(0) @binding(1) var page: texture_2d<f32>;

@vertex
fn vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    return vec4f(f32(index & 1u) * 4.0 - 1.0, f32(index >> 1u) * 4.0 - 1.0, 0.0, 1.0);
}

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let inside = vec2u(position.xy) - place.origin;
    // Above and to the left of the canvas, the subtraction wraps round to a large number.
    if any(inside >= place.size) {
        return vec4f(0.0, 0.0, 0.0, 1.0);
    }
    let at = (2u * inside + 1u) * textureDimensions(page) / (2u * place.size);
    let levels = vec4u(textureLoad(page, at, 0) * 255.0 + 0.5);
    let on_black = vec3f((levels.rgb * levels.a + 127u) / 255u) / 255.0;
    if SRGB_SURFACE {
        let curve = pow((on_black + 0.055) / 1.055, vec3f(2.4));
        return vec4f(select(curve, on_black / 12.92, on_black <= vec3f(0.04045)), 1.0);
    }
    return vec4f(on_black, 1.0);
}
