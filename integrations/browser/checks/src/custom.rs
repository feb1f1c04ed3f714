//! WGSL that wgpu's own compiler accepts, and a browser's would refuse as it is written.

use veilfx::{Color, Image, Shader, Transition};

use crate::host::{Host, draw};
use crate::page::{self, Outcome, say, within};

#[path = "../../../../tests/suite/effects/lenient_wgsl.rs"]
mod lenient_wgsl;

pub async fn shaders_run(host: &Host) -> Outcome {
    let (mut offscreen, blue) = (host.offscreen(), Image::new(8, 8, Color::BLUE)?);
    let mut outcomes = Vec::new();
    for (name, source) in lenient_wgsl::sources() {
        let run = async {
            let frame =
                Transition::from(Shader::from_wgsl(&source)?).frame(Color::RED, &blue, 0.5)?;
            within(0, &blue, &draw(&mut offscreen, &frame, (8, 8)).await?, "it differs")
        };
        outcomes.push(run.await.map_err(|fault| format!("{name}: {fault}").into()));
    }
    say(format_args!("drew {} custom shaders", outcomes.len()));
    page::all(outcomes)
}
