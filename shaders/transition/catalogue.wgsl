// Follows a transition of the catalogue, whose reads, mixes and result are sent through here.
// A pixel that reads only opaque pixels comes out as the author wrote it.
// src/transition/shader/adapt.rs adds the two constants.

// Within half a level of 1, which allows for a filter's rounding.
const VEIL_OPAQUE = 0.998;

var<private> veil_has_met_alpha: bool;
var<private> veil_has_met_hole: bool;
// The sum of all that has been read, premultiplied.
var<private> veil_seen: vec4f;
// What a transparent pixel reads as.
var<private> veil_hole: vec4f;
var<private> veil_is_second_run: bool;

fn veil_read(picture: texture_2d<f32>, filtering: sampler, uv: vec2f, level: f32) -> vec4f {
    let color = veil_sample(picture, filtering, uv);
    veil_seen += veil_premultiplied(color);
    if color.a > VEIL_OPAQUE {
        return color;
    }
    veil_has_met_alpha = true;
    if color.a <= 0.0 {
        veil_has_met_hole = true;
        return veil_hole;
    }
    return select(color, veil_premultiplied(color), VEIL_TAKES_PREMULTIPLIED);
}

fn veil_mix(first: vec4f, second: vec4f, share: vec4f) -> vec4f {
    if veil_has_met_alpha {
        return veil_straight(mix(veil_premultiplied(first), veil_premultiplied(second), share));
    }
    return mix(first, second, share);
}

// For a transition that cannot help using a transparent pixel's colour. In a second run, such a
// pixel has the mean colour of the visible ones that the first run read.
fn veil_must_run_again() -> bool {
    let again = veil_has_met_hole && veil_seen.a > 0.0 && !veil_is_second_run;
    veil_hole = vec4f(veil_straight(veil_seen).rgb, 0.0);
    veil_is_second_run = true;
    return again;
}

fn veil_result(color: vec4f) -> vec4f {
    return select(color, veil_straight(color), VEIL_GIVES_PREMULTIPLIED && veil_has_met_alpha);
}

fn veil_premultiplied(straight: vec4f) -> vec4f {
    return vec4f(straight.rgb * straight.a, straight.a);
}
