//! The fast CPU backend: the reference's results, with SIMD and threads. Needs the feature `cpu`.
//!
//! The vector instructions are chosen at run time, so no build flags are needed. Only wasm must
//! choose when it is built, with `-Ctarget-feature=+simd128`.
//!
//! ```
//! use veilfx::{Color, Fader, Image, cpu};
//!
//! let day = Image::new(640, 360, Color::rgb(120, 190, 255))?;
//! let night = Image::new(640, 360, Color::rgb(10, 10, 40))?;
//! let mut picture = day.clone();
//!
//! let mut renderer = cpu::Renderer::new();
//! let mut fader = Fader::new(day, &night)?.interval(15)?;
//! while fader.update() {
//!     renderer.render(&fader.frame(), &mut picture)?;
//! }
//! assert_eq!(picture, night);
//! # Ok::<(), veilfx::Error>(())
//! ```

// Without them, the compiler spends many minutes on scalar stand-ins for every vector.
#[cfg(all(target_family = "wasm", not(target_feature = "simd128")))]
compile_error!(
    "on wasm, veilfx's features `cpu`, `offscreen` and `io` need vector instructions: \
     set RUSTFLAGS=-Ctarget-feature=+simd128, or the same under `rustflags` in .cargo/config.toml"
);

mod blend;
mod lanes;
mod lighting;
mod resample;
mod rows;
mod source;
mod transition;

use fearless_simd::Level;

use self::lighting::{light, scene};
use self::rows::{Rows, Workers};
use self::transition::Transitions;
use crate::cache::Cache;
use crate::frame::{Node, Op};
use crate::size::Size;
use crate::{Canvas, Frame, Image, Result};

/// Draws frames into memory. Keep it from frame to frame: it holds the caches.
pub struct Renderer {
    workers: Workers,
    stretched: Cache<source::Stretched>,
    resampled: Cache<resample::Kept>,
    transitions: Transitions,
    falloffs: Cache<light::Sprite>,
    scenes: scene::Scenes,
    /// Buffers for nested effects.
    spares: Vec<Image>,
}

/// Enough for the deepest step of a chain of effects.
const SPARES_KEPT: usize = 4;

impl Renderer {
    /// A renderer that spreads large jobs over the current rayon thread pool.
    pub fn new() -> Self {
        Self {
            workers: Workers { level: Level::new(), parallel: true },
            stretched: Cache::default(),
            resampled: Cache::default(),
            transitions: Transitions::default(),
            falloffs: Cache::default(),
            scenes: scene::Scenes::default(),
            spares: Vec::new(),
        }
    }

    /// With `false`, all work is done on the calling thread.
    #[must_use]
    pub fn parallel(mut self, parallel: bool) -> Self {
        self.workers.parallel = parallel;
        self
    }

