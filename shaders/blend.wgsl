// The one rule behind every 8-bit blend.
//
// Floats hold whole numbers below 2^24 exactly, and WGSL rounds sums and products correctly.
// It promises less for division, so each quotient is checked against its remainder.

const EXACT = ((ANY_SOURCE | TARGET) & FINE) == 0u;
const ALL_OPAQUE = (EVERY_SOURCE & OPAQUE) != 0u;

fn rounded(levels: vec4f) -> vec4f {
    if EXACT {
        return floor(levels + 0.5);
    }
    return levels;
}

fn mean(a: vec3f, weight_a: f32, b: vec3f, weight_b: f32) -> vec3f {
    let total = weight_a + weight_b;
    let sum = a * weight_a + b * weight_b;
    if !EXACT {
        return sum / total;
    }
    let biased = sum + floor(total * 0.5);
    // A little low, so that the quotient is right or one short.
    let guess = floor(biased * (0.99999 / total));
    return guess + step(vec3f(total), biased - guess * total);
}

// The alpha is whole, or 127.5 for the exact middle.
fn fade(start: vec4f, end: vec4f, alpha: f32) -> vec4f {
    // No 255th lies within 0.0019 of a half, so neither a float's error nor the nudge that takes
    // the middle's true halves upwards can change any other result.
    if ALL_OPAQUE {
        return rounded(vec4f(mix(start.rgb, end.rgb, alpha * (1.0 / 255.0)) + select(0.0, 0.0009, EXACT), 255.0));
    }
    let a = rounded(start);
    let b = rounded(end);
    let is_middle = alpha == 127.5;
    let shares = select(vec2f(255.0 - alpha, alpha), vec2f(1.0), is_middle);
    let covered = vec2f(a.a, b.a) * shares;
    let total = covered.x + covered.y;
    let weights = select(covered, shares, total == 0.0);
    return rounded(vec4f(mean(a.rgb, weights.x, b.rgb, weights.y), total * select(1.0 / 255.0, 0.5, is_middle)));
}

fn over(under: vec4f, top: vec4f) -> vec4f {
    let a = rounded(under);
    let b = rounded(top);
    if (FIRST_SOURCE & OPAQUE) != 0u {
        return rounded(vec4f(mix(a.rgb, b.rgb, b.a * (1.0 / 255.0)), 255.0));
    }
    let weights = vec2f(a.a * (255.0 - b.a), b.a * 255.0);
    let total = weights.x + weights.y;
    return rounded(vec4f(mean(a.rgb, select(weights.x, 1.0, total == 0.0), b.rgb, weights.y), total * (1.0 / 255.0)));
}

// What to add to a level before dropping its fraction: an 8x8 Bayer pattern.
fn threshold(pixel: vec2i) -> f32 {
    let bits = vec3u(0u, 1u, 2u);
    let digits = ((vec3u(u32(pixel.x ^ pixel.y)) >> bits) & vec3u(1u)) * 2u + ((vec3u(u32(pixel.y)) >> bits) & vec3u(1u));
    return (f32(digits.x * 16u + digits.y * 4u + digits.z) + 0.5) / 64.0;
}

fn quantized(color: vec4f, pixel: vec2i, dither: bool) -> vec4f {
    if dither {
        return vec4f(floor(color.rgb + threshold(pixel)), rounded(color).a);
    }
    return rounded(color);
}

// Levels to linear light, and back. Both carry on past white.
fn decode(levels: vec3f) -> vec3f {
    let curve = pow(max(levels, vec3f(1.0)) * (1.0 / 269.025) + 0.055 / 1.055, vec3f(2.4));
    return select(curve, levels * (1.0 / 3294.6), levels <= vec3f(10.31475));
}

fn encode(light: vec3f) -> vec3f {
    let curve = 269.025 * pow(max(light, vec3f(0.001)), vec3f(1.0 / 2.4)) - 14.025;
    return select(curve, light * 3294.6, light <= vec3f(0.0031308));
}

// The same for results that are rounded to 8 bits: minimax polynomials, good to a tenth of a level
// from black to white, and much cheaper than powers.
fn decode_roughly(levels: vec3f) -> vec3f {
    if !EXACT {
        return decode(levels);
    }
    let x = levels * (1.0 / 255.0);
    let curve = (((-0.11538709 * x + 0.52384006) * x + 0.5619666) * x + 0.028078914) * x + 0.0010636768;
    return select(curve, x * (1.0 / 12.92), levels < vec3f(10.5));
}

fn encode_roughly(light: vec3f) -> vec3f {
    if !EXACT {
        return encode(light);
    }
    let x = sqrt(min(light, vec3f(1.0)));
    let curve = ((((131.91997 * x - 414.05817) * x + 518.0809) * x - 357.71265) * x + 387.08063) * x - 10.228163;
    return select(min(curve, vec3f(255.0)), light * 3294.6, light <= vec3f(0.0031308));
}

// The square root, rounded down. A float guesses it, and whole numbers make it exact.
fn floor_sqrt(square: u32) -> u32 {
    let guess = u32(sqrt(f32(square)));
    return guess - u32(guess * guess > square) + u32((guess + 1u) * (guess + 1u) <= square);
}
