// How much of a lamp a point can see. Points are whole grid units, relative to the lamp.
// It follows `scene.wgsl`, whose data holds each edge as (2 * a.x + one_way, a.y, b.x, b.y).

// Exact in sign. Where the result is small, the 32-bit sum is right even if its terms wrapped.
fn cross2(a: vec2i, b: vec2i) -> f32 {
    let terms = bitcast<vec2u>(a) * bitcast<vec2u>(b.yx);
    let exact = f32(bitcast<i32>(terms.x - terms.y));
    if !WIDE {
        return exact;
    }
    let rough = f32(a.x) * f32(b.y) - f32(a.y) * f32(b.x);
    return select(rough, exact, abs(rough) < 1e9);
}

fn dot2(a: vec2i, b: vec2i) -> f32 {
    return cross2(a, vec2i(-b.y, b.x));
}

// An edge's ends count as part of it, so that no light slips between edges that share one.
fn hard_shadow(point: vec2i, edges: vec2u) -> f32 {
    for (var index = edges.x; index < edges.y; index++) {
        let edge = bitcast<vec4i>(data(index));
        let a = vec2i(edge.x >> 1u, edge.y);
        if min(cross2(a, point), cross2(point, edge.zw)) >= 0.0 && cross2(a - point, edge.zw - point) < 0.0 {
            return 0.0;
        }
    }
    return 1.0;
}

// From the point, the lamp's body looks like a bar from -1 to 1, and each edge hides a span of it.
// Spans that reach either end of what is left narrow it at once. Of the islands between them,
// each round takes the first, so the union is exact with no array and no sorting.
fn soft_shadow(point: vec2i, edges: vec2u, source_radius: f32) -> f32 {
    let squared = dot2(point, point);
    let scale = sqrt(squared) / source_radius;
    if scale <= 1.0 {
        return 1.0;
    }
    var left = -1.0;
    var right = 1.0;
    var visible = 0.0;
    while left < right {
        var first_island = vec2f(2.0, -1.0);
        var islands = 0;
        for (var index = edges.x; index < edges.y && left < right; index++) {
            let span = hidden_span(point, bitcast<vec4i>(data(index)), squared, scale);
            if max(span.x, left) < min(span.y, right) {
                if span.x <= left {
                    left = min(span.y, 1.0);
                } else if span.y >= right {
                    right = span.x;
                } else {
                    first_island = select(first_island, span, span.x < first_island.x);
                    islands++;
                }
            }
        }
        visible += brightness(left, min(first_island.x, right));
        left = max(left, first_island.y);
        if islands < 2 {
            visible += f32(islands) * brightness(left, right);
            break;
        }
    }
    return visible;
}

// Empty if the edge hides nothing. The body touches no edge, which spares most of the clipping.
fn hidden_span(point: vec2i, edge: vec4i, squared: f32, scale: f32) -> vec2f {
    let a = vec2i(edge.x >> 1u, edge.y);
    let b = edge.zw;
    let side = cross2(point - a, point - b);
    let depths = vec2f(dot2(point - a, point), dot2(point - b, point));
    let far = max(depths.x, depths.y);
    let is_behind = side < 0.0;
    let faces = is_behind || (side > 0.0 && (edge.x & 1) == 0);
    let is_between = sign(side) * cross2(a, b) < 0.0;
    let hides = faces && far > 0.0 && min(depths.x, depths.y) < squared && (is_between || far <= squared);
    let beside = select(vec2f(1.0, -1.0), vec2f(-1.0, 1.0), is_behind);
    let projected = vec2f(cross2(point, a), cross2(point, b)) * scale / max(depths, vec2f(1.0));
    let places = select(beside, projected, depths > vec2f(0.0));
    return select(vec2f(0.0), select(places.yx, places, is_behind), hides);
}

// The light from the body between two places. The middle of a round body gives the most.
fn brightness(start: f32, end: f32) -> f32 {
    return max(end - start, 0.0) * (0.75 - (start * start + start * end + end * end) * 0.25);
}