    /// The name of the vector instructions in use, such as `AVX2`.
    pub fn vector_level(&self) -> &'static str {
        self.workers.level_name()
    }

    /// Draws `frame` into `target`, which is a `&mut Image` or a [`Canvas`].
    ///
    /// # Errors
    /// The frame holds a texture or a [`Shader`](crate::Shader). The target is then untouched.
    pub fn render<'a>(&mut self, frame: &Frame, target: impl Into<Canvas<'a>>) -> Result<()> {
        frame.check_for_cpu()?;
        let canvas = &mut target.into();
        frame.check_load(canvas.size)?;
        if !frame.reads_backdrop() || works_in_place(frame) {
            return self.draw(frame, canvas, None);
        }
        let mut backdrop = self.spare(canvas.size);
        for (y, row) in
            (0..).zip(backdrop.pixels_mut().chunks_exact_mut(canvas.size.width as usize))
        {
            row.copy_from_slice(canvas.row(y));
        }
        self.draw(frame, canvas, Some(&backdrop))?;
        self.recycle(Rows::Drawn(backdrop));
        Ok(())
    }

    /// With no `backdrop`, the canvas itself is the backdrop.
    fn draw(
        &mut self,
        frame: &Frame,
        canvas: &mut Canvas<'_>,
        backdrop: Option<&Image>,
    ) -> Result<()> {
        let (size, workers) = (canvas.size, self.workers);
        let pass = match &frame.0 {
            Node::Pass(pass) => pass,
            Node::Backdrop if backdrop.is_none() => return Ok(()),
            _ => {
                let rows = self.rows(frame, size, backdrop)?;
                workers.rows(canvas, |y, row| row.copy_from_slice(rows.row(y)));
                return Ok(());
            }
        };
        match &pass.op {
            Op::Mix { from, to, mix, .. } => {
                let sources = [self.rows(from, size, backdrop)?, self.rows(to, size, backdrop)?];
                self.transitions.draw(workers, mix, &sources, canvas)?;
                sources.into_iter().for_each(|rows| self.recycle(rows));
            }
            Op::Resample { source: Frame(Node::Image(image)), window } => {
                self.resampled
                    .with(image.identity(), |kept| kept.draw(workers, canvas, image, *window));
            }
            Op::Resample { source, window } => {
                let mut image = self.spare(size);
                self.draw(source, &mut Canvas::from(&mut image), backdrop)?;
                resample::draw(workers, canvas, &image, *window);
                self.recycle(Rows::Drawn(image));
            }
            Op::Lights { base, glows } => {
                self.draw(base, canvas, backdrop)?;
                for glow in glows {
                    self.falloffs
                        .with(&glow.identity, |sprite| light::draw(workers, canvas, glow, sprite));
                }
            }
            Op::Scene { base, maps, stage } => {
                let maps = maps.try_map(|map, is_data| {
                    let size = map.own_size().filter(|_| is_data).unwrap_or(size);
                    self.rows(map, size, backdrop).map(|rows| scene::Map { rows, size })
                })?;
                self.draw(base, canvas, backdrop)?;
                self.scenes.draw(workers, canvas, &maps, stage);
                [maps.normals, maps.emission, maps.surface]
                    .into_iter()
                    .flatten()
                    .for_each(|map| self.recycle(map.rows));
            }
        }
        Ok(())
    }

    /// A source as rows of the target's size, drawn only if it must be.
    fn rows(&mut self, frame: &Frame, size: Size, backdrop: Option<&Image>) -> Result<Rows> {
        let workers = self.workers;
        Ok(match (&frame.0, backdrop) {
            (Node::Color(color), _) => Rows::Flat(vec![*color; size.width as usize]),
            (Node::Image(image), _) if image.size() == size => Rows::Shared(image.clone()),
            (Node::Image(image), _) => Rows::Shared(
                self.stretched.with(image.identity(), |kept| kept.get(workers, image, size)),
            ),
            (Node::Backdrop, Some(backdrop)) => Rows::Shared(backdrop.clone()),
            _ => {
                let mut image = self.spare(size);
                self.draw(frame, &mut Canvas::from(&mut image), backdrop)?;
                Rows::Drawn(image)
            }
        })
    }

    fn spare(&mut self, size: Size) -> Image {
        self.spares.retain(|image| image.size() == size);
        self.spares.pop().unwrap_or_else(|| Image::blank(size))
    }

    fn recycle(&mut self, rows: Rows) {
        match rows {
            Rows::Drawn(image) if self.spares.len() < SPARES_KEPT => self.spares.push(image),
            _ => {}
        }
    }
}

/// Lights and scenes change each pixel where it lies, so they need no copy of the backdrop.
fn works_in_place(frame: &Frame) -> bool {
    match &frame.0 {
        Node::Backdrop => true,
        Node::Pass(pass) => match &pass.op {
            Op::Mix { .. } | Op::Resample { .. } => false,
            Op::Lights { base, .. } => works_in_place(base),
            Op::Scene { base, maps, .. } => {
                works_in_place(base)
                    && !maps.each().into_iter().flatten().any(Frame::reads_backdrop)
            }
        },
        _ => false,
    }
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for Renderer {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Renderer")
            .field("vector_level", &self.vector_level())
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests;
