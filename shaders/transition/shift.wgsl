// Push and slide: the new picture shows wherever its moved pixel lies inside it.

fn shifted(pixel: vec2i) -> vec4f {
    let last = vec2i(uniforms.size.xy) - 1;
    let moved = pixel + uniforms.effect.to_offset;
    let inside = clamp(moved, vec2i(0), last);
    let start = first(clamp(pixel + uniforms.effect.from_offset, vec2i(0), last));
    return to_target(select(start, second(inside), all(inside == moved)));
}
