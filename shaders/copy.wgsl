// Draws one source as it is.

fn copied(pixel: vec2i) -> vec4f {
    return to_target(picture(pixel));
}
