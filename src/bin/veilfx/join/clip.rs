//! A clip as a player would show it, and a recording's sound.

use std::path::{Path, PathBuf};

use super::probe::{Facts, Probe, Stream};
use crate::failure::{Failure, Result};

pub struct Clip {
    pub path: PathBuf,
    pub stream: usize,
    /// With its rotation and the shape of its pixels applied.
    pub size: (u32, u32),
    pub fps: f64,
    /// When its first picture shows, on the file's clock.
    pub start: f64,
    pub seconds: f64,
    pub is_interlaced: bool,
    pub colors: Colors,
    /// The decoder to ask for, where ffmpeg's own would drop the alpha.
    pub decoder: Option<&'static str>,
    pub sound: Option<Sound>,
}

/// In ffmpeg's words.
pub struct Colors {
    pub pixels: String,
    /// `None` for RGB.
    pub matrix: Option<&'static str>,
    pub is_full_range: bool,
    pub has_alpha: bool,
    /// Only if they are wider than an ordinary screen's.
    pub wide_primaries: Option<&'static str>,
    pub hdr_transfer: Option<&'static str>,
}

#[derive(Clone)]
pub struct Sound {
    pub path: PathBuf,
    pub stream: usize,
    pub is_mono: bool,
    /// The time on the file's clock that counts as 0. Music has none, and plays over and over.
    pub start: Option<f64>,
}

impl Clip {
    /// `None` if the file is not a recording at all.
    pub fn open(path: &Path) -> Result<Option<Self>> {
        let probe = Probe::of(path)?;
        if probe.is_cut_off() {
            return Err(unreadable(path, "the file is cut off"));
        } else if probe.is_no_recording() {
            return Ok(None);
        }
        let Some((index, stream @ Stream { facts, span: Some((start, end)), .. })) = probe.video()
        else {
            let hint = if probe.sound().is_some() { "; --music takes sound alone" } else { "" };
            return Err(unreadable(path, &format!("it has no pictures{hint}")));
        };
        let size = shown_size(facts).filter(|_| !facts.text("pix_fmt").is_empty());
        let size = size.ok_or_else(|| unreadable(path, "ffmpeg cannot decode its pictures"))?;
        let fps = usual_rate(facts.number("r_frame_rate"), stream.packets as f64 / (end - start));
        let decoder = match (facts.text("alpha_mode"), facts.text("codec_name")) {
            ("1", "vp8") => Some("libvpx"),
            ("1", "vp9") => Some("libvpx-vp9"),
            _ => None,
        };
        let mut colors = Colors::of(facts, &probe.format);
        colors.has_alpha |= decoder.is_some();
        Ok(Some(Self {
            path: path.to_owned(),
            stream: index,
            size,
            fps,
            start: *start,
            seconds: end - start,
            is_interlaced: matches!(facts.text("field_order"), "tt" | "bb" | "tb" | "bt"),
            colors,
            decoder,
            sound: Sound::of(path, &probe, Some(*start)),
        }))
    }
}

impl Sound {
    pub fn music(path: &Path) -> Result<Self> {
        let refuse = |reason: &dyn std::fmt::Display| {
            Failure::failed(format_args!("cannot read {} as music: {reason}", path.display()))
        };
        if !path.metadata().map_err(|error| refuse(&error))?.is_file() {
            return Err(refuse(&"it is not a file"));
        }
        let probe = Probe::of(path)?;
        let sound = Self::of(path, &probe, None).filter(|_| !probe.is_no_recording());
        sound.ok_or_else(|| refuse(&"it has no sound"))
    }

    fn of(path: &Path, probe: &Probe, start: Option<f64>) -> Option<Self> {
        let (stream, Stream { facts, .. }) = probe.sound()?;
        Some(Self { path: path.to_owned(), stream, is_mono: facts.text("channels") == "1", start })
    }
}

pub fn unreadable(path: &Path, reason: &str) -> Failure {
    Failure::failed(format_args!("cannot read {} as a clip: {reason}", path.display()))
}

