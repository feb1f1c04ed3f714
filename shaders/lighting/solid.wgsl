// Which occluders a point is inside: those that hold its bin's corner, changed by each border that
// lies between the two.

const NO_SOLID = 0xFFFFFFFFu;

// For each sample, the addresses of three solids that are unlit, and then of one with a depth.
var<private> holders: array<vec4u, 4>;

fn load_Edge(index: u32) -> Edge {
    return edge_in(fetch(index));
}

fn find_solids(bin: Bin, corner: vec2i, middle: vec2i) {
    for (var index = 0u; index < uniforms.effect.sample_count; index++) {
        let point = middle + subsample(index);
        var found = vec4u(NO_SOLID);
        var is_inside = false;
        for (var entry = bin.first_border; entry < bin.end_border; entry++) {
            let border = load_Edge(uniforms.effect.borders + entry);
            is_inside = (is_inside || (border.flags & STARTS_INSIDE) != 0u) != crosses(border, corner, point);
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
