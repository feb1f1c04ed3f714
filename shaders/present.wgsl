// Shows a page in a window: enlarged with sharp pixels as in src/screen/layout.rs, or shrunk by
// averaging as in src/screen/shrink.rs.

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
    let canvas = textureDimensions(page);
    var levels: vec3u;
    if any(place.size < canvas) {
        levels = average(inside, canvas);
    } else {
        levels = on_black((2u * inside + 1u) * canvas / (2u * place.size));
    }
    let color = vec3f(levels) / 255.0;
    if SRGB_SURFACE {
        let curve = pow((color + 0.055) / 1.055, vec3f(2.4));
        return vec4f(select(curve, color / 12.92, color <= vec3f(0.04045)), 1.0);
    }
    return vec4f(color, 1.0);
}

fn on_black(at: vec2u) -> vec3u {
    let levels = vec4u(textureLoad(page, at, 0) * 255.0 + 0.5);
    return (levels.rgb * levels.a + 127u) / 255u;
}

const WHOLE = 4096u;
const MOST_TAPS = 32u;

fn average(pixel: vec2u, canvas: vec2u) -> vec3u {
    let start = pixel * canvas;
    let first = start / place.size;
    let end = (start + canvas + place.size - 1u) / place.size;
    let stride = (end - first + MOST_TAPS - 1u) / MOST_TAPS;
    var sum = vec3u(WHOLE * WHOLE / 2u);
    for (var y = first.y; y < end.y; y += stride.y) {
        for (var x = first.x; x < end.x; x += stride.x) {
            let at = vec2u(x, y);
            let weight = share_before(at + stride, start, canvas) - share_before(at, start, canvas);
            sum += on_black(at) * weight.x * weight.y;
        }
    }
    return sum / (WHOLE * WHOLE);
}

fn share_before(at: vec2u, start: vec2u, canvas: vec2u) -> vec2u {
    return ((clamp(at * place.size, start, start + canvas) - start) * WHOLE + canvas / 2u) / canvas;
}
