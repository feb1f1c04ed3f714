// Which occluders a point is inside: those that hold its bin's corner, changed by each border that
// lies between the two.

const NO_SOLID = 0xFFFFFFFFu;

// For each sample, the addresses of three solids that are unlit, and then of one with a depth.
var<private> holders: array<vec4u, 4>;

struct Edge {
    a: vec2i,
    b: vec2i,
    flags: u32,
    number: u32,
}

fn load_Edge(index: u32) -> Edge {
    let words = fetch(index);
    let ends = bitcast<vec4i>(words) >> vec4u(SPARE_BITS);
    let spare = words % (1u << SPARE_BITS);
    return Edge(ends.xy, ends.zw, spare.x, spare.y | (spare.z << SPARE_BITS) | (spare.w << (2u * SPARE_BITS)));
}

// Exact, but for its rounding to a float. A rough product tells how often the exact one has wrapped.
fn cross2(a: vec2i, b: vec2i) -> f32 {
    let terms = bitcast<vec2u>(a) * bitcast<vec2u>(b.yx);
    let low = f32(bitcast<i32>(terms.x - terms.y));
    let rough = f32(a.x) * f32(b.y) - f32(a.y) * f32(b.x);
    return floor((rough - low) * (1.0 / 4294967296.0) + 0.5) * 4294967296.0 + low;
}

fn find_solids(bin: Bin, corner: vec2i, middle: vec2i) {
    for (var index = 0u; index < uniforms.effect.sample_count; index++) {
        let point = middle + subsample(index);
        var found = vec4u(NO_SOLID);
        var is_inside = false;
        for (var entry = bin.first_border; entry < bin.end_border; entry++) {
            let border = load_Edge(uniforms.effect.borders + entry);
            let crosses = is_left(border.a, border.b, corner, true) != is_left(border.a, border.b, point, true)
                && is_left(corner, point, border.a, false) != is_left(corner, point, border.b, false);
            is_inside = (is_inside || (border.flags & STARTS_INSIDE) != 0u) != crosses;
            if (border.flags & IS_LAST) != 0u {
                if is_inside {
                    let address = uniforms.effect.solids + border.number * MATTER_TEXELS;
                    if load_Matter(address).depth > 0.0 {
                        found.w = min(found.w, address);
                    } else if found.z == NO_SOLID {
                        found = vec4u(address, found.xyw);
                    }
                }
                is_inside = false;
            }
        }
        holders[index] = found;
    }
}

// Ties go as if the corner and the point were a little to the right, and still less below.
fn is_left(a: vec2i, b: vec2i, point: vec2i, is_nudged: bool) -> bool {
    let along = b - a;
    let side = cross2(along, point - a);
    let nudge_is_left = along.y < 0 || (along.y == 0 && along.x > 0);
    return select(side > 0.0, nudge_is_left == is_nudged, side == 0.0);
}
