// One level of the cascade: its rays from those below, or its cones from those above. A list has
// each quarter's columns in turn, each column's rays or cones, and each one's rows.

struct Quarter {
    turns: i32,
    // Its length and its rows.
    size: vec2i,
}

// What one texel of a list stands for.
struct Place {
    quarter: Quarter,
    at: vec2i,
    number: i32,
}

fn quarter_of(turns: i32) -> Quarter {
    let count = uniforms.effect.count;
    return Quarter(turns, select(count, count.yx, (turns & 1) == 1));
}

fn place_of(index: i32, entries: i32) -> Place {
    let effect = uniforms.effect;
    let turns = i32(index >= effect.starts.y) + i32(index >= effect.starts.z) + i32(index >= effect.starts.w);
    let quarter = quarter_of(turns);
    let line = divided(index - of_quarter(effect.starts, quarter), quarter.size.y);
    let column = divided(line.x, entries);
    let first = -of_quarter(effect.phases, quarter) & ((1 << effect.level) - 1);
    return Place(quarter, vec2i(first + (column.x << effect.level), line.y), column.y);
}

fn of_quarter(values: vec4i, quarter: Quarter) -> i32 {
    let pair = select(values.xy, values.zw, quarter.turns >= 2);
    return select(pair.x, pair.y, (quarter.turns & 1) == 1);
}

fn is_within(quarter: Quarter, at: vec2i) -> bool {
    return at.y >= 0 && all(at < quarter.size);
}

fn then(near: vec4f, far: vec4f) -> vec4f {
    return vec4f(near.rgb, 0.0) + near.a * far;
}

fn link(quarter: Quarter, at: vec2i, rise: i32) -> vec4f {
    let count = uniforms.effect.count;
    let upright = select(at, vec2i(count.x - 1 - at.y, at.x), (quarter.turns & 1) == 1);
    let probe = select(upright, count - 1 - upright, quarter.turns >= 2);
    let is_there = is_within(quarter, at);
    return select(EMPTY, listed(rays, select(0, link_index(probe, (2 * quarter.turns + rise) & 7, count), is_there)), is_there);
}

fn chain_of_links(quarter: Quarter, at: vec2i, level: u32, number: i32) -> vec4f {
    let span = 1 << level;
    let rise = 2 * number - span;
    var chain = EMPTY;
    var row = 0;
    for (var taken = 0; taken < span; taken++) {
        let next = sign(rise) * ((abs(rise) * (taken + 1) + (span - 1) / 2) >> level);
        chain = then(chain, link(quarter, at + vec2i(taken, row), next - row));
        row = next;
    }
    return chain;
}

fn ray(quarter: Quarter, at: vec2i, level: u32, number: i32) -> vec4f {
    if FROM_LINKS {
        return chain_of_links(quarter, at, level, number);
    }
    let index = of_quarter(uniforms.effect.ray_starts, quarter) + ((at.x >> level) * ((1 << level) + 1) + number) * quarter.size.y + at.y;
    let is_there = is_within(quarter, at);
    return select(EMPTY, listed(rays, select(0, index, is_there)), is_there);
}

fn joined(texel: vec2i) -> vec4u {
    let level = uniforms.effect.level;
    let place = place_of(min(index_of(texel), uniforms.effect.end - 1), (1 << level) + 1);
    if FROM_LINKS {
        return stored_interval(chain_of_links(place.quarter, place.at, level, place.number));
    }
    let low = place.number >> 1u;
    let high = place.number - low;
    var sum = bent(place, low, high);
    if low != high {
        sum = (sum + bent(place, high, low)) * 0.5;
    }
    return stored_interval(sum);
}

fn bent(place: Place, first: i32, second: i32) -> vec4f {
    let below = uniforms.effect.level - 1u;
    let half = 1 << below;
    return then(ray(place.quarter, place.at, below, first), ray(place.quarter, place.at + vec2i(half, 2 * first - half), below, second));
}

fn narrowed(texel: vec2i) -> vec4u {
    let level = uniforms.effect.level;
    return stored_interval(vec4f(cone(place_of(min(index_of(texel), uniforms.effect.end - 1), 1 << level), level), 0.0));
}

fn mean_of_quarters(probe: vec2i) -> vec4u {
    let count = uniforms.effect.count;
    var sum = vec3f(0.0);
    for (var turns = 0; turns < 4; turns++) {
        let upright = select(probe, count - 1 - probe, turns >= 2);
        let at = select(upright, vec2i(upright.y, count.x - 1 - upright.x), (turns & 1) == 1);
        sum += cone(Place(quarter_of(turns), at, 0), 0u);
    }
    return packed(sum * 0.25);
}

// The mean of the light in it.
fn cone(place: Place, level: u32) -> vec3f {
    let effect = uniforms.effect;
    let quarter = place.quarter;
    let span = 1 << level;
    let is_top = i32(level) == of_quarter(vec4i(effect.tops), quarter);
    let is_shared = !is_top && ((place.at.x + of_quarter(effect.phases, quarter)) & span) == 0;
    let steps = select(1 + i32(is_shared), (quarter.size.x - place.at.x + span - 1) >> level, is_top);
    let angles = vec2f(angle_of_half(2 * place.number, span), angle_of_half(2 * place.number + 1, span));
    let shares = angles / (angles.x + angles.y);
    var sum = vec3f(0.0);
    for (var side = 0; side < 2; side++) {
        let stride = vec2i(span, 2 * (place.number + side) - span);
        var chain = EMPTY;
        for (var taken = 0; taken < steps; taken++) {
            chain = then(chain, ray(quarter, place.at + taken * stride, level, place.number + side));
        }
        // For the half of the cone that lies along this edge, and for the other.
        let weights = select(shares, shares.yx, side == 1) * vec2f(1.0 - effect.far_share, effect.far_share);
        let end = place.at + steps * stride;
        var beyond = above(quarter, is_top, end, level, 2 * place.number + side) * weights.x;
        if effect.far_share > 0.0 {
            beyond += above(quarter, is_top, end, level, 2 * place.number + 1 - side) * weights.y;
        }
        sum += chain.rgb * (weights.x + weights.y) + chain.a * beyond;
    }
    if is_shared {
        let here = above(quarter, false, place.at, level, 2 * place.number) * shares.x + above(quarter, false, place.at, level, 2 * place.number + 1) * shares.y;
        sum = (sum + here) * 0.5;
    }
    return sum;
}

fn above(quarter: Quarter, is_top: bool, at: vec2i, level: u32, number: i32) -> vec3f {
    let index = of_quarter(uniforms.effect.cone_starts, quarter) + ((at.x >> (level + 1u)) * (2 << level) + number) * quarter.size.y + at.y;
    let is_there = !is_top && is_within(quarter, at);
    return select(uniforms.effect.sky, listed(cones, select(0, index, is_there)).rgb, is_there);
}

// WGSL's arc tangent is too rough for the difference of two. This is a Padé form of the difference.
fn angle_of_half(half: i32, span: i32) -> f32 {
    let tangent = f32(span) / (f32(span) * f32(span) + f32(half - span) * f32(half + 1 - span));
    return tangent * (15.0 + 4.0 * tangent * tangent) / (15.0 + 9.0 * tangent * tangent);
}
