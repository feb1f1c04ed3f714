//! Fits the WGSL of the catalogue's shaders to WebGL2, and to pictures with transparency.
//!
//! They are written for straight alpha, and most blend with a plain `mix`, in which a transparent
//! pixel would lend its colour. That `mix` is weighted by alpha here. The lists name the others.

use super::{PICTURE, calls};

const WRAPPER: &str = include_str!("../../../shaders/transition/catalogue.wgsl");

/// These only add up pixels, which is right for premultiplied colours.
const SUMMING: &[&str] = &["CrossZoom", "DefocusBlur", "LinearBlur", "Revolve", "TvRoll"];

/// This multiplies by alpha itself, and never divides.
const UNDIVIDED: &str = "Overexposure";

/// These take channels from different pixels, or do more to a colour than blend it.
const BORROWING: &[&str] = &[
    "ButterflyWaveScrawler",
    "ColorPhase",
    "EdgeGlow",
    "FadeGrayscale",
    "FilmBurn",
    "FlyEye",
    "GlitchDisplace",
    "GlitchFlicker",
    "GlitchMemories",
    "GlowDissolve",
    "HsvFade",
    "RotateScaleVanish",
    "Squeeze",
    "StripDatamoshGlitch",
];

/// In these a `mix` of four channels is no blend of two pictures, but a reflection or a sum.
const UNWEIGHTED: &[&str] =
    &["Cube", "Doorway", "EdgeGlow", "FilmBurn", "HsvFade", "Swap", "TvTurnOff"];

pub(super) fn adapted(name: &str, wgsl: &str) -> String {
    let is_summing = SUMMING.contains(&name);
    let run = match BORROWING.contains(&name) {
        true => "loop { main_1(); if !veil_must_run_again() { break; } }",
        false => "main_1();",
    };
    let mut wgsl = wgsl
        // WebGL2 wants a uniform block to be a multiple of 16 bytes.
        .replace("struct Uniforms {", "struct Uniforms { @align(16)")
        .replace("textureSampleLevel(_from,", "veil_read(_from,")
        .replace("textureSampleLevel(_to,", "veil_read(_to,")
        .replace("main_1();", &format!("{run} _fragColor = veil_result(_fragColor);"));
    if !is_summing && !UNWEIGHTED.contains(&name) {
        wgsl = calls::rewrite(&wgsl, "mix", &|arguments| {
            let function = if arguments[2].starts_with("vec4") { "veil_mix" } else { "mix" };
            format!("{function}({})", arguments.join(", "))
        });
    }
    format!(
        "{wgsl}{WRAPPER}{PICTURE}
         const VEIL_TAKES_PREMULTIPLIED = {is_summing};
         const VEIL_GIVES_PREMULTIPLIED = {};",
        is_summing || name == UNDIVIDED
    )
}
