//! The catalogue has no reference, so it is held against what a native driver drew.

use veilfx::{Image, Shader};

use self::catalogue_frames::{SIZE, frames, is_alike};
use crate::host::{Host, draw};
use crate::page::{self, Outcome, ensure, say};

#[path = "../../../../tests/suite/effects/catalogue_frames.rs"]
mod catalogue_frames;

pub async fn matches_the_native_one(host: &Host) -> Outcome {
    let native = page::fetch("catalogue.rgba").await?;
    let mut native = native.chunks((SIZE.0 * SIZE.1 * 4) as usize);
    let (mut offscreen, mut outcomes) = (host.offscreen(), Vec::new());
    for shader in Shader::catalogue() {
        for frame in frames(&shader) {
            let bytes = native.next().ok_or("catalogue.rgba is too short")?;
            let expected = Image::from_bytes(SIZE.0, SIZE.1, bytes.to_vec())?;
            let drawn = draw(&mut offscreen, &frame, SIZE).await;
            let outcome = drawn.and_then(|drawn| Ok(is_alike(&expected, &drawn)?));
            outcomes.push(outcome.map_err(|fault| format!("{}: {fault}", shader.name()).into()));
        }
    }
    say(format_args!("drew {} frames of {} shaders", outcomes.len(), Shader::catalogue().len()));
    outcomes.push(ensure(native.next().is_none(), "catalogue.rgba is too long"));
    page::all(outcomes)
}
