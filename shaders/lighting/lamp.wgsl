// Sums the lights of a pixel's or a cell's bin. `src/gpu/lighting/records.rs` has what it loads.

// A place that takes light.
struct Surface {
    point: vec2i,
    height: f32,
    // One bit is set.
    layer: u32,
    normal: vec3f,
}

fn fetch(index: u32) -> vec4u {
    let bits = uniforms.effect.layer_bits;
    let within = index & ((1u << bits) - 1u);
    return textureLoad(records, vec2u(within % HEAP_WIDTH, within / HEAP_WIDTH), index >> bits, 0);
}

fn stored_light(cell: vec2i) -> vec4u {
    return packed(max(shine(cell_middle(cell)).light, vec3f(0.0)));
}

fn cell_middle(cell: vec2i) -> vec2i {
    return uniforms.effect.first_cell + cell * uniforms.effect.pitch + uniforms.effect.pitch / 2;
}

struct Shone {
    // Where the light was taken.
    point: vec2i,
    light: vec3f,
}

fn shine(middle: vec2i) -> Shone {
    let effect = uniforms.effect;
    let has_cells = effect.pitch > UNIT;
    let other = turned(middle, effect.turn * vec2i(1, select(1, -1, has_cells)));
    var screen = select(middle, other, has_cells);
    var surface = Surface(select(other, middle, has_cells), 0.0, 1u, vec3f(0.0));
    if EVERYTHING {
        // A cell that the target's edge cuts off may have its middle outside.
        let pixel = clamp(screen >> vec2u(4u), vec2i(0), effect.target_size - 1);
        if effect.green != 0.0 {
            surface.normal = unit_normal(normal_map(pixel));
        }
        let nearest = vec2u((2 * pixel + 1) * effect.surface_size) / vec2u(2 * effect.target_size);
        let data = vec2i(clamp(surface_map(vec2i(nearest)).rg, vec2f(0.0), vec2f(255.0, 31.0)) + 0.5);
        let drop = vec2i(0, min((data.r * effect.lean + 128) >> 8u, i32(LONGEST_DROP)));
        surface.point += turned(drop, effect.turn);
        surface.height = f32(data.r) * effect.scale;
        surface.layer = 1u << u32(data.g);
        screen += drop;
    }
    let place = clamp(vec2i((vec2f(screen - effect.bin_corner) + 0.5) / f32(effect.bin_side)), vec2i(0), effect.bin_count - 1);
    let bin = load_Bin(effect.bins + u32(place.y * effect.bin_count.x + place.x));
    if EVERYTHING {
        find_solids(bin, turned(effect.bin_corner + place * effect.bin_side, effect.turn), surface.point);
    }

    let entries = select(vec2u(bin.first_light, bin.end_light), vec2u(0u, 1u), effect.eye != 0u);
    var sum = vec3f(0.0);
    var brightest = vec3f(0.0);
    var darkest = vec3f(0.0);
    for (var entry = entries.x; entry < entries.y; entry++) {
        let index = select(fetch(effect.entries + entry / 4u)[entry % 4u], effect.eye - 1u, effect.eye != 0u);
        let color = light_of(load_Light(effect.lights + index * LIGHT_TEXELS), surface);
        sum += color;
        brightest = max(brightest, color);
        darkest = min(darkest, color);
    }
    return Shone(surface.point, effect.ambient + select(sum, brightest + darkest, effect.takes_max != 0u));
}

// In the world's axes. What is transparent is flat.
fn unit_normal(levels: vec4f) -> vec3f {
    let color = floor(levels + 0.5);
    let tilted = (color.rgb - 128.0) * vec3f(1.0, uniforms.effect.green, 1.0);
    let normal = mix(vec3f(0.0, 0.0, 127.0), tilted, color.a * (1.0 / 255.0));
    let turn = vec2f(uniforms.effect.turn) / f32(1u << TURN_BITS);
    return vec3f(normal.xy * turn.x + vec2f(-normal.y, normal.x) * turn.y, normal.z) * inverseSqrt(max(dot(normal, normal), 1.0));
}

fn light_of(light: Light, surface: Surface) -> vec3f {
    let is_sun = EVERYTHING && light.is_sun != 0u;
    let point = select(surface.point, vec2i(0), is_sun) - light.at;
    let offset = vec2f(point);
    var amount = falloff(light, point);
    if light.cone.x < 4.0 && any(point != vec2i(0)) {
        // The chord from the axis stands for the angle: it is precise even for narrow beams.
        amount *= eased((light.cone.x - length(normalize(offset) - light.axis)) * light.cone.y);
    }
    var color = light.color;
    if EVERYTHING {
        if uniforms.effect.green != 0.0 {
            amount *= max(dot(surface.normal, normalize(vec3f(-offset, light.height))), 0.0);
        }
        amount *= f32((light.layers & surface.layer) != 0u);
        if light.texture_size.x != 0u && amount > 0.0 {
            let along = vec2f(dot(offset, light.axis), offset.y * light.axis.x - offset.x * light.axis.y);
            color *= tint(along * light.per_radius, light.first_texel, light.texture_size);
        }
    }
    if SHADOWS && amount > 0.0 && light.casts != 0u {
        if !EVERYTHING {
            return color * amount * through(light, surface, surface.point, 0u);
        }
        var sum = vec3f(0.0);
        for (var index = 0u; index < uniforms.effect.sample_count; index++) {
            sum += through(light, surface, surface.point + subsample(index), index);
        }
        color *= sum / f32(uniforms.effect.sample_count);
    }
    return color * amount;
}

fn subsample(index: u32) -> vec2i {
    return vec2i(uniforms.effect.subsamples_x[index], uniforms.effect.subsamples_y[index]);
}

fn eased(t: f32) -> f32 {
    let share = saturate(t);
    return share * share * (3.0 - 2.0 * share);
}

fn falloff(light: Light, point: vec2i) -> f32 {
    var squared = dot(vec2f(point), vec2f(point));
    if EVERYTHING && light.ring > 0 {
        // A float finds the nearest border between rings, and whole numbers say which side this is.
        let border = i32(sqrt(squared) / f32(light.ring) + 0.5) * light.ring;
        let is_beyond = cross2(point - vec2i(border, 0), vec2i(-point.y, point.x + border)) >= 0.0;
        let middle = f32(border) + select(-0.5, 0.5, is_beyond) * f32(light.ring);
        squared = middle * middle;
    }
    let left = max(1.0 - squared * light.per_radius * light.per_radius, 0.0);
    return select(saturate((1.0 - sqrt(squared) * light.per_radius) * light.slope), left * left, light.slope == 0.0);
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
    return bitcast<vec3f>(fetch(index).xyz);
}
