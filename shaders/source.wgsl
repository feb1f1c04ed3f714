// Reads a source, whatever its kind, as levels at a pixel of the target.

// For a source whose kind is known only as the pass runs. It is read in its own pixels.
fn read_any(texture: texture_2d<f32>, source: Source, pixel: vec2i) -> vec4f {
    if (source.flags & TEXTURE) == 0u {
        return source.color;
    }
    return texel(texture, source.flags, source.origin + pixel);
}

fn read(texture: texture_2d<f32>, source: Source, flags: u32, pixel: vec2i) -> vec4f {
    if (flags & STRETCHED) == 0u {
        return texel(texture, flags, source.origin + pixel);
    }
    // Bilinear, as three fades, so that a transparent pixel lends no colour.
    let between = taps(pixel, source.step, source.size);
    let near = source.origin + between.near;
    let far = source.origin + between.far;
    let weight = vec2f(between.weight);
    let top = fade(texel(texture, flags, near), texel(texture, flags, vec2i(far.x, near.y)), weight.x);
    let bottom = fade(texel(texture, flags, vec2i(near.x, far.y)), texel(texture, flags, far), weight.x);
    return fade(top, bottom, weight.y);
}

struct Taps {
    near: vec2i,
    far: vec2i,
    weight: vec2i,
}

// The source pixels on either side of a target pixel, and the far one's weight out of 255.
fn taps(pixel: vec2i, step: vec2i, size: vec2i) -> Taps {
    let position = clamp(pixel * step + (step >> vec2u(1u)) - 32768, vec2i(0), (size - 1) << vec2u(16u));
    let near = position >> vec2u(16u);
    return Taps(near, min(near + 1, size - 1), ((position & vec2i(65535)) * 255 + 32768) >> vec2u(16u));
}

fn texel(texture: texture_2d<f32>, flags: u32, position: vec2i) -> vec4f {
    var color = textureLoad(texture, position, 0);
    if (flags & OPAQUE) != 0u {
        color.a = 1.0;
    } else if (flags & FINE) != 0u {
        color.a = saturate(color.a);
    }
    if (flags & PREMULTIPLIED) != 0u && color.a > 0.0 {
        color = vec4f(color.rgb / color.a, color.a);
    }
    var levels = color * 255.0;
    if (flags & LINEAR) != 0u {
        levels = vec4f(encode(color.rgb), levels.a);
    }
    if (flags & FINE) == 0u && (flags & (LINEAR | PREMULTIPLIED)) != 0u {
        levels = min(floor(levels + 0.5), vec4f(255.0));
    }
    return levels;
}
