// Light is kept as three floats with no sign and 13 bits of fraction.

fn packed(light: vec3f) -> vec4u {
    let bits = ((bitcast<vec3u>(light) & vec3u(0x7FFFFFFFu)) + 512u) >> vec3u(10u);
    return vec4u(bits.r | (bits.b << 21u), bits.g | ((bits.b >> 11u) << 21u), 0u, 0u);
}

fn unpacked(words: vec4u) -> vec3f {
    let bits = vec3u(words.xy & vec2u(0x1FFFFFu), (words.x >> 21u) | ((words.y >> 21u) << 11u));
    return bitcast<vec3f>(bits << vec3u(10u));
}
