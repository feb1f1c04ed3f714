use super::falloff::Falloffs;
use super::job::Job;
use super::source::Input;
use super::step::Step;
use crate::gpu::wgsl::{Flags, Program, shaders};
use crate::lighting::glow::Glow;
use crate::{Color, Result};

static LIGHT: Program =
    Program::new("light", "glowing", shaders!("lighting/falloff", "lighting/light"));

/// Makes classic lights' steps.
#[derive(Default)]
pub struct Lights(Falloffs);

impl Lights {
    fn one(&mut self, job: &mut Job<'_>, glow: &Glow, base: Input) -> Result<Step> {
        let (quarter, effect) = self.0.get(job, glow)?;
        let step = Step::new(&LIGHT, &effect).source("base", base).texture("quarter", quarter);
        Ok(step.option("OUTGROWN", effect.extent > effect.cached))
    }

    /// Each light alone, for the hardware to blend on.
    pub fn layers(&mut self, job: &mut Job<'_>, glows: &[Glow]) -> Result<Vec<Step>> {
        let size = job.size;
        let shown = glows.iter().filter_map(|glow| Some((glow, glow.bounds(size)?)));
        let clear = || Input::color(Color::TRANSPARENT);
        shown.map(|(glow, bounds)| Ok(self.one(job, glow, clear())?.within(bounds))).collect()
    }

    /// Each light must round before the next, as on the CPU, so all but the last are drawn now.
    /// A pass cannot read its own target: each light's square goes to a spare texture and back.
    pub fn step(&mut self, job: &mut Job<'_>, glows: &[Glow], mut base: Input) -> Result<Step> {
        let Some((last, others)) = glows.split_last() else { return Ok(Step::copy(base)) };
        let size = job.size;
        let mut others =
            others.iter().filter_map(|glow| Some((glow, glow.bounds(size)?))).peekable();
        if others.peek().is_some() {
            let opaque = base.flags.has(Flags::OPAQUE);
            let (picture, spare) = (job.canvas([&base])?, job.canvas([&base])?);
            job.run(Step::copy(base), &picture, false)?;
            base = Input::ours(picture.clone(), opaque);
            for (glow, bounds) in others {
                let lit = self.one(job, glow, base.clone())?;
                job.run(lit.within(bounds.clone()), &spare, true)?;
                job.run(
                    Step::copy(Input::ours(spare.clone(), opaque)).within(bounds),
                    &picture,
                    true,
                )?;
            }
        }
        self.one(job, last, base)
    }
}
