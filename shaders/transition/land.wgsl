// How the second source lands on the first: as it is, without its key colour, or by its alpha.

fn land(start: vec4f, end: vec4f) -> vec4f {
    if SKIPS_KEY && all(floor(end.rgb + 0.5) == vec3f(255.0, 0.0, 255.0)) {
        return start;
    }
    if BY_ALPHA {
        return over(start, end);
    }
    return end;
}

fn landed(pixel: vec2i) -> vec4f {
    return to_target(land(first(pixel), second(pixel)));
}
