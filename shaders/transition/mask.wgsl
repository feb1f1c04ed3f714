// A wipe's mask, as 16-bit values, in whole numbers.

// Fills a cache, for the patterns that cost more than a fetch.
fn stored_mask(pixel: vec2i) -> vec4u {
    return vec4u(mask_value(pixel));
}

// With no pattern, `values` has the mask at the target's size.
fn mask_value(pixel: vec2i) -> u32 {
    let field = uniforms.effect;
    let u = along(field.u, pixel);
    let v = along(field.v, pixel);
    var value = 0;
    if STRIPES {
        value = u & 65535;
    } else if IRIS {
        value = 2 * i32(floor_sqrt(u32(u * u + v * v)));
    } else if DIAMOND {
        value = 2 * (abs(u) + abs(v));
    } else if CLOCK {
        value = clock(u, v);
    } else if CHECKER {
        value = (u & 32767) + ((u ^ v) & 32768);
    } else if CLOUDS {
        value = clouds(vec2i(u, v), field.seed);
    } else if IMAGE {
        value = stretched(pixel, vec2i(field.u.x, field.v.y));
    } else {
        value = i32(value_at(pixel));
    }
    return u32(clamp(value, 0, 65535));
}

// Unsigned, since repeating patterns overflow on purpose.
fn along(axis: vec3i, pixel: vec2i) -> i32 {
    let terms = bitcast<vec3u>(axis) * vec3u(vec2u(pixel), 1u);
    return bitcast<i32>(terms.x + terms.y + terms.z) >> 14u;
}

// The clockwise angle from straight up, where a turn is 65536.
fn clock(right: i32, up: i32) -> i32 {
    let across = abs(right);
    let upright = abs(up);
    let slope = (min(across, upright) << 15u) / max(max(across, upright), 1);
    // A cubic stands in for the arc tangent, to within a tenth of a degree.
    let bulge = (slope * (32768 - slope)) >> 15u;
    let eighth = (slope >> 2u) + ((bulge * (2552 + ((692 * slope) >> 15u))) >> 15u);
    let quarter = select(eighth, 16384 - eighth, across > upright);
    let half_turn = select(quarter, 32768 - quarter, up < 0);
    return select(half_turn, 65536 - half_turn, right < 0);
}

// Five octaves of value noise, spread to fill the range.
fn clouds(uv: vec2i, mask_seed: u32) -> i32 {
    var sum = 0;
    for (var octave = 0u; octave < 5u; octave++) {
        // The offset keeps the octaves' lattices from lining up.
        let point = (uv << vec2u(octave)) + 5923 * i32(octave);
        let corner = point >> vec2u(14u);
        let seed = mask_seed * 5u + octave;
        let t = (point & vec2i(16383)) >> vec2u(4u);
        let share = (t * t * (3072 - 2 * t)) >> vec2u(16u);
        let left = vec2i(lattice(corner, seed), lattice(corner + vec2i(0, 1), seed));
        let right = vec2i(lattice(corner + vec2i(1, 0), seed), lattice(corner + 1, seed));
        let rows = left + (((right - left) * share.x) >> vec2u(14u));
        sum += (rows.x + (((rows.y - rows.x) * share.y) >> 14u) - 32768) >> octave;
    }
    return 32768 + ((sum * 25) >> 5u);
}

fn lattice(corner: vec2i, seed: u32) -> i32 {
    var bits = (u32(corner.x) * 0x9E3779B1u) ^ (u32(corner.y) * 0x85EBCA77u) ^ (seed * 0xC2B2AE3Du);
    bits = ((bits ^ (bits >> 15u)) + 1u) * 0x2C1B3C6Du;
    return i32(((bits ^ (bits >> 13u)) * 0x297A2D39u) >> 16u);
}

fn stretched(pixel: vec2i, step: vec2i) -> i32 {
    let at = taps(pixel, step, vec2i(textureDimensions(values)));
    let left = vec2u(value_at(at.near), value_at(vec2i(at.near.x, at.far.y)));
    let right = vec2u(value_at(vec2i(at.far.x, at.near.y)), value_at(at.far));
    let weight = vec2u(at.weight);
    let rows = (left * (255u - weight.x) + right * weight.x + 127u) / 255u;
    return i32((rows.x * (255u - weight.y) + rows.y * weight.y + 127u) / 255u);
}

fn value_at(position: vec2i) -> u32 {
    return textureLoad(values, position, 0).r;
}
