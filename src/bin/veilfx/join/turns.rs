//! The transitions that `--transition` names, taking turns.

use std::ffi::{OsStr, OsString};

use veilfx::rnd::Rnd;
use veilfx::{
    Backend, Color, Direction, Dissolve, Image, Offscreen, Order, Push, Shader, Slide, Transition,
    Wipe,
};

use crate::failure::{Result, notice};
use crate::look::Look;
use crate::mask::{self, MaskOptions};

/// A hard edge would crawl.
const SOFTNESS: f32 = 0.1;

/// What `random` takes from the catalogue: those that fill the picture, are the same on every
/// driver, and do not imitate a fault.
const GENTLE_SHADERS: [&str; 10] = [
    "CircleOpen",
    "CrossWarp",
    "DirectionalWarp",
    "Dreamy",
    "LinearBlur",
    "Morph",
    "Ripple",
    "SimpleZoom",
    "Swirl",
    "WindowSlices",
];

pub struct Turns {
    /// `None` is `random`.
    named: Vec<Option<Transition>>,
    seed: u64,
}

impl Turns {
    pub fn named(names: &[OsString], seed: u64, backend: Backend) -> Result<Self> {
        let one = |name: &OsStr| -> Result<Option<Transition>> {
            Ok(Some(match name.to_string_lossy().to_lowercase().as_str() {
                "random" => return Ok(None),
                "fade" => Transition::default(),
                "dissolve" => Dissolve::new().order(Order::Shuffle).seed(seed).into(),
                shape if mask::SHAPES.contains(&shape) => wipe(shape, seed)?,
                _ => {
                    let others = ["fade", "dissolve", "random"].into_iter().chain(mask::SHAPES);
                    let look = Look::named(name, others)?;
                    look.check_backend(name, backend)?;
                    look.with_defaults()?
                }
            }))
        };
        Ok(Self { named: names.iter().map(|name| one(name)).collect::<Result<_>>()?, seed })
    }

    /// One for each of `count` joins. Each that was named is tried on `offscreen` first.
    pub fn deal(self, count: usize, offscreen: &mut Offscreen) -> Result<Vec<Transition>> {
        let mut attempt = |transition: &Transition| {
            let frame = transition.frame(Color::BLACK, Color::WHITE, 0.5)?;
            offscreen.render(&frame, &mut Image::new(2, 2, Color::BLACK)?)
        };
        self.named.iter().take(count).flatten().try_for_each(&mut attempt)?;

        let mut pool = Vec::new();
        if self.named.iter().take(count).any(Option::is_none) {
            pool = plain_ones(self.seed)?;
            let shaders = GENTLE_SHADERS.map(|name| Shader::named(name).map(Transition::from));
            let shaders = shaders.into_iter().collect::<veilfx::Result<Vec<_>>>()?;
            match attempt(&shaders[0]) {
                Ok(()) => pool.extend(shaders),
                Err(_) => notice("without a GPU or a software adapter, random picks no shaders"),
            }
        }
        // Shuffled once, so none comes again until all have come.
        let mut rnd = Rnd::new();
        rnd.reseed(self.seed);
        for last in (1..pool.len()).rev() {
            pool.swap(last, (rnd.number() * (last + 1) as f64) as usize);
        }
        let mut random = pool.into_iter().cycle();
        let turns = self.named.iter().cycle().take(count);
        Ok(turns.filter_map(|named| named.clone().or_else(|| random.next())).collect())
    }
}

fn wipe(shape: &str, seed: u64) -> Result<Transition> {
    let mask = MaskOptions { seed: Some(seed), ..MaskOptions::default() }.take_shape(shape)?;
    Ok(Wipe::new(mask.expect("it is one of the shapes")).softness(SOFTNESS)?.into())
}

/// What `random` has on every backend.
fn plain_ones(seed: u64) -> Result<Vec<Transition>> {
    let wipes = ["linear", "blinds", "iris", "diamond", "clock", "clouds"].map(|s| wipe(s, seed));
    let others = [
        Transition::default(),
        Push::new(Direction::Left).into(),
        Push::new(Direction::Up).into(),
        Slide::new(Direction::Right).into(),
    ];
    wipes.into_iter().chain(others.map(Ok)).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn random_takes_no_shader_that_differs_between_drivers() {
        for name in super::GENTLE_SHADERS {
            assert!(veilfx::Shader::named(name).unwrap().is_repeatable(), "{name}");
        }
    }
}
