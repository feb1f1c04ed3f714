// Draws one source as it is.

struct Effect {
    unused: vec4i,
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    return to_target(first(in));
}
