// What lies between a probe and a neighbour. Each ray runs from the anchor to a spot, on to the same
// spot of the neighbour, and to its anchor.

fn linked(texel: vec2i) -> vec4u {
    let effect = uniforms.effect;
    let line = divided(index_of(texel), effect.grid.count.x);
    let plane = divided(line.x, effect.grid.count.y);
    let probe = vec2i(line.y, plane.y);
    let station = station_in(textureLoad(stations, probe, 0));
    if station.anchor == SPOTS {
        return stored_interval(vec4f(0.0));
    }
    var link = EMPTY;
    if station.is_near_wall || station.is_near_cover {
        link = mean_of_rays(probe, station, probe + way_to(plane.x));
    }
    let clearness = select(station.clearness, pow(max(station.clearness, 1e-12), sqrt(2.0)), (plane.x & 1) == 1);
    return stored_interval(link * clearness);
}

fn mean_of_rays(probe: vec2i, station: Station, neighbour: vec2i) -> vec4f {
    let walls = walls_near(probe, station);
    let home = station_in(textureLoad(stations, clamp(neighbour, vec2i(0), uniforms.effect.grid.count - 1), 0)).anchor;
    var sum = vec4f(0.0);
    var color = vec3f(0.0);
    var weights = 0.0;
    for (var spot = 0u; spot < SPOTS; spot++) {
        if ((station.seen >> spot) & 1u) == 0u {
            continue;
        }
        var hit = trace(walls, station.is_near_cover, spot_of(probe, spot), spot_of(neighbour, spot));
        if !hit.is_hit && is_on_grid(neighbour) && home != spot {
            // With no anchor there, the spot is exactly on the wall that buries it.
            hit = trace(walls, station.is_near_cover, spot_of(neighbour, spot), spot_of(neighbour, home % SPOTS));
            hit.is_hit = hit.is_hit || home == SPOTS;
        }
        let passing = select(f32(PASSING_WEIGHT), 0.0, hit.is_hit);
        sum += vec4f(hit.emission, passing);
        color += hit.color;
        weights += max(passing, 1.0);
    }
    var outside = vec3f(0.0);
    if uniforms.effect.bounces_field != 0u {
        outside += unpacked(textureLoad(field, probe, 0));
    }
    if uniforms.effect.bounces_direct != 0u {
        outside += unpacked(textureLoad(direct, probe, 0));
    }
    return (sum + vec4f(color * outside, 0.0)) / weights;
}
