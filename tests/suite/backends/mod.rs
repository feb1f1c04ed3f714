//! The fast CPU path and the GPU against the reference.

mod classic;
mod filters;
mod offscreen;
pub mod transitions;

use veilfx::{Color, Frame};

use crate::support::{noise, translucent_noise};

/// The four classic forms, opaque and then translucent.
fn source_pairs(size: (u32, u32)) -> Vec<(Frame, Frame)> {
    let opaque: [Frame; 4] = [
        Color::rgb(250, 3, 77).into(),
        Color::rgb(9, 200, 130).into(),
        noise(size, 1).into(),
        noise(size, 2).into(),
    ];
    let translucent: [Frame; 4] = [
        Color::rgba(250, 3, 77, 0).into(),
        Color::rgba(9, 200, 130, 99).into(),
        translucent_noise(size, 3).into(),
        translucent_noise(size, 4).into(),
    ];
    let forms = |sources: [Frame; 4]| {
        [(0, 1), (0, 3), (2, 1), (2, 3)]
            .map(|(a, b): (usize, usize)| (sources[a].clone(), sources[b].clone()))
    };
    [forms(opaque), forms(translucent)].concat()
}
