// How much of a light reaches a point. `src/reference/lighting/shadow.rs` explains the model.

const NO_BODY = 0xFFFFFFFEu;
const ENDLESS = 1e18;
const END_SHARE = 1.0 / f32(END_PARTS);

struct Ray {
    // The point as the edges are given, and the vector from it to the light.
    start: vec2i,
    way: vec2i,
    is_sun: bool,
    distance: f32,
    radius: f32,
    // The share of the way at which the rays turn in to a lamp's centre.
    bend: f32,
    height: f32,
    far_height: f32,
    rise: f32,
    layer: u32,
    // The unlit bodies that have tinted it already.
    buried: vec3u,
    // The body with a depth that the point is in, and how far light can fade in it.
    deep: u32,
    deepest: f32,
}

// An edge in the way of some of the rays. Its span is empty if it is not.
struct Cover {
    span: vec2f,
    opacity: f32,
    is_deep: bool,
    entries: f32,
}

fn through(light: Light, surface: Surface, point: vec2i, sample_index: u32) -> vec3f {
    var ray: Ray;
    ray.is_sun = EVERYTHING && light.is_sun != 0u;
    ray.start = select(point - light.at, point, ray.is_sun);
    ray.way = select(-ray.start, light.at, ray.is_sun);
    ray.distance = max(length(vec2f(ray.way)), 1e-3);
    ray.radius = min(light.source_radius, ray.distance);
    ray.bend = select(max(1.0 - ray.radius / ray.distance, 0.5), 1e30, ray.is_sun);
    var color = vec3f(1.0);
    if EVERYTHING {
        let is_eye = uniforms.effect.eye != 0u;
        ray.height = surface.height;
        ray.rise = select(select(light.height - ray.height, light.height, ray.is_sun), 0.0, is_eye);
        ray.far_height = select(light.height, ray.height + ray.rise, ray.is_sun || is_eye);
        ray.layer = surface.layer;
        color = enter_solids(&ray, light, holders[sample_index]);
    }
    if light.lane_count == 0u || all(color == vec3f(0.0)) {
        return color * (1.0 - ray.deepest);
    }
    return color * past_edges(ray, light);
}

// What the solids that hold the point let through before any edge.
fn enter_solids(ray: ptr<function, Ray>, light: Light, solids: vec4u) -> vec3f {
    var color = vec3f(1.0);
    (*ray).buried = vec3u(NO_BODY);
    (*ray).deep = NO_BODY;
    var left = solids;
    while any(left != vec4u(NO_SOLID)) {
        let address = min(min(left.x, left.y), min(left.z, left.w));
        // WebGL2 has no `select` by lanes for whole numbers.
        left += vec4u(left == vec4u(address)) * (NO_SOLID - address);
        let matter = load_Matter(address);
        var counts = (matter.layers & (*ray).layer) != 0u && (*ray).height < matter.height;
        for (var index = light.first_ignored; index < light.end_ignored; index++) {
            counts = counts && fetch(index).x != matter.group;
        }
        if counts && matter.depth > 0.0 {
            let share = min((matter.height - (*ray).height) / max((*ray).rise, 1e-6), select(1.0, 1e24, (*ray).is_sun));
            (*ray).deep = matter.body;
            (*ray).deepest = min(share * (*ray).distance / matter.depth, 1.0);
        } else if counts && ((*ray).is_sun || (*ray).far_height > matter.height) {
            // Light from above comes into an unlit body through its top, where there is no edge.
            (*ray).buried = vec3u(matter.body, (*ray).buried.xy);
            color *= matter.tint;
        }
    }
    return color;
}

// Stands for the angle of a vector, from 0 to 4.
fn turn_of(vector: vec2f) -> f32 {
    let share = vector.x / max(abs(vector.x) + abs(vector.y), 1e-9);
    return select(1.0 - share, 3.0 + share, vector.y < 0.0);
}

// What a lane's edges are sorted by: how near they come to a lamp, or how far they go to a sun.
fn order_of(edge: Edge, ray: Ray) -> f32 {
    let nearest = abs(clamp(vec2i(0), min(edge.a, edge.b), max(edge.a, edge.b)));
    let unit = vec2f(ray.way) / ray.distance;
    return select(f32(max(nearest.x, nearest.y)), max(dot(vec2f(edge.a), unit), dot(vec2f(edge.b), unit)), ray.is_sun);
}

