use std::ffi::OsString;

use clap::Args;
use veilfx::io::{self, Animation};

use crate::args::{Moment, Output, Settings};
use crate::export::Export;
use crate::failure::{Result, notice};
use crate::input::{self, Input};

/// Paint round glows over a picture
#[derive(Args)]
#[command(
    mut_args(Moment::hidden),
    after_help = "Example:
  veilfx light a.jpg -o glow.png --light 200,120,255,1,orange --light -20,300,400,2,#48f"
)]
pub struct Light {
    /// The picture: an image file or a CSS colour
    #[arg(value_hint = clap::ValueHint::FilePath)]
    base: OsString,
    #[command(flatten)]
    output: Output,
    /// A glow whose alpha is INTENSITY - distance * FADEOFF around the pixel X,Y. Repeat it for more
    #[arg(long, required = true, value_name = FORM, allow_hyphen_values = true, value_parser = light)]
    light: Vec<veilfx::Light>,
    #[command(flatten)]
    _unchanging: Moment,
}

const FORM: &str = "X,Y,INTENSITY,FADEOFF,COLOR";

fn light(text: &str) -> Result<veilfx::Light, Box<dyn std::error::Error + Send + Sync>> {
    // The colour may have commas of its own.
    let parts: Vec<_> = text.splitn(5, ',').map(str::trim).collect();
    let [x, y, intensity, fadeoff, color] = parts[..] else {
        return Err(format!("expected {FORM}, such as 200,120,255,1,orange").into());
    };
    let pixel = |name, text: &str| {
        text.parse().map_err(|_| format!("{name} is {text}, but must be a whole number"))
    };
    let number = |name, text: &str| {
        text.parse().map_err(|_| format!("{name} is {text}, but must be a number"))
    };
    let asked = (number("intensity", intensity)?, number("fadeoff", fadeoff)?);
    let light = veilfx::Light::new(asked.0, asked.1, io::parse_color(color)?)?;
    let light = light.at(pixel("X", x)?, pixel("Y", y)?);
    let kept = (light.intensity(), light.fadeoff());
    if kept != asked {
        notice(format_args!(
            "--light {text} is out of range, so it has intensity {} and fadeoff {}",
            kept.0, kept.1
        ));
    }
    Ok(light)
}

impl Light {
    pub fn run(self, settings: Settings) -> Result {
        let base = Input::open(&self.base)?.bars(self.output.ground.bars());
        let size = input::size(settings.size, base.size())?;
        let export = Export::start(&self.output, size, &Animation::new(0.0), settings.backend)?;
        let lit =
            self.light.iter().fold(base.fit(size, settings.fit)?, |base, light| light.frame(base));
        export.run(|_| Ok(lit.clone()))
    }
}
