//! The sky. The picture is 1 high, with y down and x = 0 in the middle; `pixel` is a pixel's side.

use super::brush::{Paint, bell, cell, chance, fractal, gradient, hex, length, noise, smooth};
use super::mood::{HORIZON, Mood};

pub fn sky(mood: &Mood, x: f32, y: f32, pixel: f32) -> Paint {
    let ([orb_x, orb_y], radius) = mood.orb;
    let (dx, dy) = (x - orb_x, y - orb_y);
    let distance = length(dx, dy);

    // The warm colours climb higher near the sun.
    let height = y / HORIZON + 0.1 * (bell(dx, 0.7) - 0.6) * smooth(0.0, 0.3, y);
    let mut paint = gradient(&mood.sky, height);
    paint = stars(mood, paint, x, y, pixel);
    let beyond = (distance - radius).max(0.0);
    paint = paint.glow(mood.halo, 0.55 * (-beyond * 7.0).exp());
    paint = paint.glow(mood.orb_color, 0.5 * (-beyond * 34.0).exp());
    if distance < radius + pixel {
        let seas = smooth(0.45, 0.7, fractal(dx * 42.0 + 3.0, dy * 42.0 + 9.0, 4));
        let face = mood.orb_color.mix(hex(0xa8bcd8), if mood.is_night { 0.7 * seas } else { 0.0 });
        paint = paint.mix(face, (radius - distance) / pixel + 0.5);
    }
    paint = clouds(mood, paint, x, y, distance);
    if mood.is_night { paint } else { paint.mix(mood.ridges[4], 0.85 * birds(x, y, pixel)) }
}

fn stars(mood: &Mood, mut paint: Paint, x: f32, y: f32, pixel: f32) -> Paint {
    let clear = if mood.is_night { smooth(0.6, 0.1, y) } else { 0.5 * smooth(0.16, 0.0, y) };
    if clear == 0.0 {
        return paint;
    }
    let mut crowding = 0.0;
    if mood.is_night {
        let across = (x + 0.28) * 0.55 - (y - 0.2) * 0.83;
        crowding = bell(across, 0.14);
        if crowding > 0.01 {
            let dust = fractal(x * 9.0, y * 9.0, 5);
            let rift = 1.0 - 0.75 * bell(across + 0.16 * (dust - 0.5), 0.025);
            let tint = hex(0x4a5cc0).mix(hex(0xd0a0d8), bell(across, 0.06) * dust * 1.4);
            paint = paint.glow(tint, 0.62 * crowding * dust * rift * clear);
        }
    }
    for (count, share, size) in [(17.0, 0.3, 0.0015), (60.0, 0.14, 0.0009), (150.0, 0.0, 0.0006)] {
        let ((column, across), (row, down)) = (cell(x * count), cell(y * count));
        if chance(column, row + 900) < share + 0.25 * crowding {
            let off = |within: f32, salt| (within - 0.2 - 0.6 * chance(column + salt, row)) / count;
            let spread = f32::max(size, pixel * 0.55);
            let shine = bell(length(off(across, 300), off(down, 700)), spread) * size / spread;
            let tint = hex(0xb8d0ff).mix(hex(0xffe8c8), chance(row, column));
            paint = paint.glow(tint, shine * clear * (0.5 + chance(column, row + 77)));
        }
    }
    paint
}

fn clouds(mood: &Mood, paint: Paint, x: f32, y: f32, from_orb: f32) -> Paint {
    let band = smooth(0.0, 0.16, y) * smooth(0.56, 0.36, y);
    if band == 0.0 {
        return paint;
    }
    // A flat layer seen from below, so that it crowds together towards the horizon.
    let density = |y: f32| {
        let depth = 1.0 / (HORIZON + 0.12 - y);
        let (across, away) = (x * depth * 1.05 + 4.2, depth * 4.4 + 0.5 * x);
        fractal(across + 0.5 * noise(across * 2.0, away * 1.3), away, 5)
    };
    let (here, least) = (density(y), 0.92 - 0.2 * band - 0.42 * mood.cloudiness);
    let cover = smooth(least, least + 0.17, here);
    if cover == 0.0 {
        return paint;
    }
    let towards_light = if mood.is_night { -0.007 } else { 0.007 };
    let lit = smooth(-0.07, 0.09, here - density(y + towards_light));
    let near = bell(from_orb, 0.42);
    let light =
        paint.mix(mood.cloud_light, 0.4 + 0.6 * near).glow(mood.orb_color, 0.5 * near * near);
    let shade = mood.cloud_shade.mix(paint, 0.3 + 0.45 * near);
    paint.mix(shade.mix(light, lit), cover * (0.9 - 0.75 * bell(from_orb, 0.085)))
}

/// How much of the pixel a bird covers.
fn birds(x: f32, y: f32, pixel: f32) -> f32 {
    const FLOCK: [[f32; 4]; 5] = [
        [0.035, 0.345, 0.015, 0.55],
        [0.078, 0.322, 0.012, 0.2],
        [-0.004, 0.312, 0.011, 0.8],
        [0.108, 0.358, 0.009, 0.6],
        [-0.04, 0.338, 0.008, 0.3],
    ];
    let cover = |&[at_x, at_y, span, lift]: &[f32; 4]| {
        let (along, down) = ((x - at_x).abs() / span, (y - at_y) / span + 0.15 * (x - at_x) / span);
        if along > 1.0 || down.abs() > 1.5 {
            return 0.0;
        }
        let wing = -along * (lift + 0.7 * (1.0 - along));
        ((0.13 * (1.0 - along) - (down - wing).abs()) * span / pixel + 0.5).clamp(0.0, 1.0)
    };
    FLOCK.iter().map(cover).fold(0.0, f32::max)
}
