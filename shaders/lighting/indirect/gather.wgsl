// The lights of a pixel or a cell, with its indirect light. At the probes, it gives what walls reflect.

fn gathered(cell: vec2i) -> vec4u {
    var middle = cell_middle(cell);
    let is_at_probes = uniforms.effect.is_at_probes != 0u;
    if is_at_probes {
        let station = station_in(textureLoad(stations, cell, 0));
        if station.anchor == SPOTS || !station.is_near_wall {
            return vec4u(0u);
        }
        middle += spot_offset(station.anchor);
    }
    var shone = shine(middle);
    if !is_at_probes && uniforms.effect.eye == 0u {
        shone.light += indirect_at(shone.point - uniforms.effect.grid.corner);
    }
    return packed(max(shone.light, vec3f(0.0)));
}

// The light of the four probes round a grid point, less those behind a wall.
fn indirect_at(asked: vec2i) -> vec3f {
    let grid = uniforms.effect.grid;
    if grid.has_map != 0u && is_opaque(pixel_at(asked)) {
        return vec3f(0.0);
    }
    // A tall sprite's feet can be off the grid.
    let past = clamp(asked - grid.pitch / 2, vec2i(0), (grid.count - 1) * grid.pitch - 1);
    let first = cell_at(past);
    // The half keeps every weight above 0.
    let share = (vec2f(past - first * grid.pitch) + 0.5) / f32(grid.pitch);
    var sum = vec4f(0.0);
    for (var corner = 0; corner < 4; corner++) {
        let offset = vec2i(corner & 1, corner >> 1u);
        let probe = first + offset;
        let station = station_in(textureLoad(stations, probe, 0));
        if station.anchor != SPOTS && first_wall(walls_near(probe, station), past + grid.pitch / 2, spot_of(probe, station.anchor)).share == NO_WALL {
            let weights = mix(1.0 - share, share, vec2f(offset));
            sum += vec4f(unpacked(textureLoad(field, probe, 0)), 1.0) * (weights.x * weights.y);
        }
    }
    return sum.rgb / max(sum.a, 1e-9);
}
