use std::path::PathBuf;

use clap::Args;
use veilfx::io::{Animation, SceneFile};

use crate::args::{Moment, Output, Settings};
use crate::export::Export;
use crate::failure::Result;
use crate::input;

/// Light a picture with ambient light, lamps and shadows, from a TOML file
#[derive(Args)]
#[command(
    mut_args(Moment::hidden),
    after_help = r##"Example:
  veilfx scene cave.toml -o cave.png

where cave.toml is:
  version = 1
  base = "tan"             # an image or a colour
  size = [640, 360]
  ambient = "cave"

  [[lamp]]
  position = [200, 120]
  radius = 300
  color = "#ffd9a0"
  source_radius = 8        # soft shadows

  [[occluder]]
  polygon = [[260, 100], [300, 100], [300, 160], [260, 160]]"##
)]
pub struct Scene {
    /// The scene file
    #[arg(value_name = "FILE.toml")]
    file: PathBuf,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    _unchanging: Moment,
}

impl Scene {
    pub fn run(self, settings: Settings) -> Result {
        let file = SceneFile::open(&self.file)?;
        let size = input::size(settings.size, Some((file.width(), file.height())))?;
        let export = Export::start(&self.output, size, &Animation::new(0.0), settings.backend)?;
        let (scene, base) = file.fit(size.0, size.1, settings.fit)?;
        export.run(|_| scene.frame(&base))
    }
}
