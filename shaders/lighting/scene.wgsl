// Sums the lamps of a pixel's tile in linear light, and rounds once. The first source is the
// base, and the second is the normal map.
//
// The scene is one list of four-word records, in a texture because WebGL2 has no storage buffers:
//   per tile    (first entry, end of entries)
//   per entry   (x, y, 1 / radius, falloff) (red, green, blue, its lamp) and, with SHADOWS,
//               (first edge, end of edges, source radius)
//   per lamp    (axis, cone) (ring width, height, first texel, texture width and height)
//   per edge    see `shadow.wgsl`

fn record(list: texture_2d_array<u32>, shifts: vec2u, index: u32) -> vec4u {
    let within = vec2u(index) & ((vec2u(1u) << shifts) - 1u);
    return textureLoad(list, vec2u(within.x, within.y >> shifts.x), index >> shifts.y, 0);
}

fn data(index: u32) -> vec4u {
    return record(records, uniforms.effect.shifts.xy, index);
}

fn lit(pixel: vec2i) -> vec4f {
    let light = max(light_on(pixel), vec3f(0.0));
    if MULTIPLIES {
        // Encoded values cannot be multiplied exactly; a plain gamma comes closest.
        let factor = select(pow(max(light, vec3f(1e-12)), vec3f(1.0 / 2.2)), light, (TARGET & LINEAR) != 0u);
        return vec4f(factor * select(1.0, 0.5, HALVES) - f32(BRIGHTENS), 1.0);
    }
    let base = first(pixel);
    // The curves are approximate, but daylight must not be dithered.
    let lit = select(encode_roughly(decode_roughly(base.rgb) * light), base.rgb, light == vec3f(1.0));
    return to_target(quantized(vec4f(lit, base.a), pixel, DITHERED));
}

fn light_on(pixel: vec2i) -> vec3f {
    var position = pixel * 16 + 8;
    if CELLS {
        let cell = uniforms.effect.cell_size;
        position = vec2i((vec2f(pixel) + 0.5) / f32(cell)) * cell * 16 + cell * 8;
    }
    var normal = vec3f(0.0);
    if NORMALS {
        normal = second(min(position >> vec2u(4u), vec2i(uniforms.size.xy) - 1)).rgb;
        normal = (rounded(vec4f(normal, 0.0)).rgb - 128.0) * vec3f(1.0, uniforms.effect.green, 1.0);
        normal *= inverseSqrt(max(dot(normal, normal), 1.0));
    }
    let tile = pixel >> vec2u(4u);
    let entries = data(u32(tile.y * uniforms.effect.tiles_across + tile.x));
    var bright = vec3f(0.0);
    var dark = vec3f(0.0);
    for (var entry = entries.x; entry < entries.y; entry += 2u + u32(SHADOWS)) {
        let light = lamp_light(entry, position, normal);
        if MAX {
            bright = max(bright, light);
            dark = min(dark, light);
        } else {
            bright += light;
        }
    }
    return uniforms.effect.ambient + bright + dark;
}

fn lamp_light(entry: u32, position: vec2i, normal: vec3f) -> vec3f {
    let place = data(entry);
    let glow = data(entry + 1u);
    let point = position - bitcast<vec2i>(place.xy);
    let offset = vec2f(point);
    let per_radius = bitcast<f32>(place.z);
    var color = bitcast<vec3f>(glow.xyz);
    var aim = vec4f(0.0);
    if (CONES || TEXTURES) {
        aim = bitcast<vec4f>(data(glow.w));
    }
    var extras = vec4u(0u);
    if (BANDS || NORMALS || TEXTURES) {
        extras = data(glow.w + 1u);
    }
    var amount = falloff(point, per_radius, place.w, i32(extras.x));
    if CONES && any(point != vec2i(0)) {
        // The chord from the axis stands for the angle: it is precise even for narrow beams.
        let t = saturate((aim.z - length(normalize(offset) - aim.xy)) * aim.w);
        amount *= t * t * (3.0 - 2.0 * t);
    }
    if NORMALS {
        amount *= max(dot(normal, normalize(vec3f(-offset, bitcast<f32>(extras.y)))), 0.0);
    }
    if TEXTURES && extras.w != 0u {
        let turned = vec2f(dot(offset, aim.xy), offset.y * aim.x - offset.x * aim.y);
        color *= tint(turned * per_radius, extras.z, vec2u(extras.w & 65535u, extras.w >> 16u));
    }
    if SHADOWS && amount > 0.0 {
        let edges = data(entry + 2u);
        // One loop or the other has nothing to do, which costs less than a branch round each.
        let is_soft = SOFT && edges.z != 0u;
        amount *= hard_shadow(point, select(edges.xy, vec2u(0u), is_soft));
        if is_soft && edges.x < edges.y {
            amount *= soft_shadow(point, edges.xy, f32(edges.z));
        }
    }
    return color * amount;
}

fn falloff(point: vec2i, per_radius: f32, kind: u32, ring: i32) -> f32 {
    var squared = dot(vec2f(point), vec2f(point));
    if BANDS {
        // A float finds the nearest border between rings, and whole numbers say which side this is.
        let border = i32(sqrt(squared) / f32(ring) + 0.5) * ring;
        let is_beyond = dot2(point - vec2i(border, 0), point + vec2i(border, 0)) >= 0.0;
        let middle = f32(border) + select(-0.5, 0.5, is_beyond) * f32(ring);
        squared = middle * middle;
    }
    let left = max(1.0 - squared * per_radius * per_radius, 0.0);
    if !STRAIGHT || kind == 0u {
        return left * left;
    }
    // The other kinds are a slope: 1 for linear, and steep for flat.
    return saturate((1.0 - sqrt(squared) * per_radius) * f32(kind));
}

// The lamp's texture, whose texels are already in linear light, at a place from -1 to 1.
fn tint(place: vec2f, start: u32, size: vec2u) -> vec3f {
    let position = clamp((place * 0.5 + 0.5) * vec2f(size) - 0.5, vec2f(0.0), vec2f(size - 1u));
    let near = vec2u(position);
    let far = min(near + 1u, size - 1u);
    let share = position - vec2f(near);
    let rows = start + vec2u(near.y, far.y) * size.x;
    let top = mix(lamp_texel(rows.x + near.x), lamp_texel(rows.x + far.x), share.x);
    return mix(top, mix(lamp_texel(rows.y + near.x), lamp_texel(rows.y + far.x), share.x), share.y);
}

fn lamp_texel(index: u32) -> vec3f {
    return bitcast<vec3f>(record(texels, uniforms.effect.shifts.zw, index).xyz);
}
