// What a short ray of a probe meets first.

const NO_WALL = 2.0;

struct Stop {
    // Of the way, or NO_WALL.
    share: f32,
    solid: u32,
}

struct Hit {
    is_hit: bool,
    emission: vec3f,
    color: vec3f,
}

// All that the probe's rays may meet.
fn walls_near(probe: vec2i, station: Station) -> Borders {
    if !station.is_near_wall {
        return Borders();
    }
    return borders_in(probe / i32(BIN_CELLS));
}

fn first_wall(walls: Borders, start: vec2i, end: vec2i) -> Stop {
    var first = Stop(NO_WALL, 0u);
    for (var entry = walls.first; entry < walls.end; entry++) {
        let wall = edge_in(fetch_face(entry));
        let is_inside = is_left(wall.a, wall.b, end, true);
        if is_left(wall.a, wall.b, start, true) != is_inside && has(wall, select(STOPS_LEAVING, STOPS_ENTERING, is_inside)) && passes_between(wall, start, end) {
            let before = cross2(wall.b - wall.a, start - wall.a);
            let share = before / (before - cross2(wall.b - wall.a, end - wall.a));
            if share < first.share - uniforms.effect.grid.tie {
                first = Stop(share, wall.number);
            }
        }
    }
    return first;
}

fn trace(walls: Borders, is_near_cover: bool, start: vec2i, end: vec2i) -> Hit {
    let stop = first_wall(walls, start, end);
    var finish = Finish();
    if stop.share != NO_WALL {
        finish = finish_of(stop.solid);
    }
    if is_near_cover {
        let peek = uniforms.effect.grid.peek;
        let pixel = march(start, end, stop.share, select(peek.y, peek.x, finish.is_closed != 0u));
        if pixel.x >= 0 {
            let color = emission(pixel);
            return Hit(true, decode(color.rgb) * (color.a * (1.0 / 255.0) * uniforms.effect.grid.emission_strength), vec3f(0.0));
        }
    }
    return Hit(stop.share != NO_WALL, finish.emission, finish.color);
}
