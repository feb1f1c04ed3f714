// A probe's place, its spots and its neighbours.

struct Station {
    // The spot that stands for it, or SPOTS if none can.
    anchor: u32,
    // A bit for each spot that the anchor sees.
    seen: u32,
    is_near_wall: bool,
    is_near_cover: bool,
    // The share of light that gets one cell further.
    clearness: f32,
}

fn stored_station(station: Station) -> vec4u {
    let flags = u32(station.is_near_wall) | (u32(station.is_near_cover) << 1u);
    return vec4u(station.anchor | (station.seen << 8u) | (flags << 16u), bitcast<u32>(station.clearness), 0u, 0u);
}

fn station_in(words: vec4u) -> Station {
    return Station(words.x & 255u, (words.x >> 8u) & 255u, (words.x & 0x10000u) != 0u, (words.x & 0x20000u) != 0u, bitcast<f32>(words.y));
}

fn is_on_grid(probe: vec2i) -> bool {
    return all(probe >= vec2i(0)) && all(probe < uniforms.effect.grid.count);
}

fn spot_offset(spot: u32) -> vec2i {
    let first = uniforms.effect.grid.spot;
    return select(vec2i(first.y, -first.x), first, (spot & 1u) == 1u) * select(i32(spot > 0u), -1, spot > 2u);
}

// A grid point.
fn spot_of(probe: vec2i, spot: u32) -> vec2i {
    let pitch = uniforms.effect.grid.pitch;
    return probe * pitch + pitch / 2 + spot_offset(spot);
}

// The step to a neighbour. They are numbered clockwise from the x axis.
fn way_to(neighbour: i32) -> vec2i {
    return clamp(abs(vec2i(neighbour, (neighbour + 6) & 7) - 4) - 2, vec2i(-1), vec2i(1));
}