// Spans that stop all light, and reach either end of what is left, narrow it at once. Each round
// then takes the part up to the next island or change of glass, so the sum is exact with no array.
fn past_edges(ray: Ray, light: Light) -> vec3f {
    let start = vec2f(ray.start);
    let unit = vec2f(ray.way) / ray.distance;
    var place = turn_of(start) - light.lane_start;
    place = select(place + select(0.0, 4.0, place < 0.0), unit.x * start.y - unit.y * start.x - light.lane_start, ray.is_sun);
    let lane = load_Lane(light.lanes + min(u32(max(place * light.lane_density, 0.0)), light.lane_count - 1u));
    var first = lane.first;
    var last_order = max(abs(start.x), abs(start.y)) + light.source_radius;
    if ray.is_sun {
        last_order = dot(start, unit) + lane.span;
        var end = lane.first_glass;
        while first < end {
            let middle = (first + end) / 2u;
            let is_behind = order_of(load_Edge(light.lanes + middle), ray) < dot(start, unit) - 8.0;
            first = select(first, middle + 1u, is_behind);
            end = select(middle, end, is_behind);
        }
    }

    var left = -1.0;
    var right = 1.0;
    var sum = vec3f(0.0);
    loop {
        let old_left = left;
        var next = 1.0;
        var island = vec2f(2.0, -1.0);
        var islands = 0;
        var is_sheer = false;
        var opacity = 0.0;
        var faded = 0.0;
        var entries = 0.0;
        var passed = vec3f(1.0);
        var pane = vec4f(0.0);
        var pane_body = NO_BODY;
        for (var index = first; index < lane.end && left < right; index++) {
            let edge = load_Edge(light.lanes + index);
            let is_glass = index >= lane.first_glass;
            if !is_glass && order_of(edge, ray) > last_order {
                index = lane.first_glass - 1u;
                continue;
            }
            var matter = Matter(0xFFFFFFFFu, ENDLESS, 0.0, 0xFFFFFFFFu, vec3f(0.0), 0u);
            if EVERYTHING && edge.number != 0u {
                matter = load_Matter(light.lanes + light.lane_count + edge.number * MATTER_TEXELS);
            }
            let cover = cover_of(edge, matter, ray, light);
            if max(cover.span.x, left) >= min(cover.span.y, right) {
                continue;
            }
            let is_at_left = cover.span.x <= left;
            if EVERYTHING && (cover.opacity < 1.0 || (is_glass && !cover.is_deep)) {
                is_sheer = true;
                next = min(next, select(cover.span.x, cover.span.y, is_at_left));
                if is_at_left && cover.is_deep {
                    faded = max(faded, cover.opacity);
                    entries += cover.entries;
                } else if is_at_left && is_glass {
                    if matter.body != pane_body {
                        passed *= 1.0 + (pane.rgb - 1.0) * pane.a;
                        pane = vec4f(matter.tint, 0.0);
                        pane_body = matter.body;
                    }
                    pane.a = max(pane.a, cover.opacity);
                } else if is_at_left {
                    opacity = max(opacity, cover.opacity);
                }
            } else if is_at_left {
                left = cover.span.y;
            } else if cover.span.y >= right {
                right = cover.span.x;
            } else {
                island = select(island, cover.span, cover.span.x < island.x);
                islands++;
            }
        }
        // What is partly see-through was weighed at the old left end, so it must be met again.
        let is_last = !is_sheer && islands < 2;
        if !is_sheer || left == old_left {
            var share = brightness(left, min(min(next, island.x), right));
            left = select(max(next, left), max(left, island.y), island.x <= next);
            share += select(0.0, brightness(left, right), is_last);
            faded = min(faded + (1.0 - saturate(entries)) * ray.deepest, ray.deepest);
            sum += passed * (1.0 + (pane.rgb - 1.0) * pane.a) * (share * (1.0 - max(opacity, faded)));
        }
        if is_last || left >= right {
            break;
        }
    }
    return sum;
}

