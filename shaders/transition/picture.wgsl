// How a catalogue or custom transition reads its sources.

// Filters with straight alpha. Each pixel lends colour by its alpha, so a transparent one lends none.
fn veil_sample(picture: texture_2d<f32>, filtering: sampler, uv: vec2f) -> vec4f {
    let plain = textureSampleLevel(picture, filtering, uv, 0.0);
    if plain.a >= 1.0 {
        return plain;
    }
    let size = vec2f(textureDimensions(picture));
    // In 256ths, as a sampler has it, so that a pixel's centre gives that pixel alone.
    let place = round(clamp(uv * size - 0.5, vec2f(), size - 1.0) * 256.0) / 256.0;
    var sum = vec4f();
    for (var corner = 0; corner < 4; corner++) {
        let at = floor(place) + vec2f(f32(corner & 1), f32(corner >> 1u));
        let nearness = 1.0 - abs(at - place);
        let pixel = textureLoad(picture, vec2i(min(at, size - 1.0)), 0);
        sum += vec4f(pixel.rgb, 1.0) * (pixel.a * nearness.x * nearness.y);
    }
    return veil_straight(sum);
}

fn veil_straight(premultiplied: vec4f) -> vec4f {
    if premultiplied.a <= 0.0 {
        return vec4f();
    }
    return vec4f(premultiplied.rgb / premultiplied.a, premultiplied.a);
}