fn shown_size(facts: &Facts) -> Option<(u32, u32)> {
    let positive = |key| facts.number(key).filter(|&number| number > 0.0);
    let width = positive("width")? * positive("sample_aspect_ratio").unwrap_or(1.0);
    // A width that the pixels' shape has made odd would cost a padded column.
    let is_stretched = Some(width) != positive("width");
    let width = if is_stretched { (width / 2.0).round().max(1.0) * 2.0 } else { width };
    let (width, height) = (width as u32, positive("height")? as u32);
    let is_on_its_side = facts.number("rotation").is_some_and(|turn| turn.abs() % 180.0 == 90.0);
    Some(if is_on_its_side { (height, width) } else { (width, height) })
}

/// The rate to play a clip at. If it varies, the declared one may be a clock's, such as 600, and
/// if the clip is interlaced it may count fields.
fn usual_rate(declared: Option<f64>, mean: f64) -> f64 {
    let is_near = |a: f64, b: f64| (a / b - 1.0).abs() < 0.1;
    match declared.filter(|rate| (0.01..=1000.0).contains(rate)) {
        Some(rate) if is_near(rate, mean) => rate,
        Some(rate) if rate > 49.0 && (rate / mean - 2.0).abs() < 0.01 => rate / 2.0,
        Some(rate) if rate <= 60.0 => rate,
        _ => {
            let usual = [24.0, 25.0, 30.0, 50.0, 60.0];
            let off = |rate: &f64| (rate - mean.min(60.0)).abs();
            usual.into_iter().min_by(|a, b| off(a).total_cmp(&off(b))).unwrap_or(30.0)
        }
    }
}

impl Colors {
    fn of(facts: &Facts, format: &Facts) -> Self {
        let pixels = facts.text("pix_fmt");
        let mentions = |words: &[&str]| words.iter().any(|word| pixels.contains(word));
        let side = |key| facts.number(key).unwrap_or(0.0);
        let matrix = match facts.text("color_space") {
            _ if mentions(&["rgb", "bgr", "gbr", "pal8"]) => None,
            "bt709" => Some("bt709"),
            "bt2020nc" | "bt2020c" => Some("bt2020"),
            "smpte240m" => Some("smpte240m"),
            "fcc" => Some("fcc"),
            // Players guess by the size. Y4M has no place for a tag, and its readers do not guess.
            "" if format.text("format_name") != "yuv4mpegpipe"
                && (side("width") >= 1280.0 || side("height") > 576.0) =>
            {
                Some("bt709")
            }
            _ => Some("bt601"),
        };
        let among = |key, names: &[&'static str]| {
            names.iter().copied().find(|&name| name == facts.text(key))
        };
        Self {
            pixels: pixels.to_owned(),
            matrix,
            is_full_range: match facts.text("color_range") {
                "" => matrix.is_none() || mentions(&["yuvj", "gray"]),
                range => range == "pc",
            },
            has_alpha: mentions(&["yuva", "rgba", "bgra", "argb", "abgr", "gbrap", "ya", "pal8"]),
            wide_primaries: among("color_primaries", &["bt2020", "smpte431", "smpte432"]),
            hdr_transfer: among("color_transfer", &["smpte2084", "arib-std-b67"]),
        }
    }

    pub fn need_mapping(&self) -> bool {
        self.wide_primaries.or(self.hdr_transfer).is_some()
    }
}

#[cfg(test)]
mod tests {
    use super::usual_rate;

    #[test]
    fn a_clocks_rate_and_a_count_of_fields_are_not_taken_for_the_frame_rate() {
        assert_eq!(usual_rate(Some(120.0), 119.0), 120.0);
        assert_eq!(usual_rate(Some(600.0), 29.3), 30.0);
        assert_eq!(usual_rate(Some(50.0), 25.0), 25.0);
        assert_eq!(usual_rate(Some(60.0), 7.0), 60.0);
        assert_eq!(usual_rate(None, 24.2), 24.0);
    }
}
