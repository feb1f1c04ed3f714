//! `veilfx join`, on clips that ffmpeg makes for each test.

mod clips;
mod inputs;
mod sound;
mod stills;

use veilfx::Image;

use super::Shell;
use crate::io::decoded;

impl Shell {
    /// Runs ffmpeg on a source of its own, such as `color=red:s=32x24:d=1`.
    #[track_caller]
    pub(super) fn record(&self, source: &str, rest: &str) {
        self.run(&format!("ffmpeg -v error -y -f lavfi -i {source} {rest}"));
    }

    /// Every frame of `veilfx join`, through numbered files.
    #[track_caller]
    fn joined(&self, line: &str) -> Vec<Image> {
        self.succeed(&format!("join {line} -o frame-%04d.bmp"));
        let names = self.names().into_iter().filter(|name| name.starts_with("frame-"));
        let take = |name: String| {
            let frame = decoded(self.path(&name));
            std::fs::remove_file(self.path(&name)).unwrap();
            frame
        };
        names.map(take).collect()
    }

    /// A video's frames as ffmpeg decodes them.
    fn watched(&self, name: &str, (width, height): (u32, u32)) -> Vec<Image> {
        let raw = "-sws_flags accurate_rnd+full_chroma_int -f rawvideo -pix_fmt rgba -";
        let bytes = self.run(&format!("ffmpeg -v error -i {name} {raw}"));
        let frames = bytes.chunks((width * height * 4) as usize);
        frames.map(|frame| Image::from_bytes(width, height, frame.to_vec()).unwrap()).collect()
    }
}
