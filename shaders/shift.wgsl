// Push and slide: the new picture shows wherever its moved pixel lies inside it.

struct Effect {
    from_offset: vec2i,
    to_offset: vec2i,
}

@fragment
fn fragment(in: Vertex) -> @location(0) vec4f {
    let pixel = vec2i(in.pixel);
    let last = vec2i(uniforms.size.xy) - 1;
    let moved = pixel + uniforms.effect.to_offset;
    let inside = clamp(moved, vec2i(0), last);
    let start = first_at(clamp(pixel + uniforms.effect.from_offset, vec2i(0), last));
    return to_target(select(start, second_at(inside), all(inside == moved)));
}
