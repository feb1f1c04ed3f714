// Where a probe stands, and which of its spots it can see from there.

const ALL_SPOTS = (1u << SPOTS) - 1u;

fn placed(probe: vec2i) -> vec4u {
    let middle = spot_of(probe, 0u);
    let reach = uniforms.effect.grid.pitch + uniforms.effect.grid.spot.y;
    var station = Station(0u, ALL_SPOTS, false, uniforms.effect.grid.has_map != 0u && is_near_mark(middle, reach), 1.0);
    let bin = probe / i32(BIN_CELLS);
    let borders = borders_in(bin);
    // A bit for each spot.
    var inside = 0u;
    var held = 0u;
    var barred = 0u;
    for (var entry = borders.first; entry < borders.end; entry++) {
        let border = edge_in(fetch_face(entry));
        let least = min(border.a, border.b);
        let most = max(border.a, border.b);
        let is_wall = has(border, STOPS_ENTERING) && all(least <= middle + reach) && all(most >= middle - reach);
        station.is_near_wall = station.is_near_wall || is_wall;
        inside |= select(0u, ALL_SPOTS, has(border, STARTS_INSIDE));
        for (var spot = 0u; spot < SPOTS; spot++) {
            let point = spot_of(probe, spot);
            inside ^= u32(has(border, ENCLOSES) && crosses(border, bin_corner(bin), point)) << spot;
            // A lamp on either side of a wall lights a point that is exactly on it.
            barred |= u32(is_wall && all(least <= point) && all(most >= point) && cross2(border.a - point, border.b - point) == 0.0) << spot;
        }
        if has(border, IS_LAST) && inside != 0u {
            let finish = finish_of(border.number);
            held |= inside;
            barred |= select(0u, inside, finish.is_lit == 0u);
            station.clearness = min(station.clearness, finish.clearness);
            inside = 0u;
        }
    }
    for (var spot = 0u; spot < SPOTS && station.is_near_cover; spot++) {
        barred |= u32(is_opaque(pixel_at(spot_of(probe, spot)))) << spot;
    }
    if (held | barred) != ALL_SPOTS {
        barred |= held;
        station.clearness = 1.0;
    }
    while ((barred >> station.anchor) & 1u) == 1u {
        station.anchor++;
    }
    if station.anchor < SPOTS && (station.is_near_wall || station.is_near_cover) {
        let walls = walls_near(probe, station);
        for (var spot = 0u; spot < SPOTS; spot++) {
            station.seen ^= u32(trace(walls, station.is_near_cover, spot_of(probe, station.anchor), spot_of(probe, spot)).is_hit) << spot;
        }
    }
    return stored_station(station);
}

// False only if no ray that stays within `reach` of a grid point, along each axis, ends on the map.
fn is_near_mark(point: vec2i, reach: i32) -> bool {
    // A ray looks up to two pixels past a wall.
    let pixels = select(reach * 3 / 2, reach, uniforms.effect.grid.back.y == 0) / UNIT + 3;
    let least = max(pixel_at(point) - pixels, vec2i(0));
    let most = min(pixel_at(point) + pixels, uniforms.effect.grid.target_size - 1);
    let squares = vec4i((vec4f(vec4i(least, most)) + 0.5) / f32(uniforms.effect.mark_side));
    var found = 0u;
    for (var y = squares.y; y <= squares.w && all(least <= most); y++) {
        for (var x = squares.x; x <= squares.z; x++) {
            found |= textureLoad(marks, vec2i(x, y), 0).x;
        }
    }
    return found != 0u;
}
