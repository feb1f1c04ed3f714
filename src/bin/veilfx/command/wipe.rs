use std::ffi::OsString;

use clap::Args;
use veilfx::io::ImageFile;

use crate::args::{Ends, Output, Settings, Timing, values};
use crate::failure::{Failure, Result};
use crate::input::looks_like_file;
use crate::mask::MaskOptions;
use crate::stage::Stage;

/// Reveal one picture over another through a shape or a greyscale image
#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "Examples:
  veilfx wipe a.jpg black -o iris.webm --mask iris --center 0.3,0.6 --softness 0.1 --invert
  veilfx wipe a.jpg b.jpg -o blinds.gif --size 480x270 --mask blinds --count 12 --angle 90
  veilfx wipe a.jpg b.jpg -o own.mp4 --mask gradient.png --softness 0.3"
)]
pub struct Wipe {
    #[command(flatten)]
    ends: Ends,
    #[command(flatten)]
    output: Output,
    /// linear, blinds, iris, diamond, clock, checker or clouds; or an image, whose dark parts go first
    #[arg(long, value_name = "SHAPE|IMAGE", value_hint = clap::ValueHint::FilePath)]
    mask: OsString,
    /// The width of the edge, from 0 to 1
    #[arg(long, value_name = "0..1", default_value_t = 0.0)]
    softness: f32,
    /// Run through the mask from its other end
    #[arg(long)]
    invert: bool,
    /// For linear and blinds, the way the edge travels: 0 is rightwards and 90 downwards. For
    /// clock, where the hand starts [default: 0]
    #[arg(long, value_name = "DEGREES")]
    angle: Option<f32>,
    /// For iris and diamond, in shares of the width and height [default: 0.5,0.5]
    #[arg(long, alias = "centre", value_name = "X,Y", allow_hyphen_values = true, value_parser = values::point)]
    center: Option<[f32; 2]>,
    /// The slats of blinds, or the squares across a checker [default: 8]
    #[arg(long, value_name = "N")]
    count: Option<u32>,
    /// For clouds [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    #[command(flatten)]
    timing: Timing,
}

impl Wipe {
    pub fn run(self, settings: Settings) -> Result {
        let Self { angle, center, count, seed, .. } = self;
        let mut options = MaskOptions { angle, center, count, seed };
        let is_file = looks_like_file(&self.mask);
        let shape = match is_file {
            true => None,
            false => options.take_shape(&self.mask.to_string_lossy().to_lowercase())?,
        };
        if shape.is_none() && !is_file {
            return Err(Failure::Usage(format!(
                "--mask {} is neither a file nor a shape; the shapes are linear, blinds, iris, \
                 diamond, clock, checker and clouds",
                self.mask.display()
            )));
        }
        let unused = [
            ("angle", options.angle.is_some()),
            ("center", options.center.is_some()),
            ("count", options.count.is_some()),
            ("seed", options.seed.is_some()),
        ];
        if let Some((flag, _)) = unused.into_iter().find(|&(_, is_given)| is_given) {
            return Err(Failure::Usage(format!(
                "--{flag} does not apply to --mask {}",
                self.mask.display()
            )));
        }

        let stage =
            |mask_size| Stage::set(&self.ends, mask_size, &self.output, &self.timing, settings);
        let (stage, mask) = match shape {
            Some(mask) => (stage(None)?, mask),
            None => {
                let file = ImageFile::open(&self.mask)?;
                let stage = stage(Some((file.width(), file.height())))?;
                let mask = file.fit_mask(stage.size.0, stage.size.1, settings.fit)?;
                (stage, mask)
            }
        };
        let wipe = veilfx::Wipe::new(mask).softness(self.softness)?.invert(self.invert);
        stage.play(wipe, |moment| self.timing.progress(moment))
    }
}
