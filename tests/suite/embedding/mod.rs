//! The middleware inside a host's own textures and passes. `integrations/versions` runs these
//! same files on wgpu 29 and 31, so they use nothing but `gpu` and the reference.

mod attachments;
mod faults;
mod filters;
mod freezing;
pub mod host;
mod passes;
mod resources;
mod sources;

use veilfx::*;

use crate::support::{noise, translucent_noise};

const SIZE: (u32, u32) = (63, 40);

/// One frame of each kind of pass, with the bound that holds on an 8-bit target.
fn every_kind(from: &Frame, to: &Frame) -> Result<Vec<(Frame, u8)>> {
    let at = |transition: Transition| transition.frame(from, to, 0.4);
    let mut scene = Scene::new(Scene::NIGHT);
    scene.lamps.push(Lamp::new([20.0, 15.0], 50.0).color(Color::rgb(255, 200, 120)));
    scene.occluders.push(Occluder::circle([35.0, 20.0], 5.0));
    Ok(vec![
        (at(Fade::new().into())?, 0),
        (at(Dissolve::new().block_size(5)?.into())?, 0),
        (at(Wipe::new(Mask::iris([0.3, 0.3])?).softness(0.3)?.into())?, 0),
        (at(Wipe::new(Mask::clouds(3)).softness(0.3)?.into())?, 0),
        (Light::new(300.0, 9.0, Color::GREEN)?.at(40, 9).frame(from), 0),
        (scene.frame(to)?, 1),
    ])
}

fn images() -> (Frame, Frame) {
    (noise(SIZE, 1).into(), translucent_noise(SIZE, 2).into())
}