fn cover_of(edge: Edge, matter: Matter, ray: Ray, light: Light) -> Cover {
    let a = edge.a - ray.start;
    let b = edge.b - ray.start;
    let side = cross2(a, b);
    let across = vec2f(cross2(ray.way, a), cross2(ray.way, b));
    let per_squared = 1.0 / (ray.distance * ray.distance);
    let along = vec2f(dot(vec2f(ray.way), vec2f(a)), dot(vec2f(ray.way), vec2f(b))) * per_squared;
    let is_deep = EVERYTHING && matter.body == ray.deep;
    let is_two_way = (edge.flags & ONE_WAY) == 0u || is_deep || (EVERYTHING && ray.height >= matter.height);
    let is_behind = side < 0.0;
    let is_inside = side > 0.0 || (side == 0.0 && is_deep);
    let faces_point = is_behind || (is_inside && is_two_way);
    let light_is_inside = (edge.flags & LIGHT_INSIDE) != 0u;
    let light_is_outside = (edge.flags & LIGHT_OUTSIDE) != 0u;

    var cover = Cover(vec2f(1.0, -1.0), 1.0, is_deep, 0.0);
    if light.source_radius == 0.0 {
        // Ends count, so that no light slips between edges that share one. Counting entries needs
        // each crossing once.
        let is_met = select(min(across.x, across.y) <= 0.0 && max(across.x, across.y) >= 0.0, (across.x >= 0.0) != (across.y >= 0.0), is_deep);
        if is_met && faces_point && select(light_is_outside, light_is_inside, is_behind) {
            cover.span = vec2f(-1.0, 1.0);
        }
    } else {
        let scale = -1.0 / (ray.distance * ray.radius);
        let remaining = vec2f(dot(vec2f(ray.start), vec2f(edge.a)), dot(vec2f(ray.start), vec2f(edge.b))) * per_squared;
        let is_near = along < vec2f(ray.bend);
        let widths = select(remaining * (ray.bend / (1.0 - ray.bend)), along, is_near);
        let beside = select(vec2f(2.0, -2.0), vec2f(-2.0, 2.0), select_lanes(light_is_inside, is_behind, is_near));
        let places = select(beside, across * scale / max(widths, vec2f(1e-20)), widths > vec2f(0.0));
        let faces = select_lanes(light_is_inside || (light_is_outside && is_two_way), faces_point, is_near);
        let starts = select(vec2f(1.0), places, faces);
        let ends = select(vec2f(-1.0), places, faces);
        var span = vec2f(min(starts.x, starts.y), max(ends.x, ends.y));
        if is_near.x != is_near.y {
            let at_bend = (across.x + (across.y - across.x) * ((ray.bend - along.x) / (along.y - along.x))) * scale / ray.bend;
            span = vec2f(min(span.x, at_bend), max(span.y, at_bend));
        }
        if any(along > vec2f(0.0)) && (ray.is_sun || any(remaining > vec2f(0.0))) {
            cover.span = clamp(span, vec2f(-1.0), vec2f(1.0));
        }
    }
    if !EVERYTHING || cover.span.x >= cover.span.y {
        return cover;
    }

    // The whole span takes after the ray in its middle.
    let slant = (cover.span.x + cover.span.y) * 0.5 * ray.radius * ray.distance;
    let sweep = max(abs(across.x - across.y + slant * (along.x - along.y)), 1e-9);
    let share = clamp(clamp(abs(side) / sweep, min(along.x, along.y), max(along.x, along.y)), 0.0, select(1.0, 1e24, ray.is_sun));
    let travelled = share * ray.distance;
    let top = matter.height;
    var weight = eased((top - ray.height - share * ray.rise) / (top * END_SHARE + 2.0 * light.source_radius * share + 1e-6) + 0.5);
    if ray.height < top && ray.far_height <= top && !ray.is_sun {
        weight = 1.0;
    }
    let reach = max(light.shadow_length, select(0.0, matter.depth * (1.0 + 2.0 * END_SHARE), is_deep));
    weight *= eased((1.0 - travelled / reach) / END_SHARE);
    let is_over = ray.height >= top && ray.far_height >= top;
    if is_over || weight <= 0.0 || (matter.layers & ray.layer) == 0u || any(ray.buried == vec3u(matter.body)) {
        cover.span = vec2f(1.0, -1.0);
    }
    cover.opacity = select(weight, min(min(travelled / max(matter.depth, 1e-3), 1.0) * weight, ray.deepest), is_deep);
    cover.entries = select(weight, -weight, is_behind);
    return cover;
}

// The light from the body between two places. The middle of a round body gives the most.
fn brightness(start: f32, end: f32) -> f32 {
    return max(end - start, 0.0) * (0.75 - (start * start + start * end + end * end) * 0.25);
}

// WebGL2 has no `select` by lanes for switches.
fn select_lanes(if_false: bool, if_true: bool, condition: vec2<bool>) -> vec2<bool> {
    return vec2(select(if_false, if_true, condition.x), select(if_false, if_true, condition.y));
}
