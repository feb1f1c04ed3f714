//! The chain of ffmpeg's filters that brings a clip to the film's rate, size and colours.

use std::process::Command;
use std::sync::OnceLock;

use veilfx::Color;
use veilfx::io::{Fit, YuvMatrix};

use super::clip::{Clip, Colors};
use super::plan::Rate;
use super::tool::Tool;

/// What every piece is brought to.
#[derive(Clone, Copy)]
pub struct Shape {
    pub size: (u32, u32),
    pub fit: Fit,
    pub bars: Color,
    pub rate: Rate,
    /// The matrix of the YUV that the output takes as it is.
    pub yuv: Option<YuvMatrix>,
}

pub struct Chain {
    pub filters: String,
    /// It gives 4:2:0 in this matrix, or else RGBA.
    pub yuv: Option<YuvMatrix>,
}

const EXACT: &str = "flags=bicubic+accurate_rnd+full_chroma_int";

impl Chain {
    /// `skip` is the count of the film's frames to leave out at the clip's start.
    pub fn new(clip: &Clip, shape: Shape, skip: u32) -> Self {
        let (Shape { size: (width, height), rate, bars, .. }, colors) = (shape, &clip.colors);
        // How much of the clip's width and height the film's shape would cover, or the reverse.
        let wider = f64::from(clip.size.0) * f64::from(height)
            / (f64::from(clip.size.1) * f64::from(width));
        let (across, down) = ((1.0 / wider).min(1.0), wider.min(1.0));
        let even = |side: u32, share: f64| match share {
            1.0 => side,
            _ => ((f64::from(side) * share / 2.0).round() as u32 * 2).max(2).min(side),
        };
        let inner = match shape.fit {
            Fit::Contain => (even(width, down), even(height, across)),
            _ => shape.size,
        };
        let is_mapped = colors.need_mapping() && can_map_colors();
        let yuv = shape.yuv.filter(|&matrix| {
            let name = if matrix == YuvMatrix::Bt709 { "bt709" } else { "bt601" };
            let has_plain_bars = inner == shape.size || bars == Color::BLACK;
            colors.matrix == Some(name) && !colors.has_alpha && !is_mapped && has_plain_bars
        });

        let mut filters = Vec::new();
        if clip.is_interlaced {
            filters.push("yadif=mode=send_field:deint=interlaced".to_owned());
        }
        filters.push(format!("fps={rate}:start_time=0"));
        if skip > 0 {
            filters.push(format!("trim=start_frame={skip},setpts=PTS-STARTPTS,fps={rate}"));
        }
        if shape.fit == Fit::Cover && wider != 1.0 {
            filters.push(format!("crop='max(2,round(iw*{across}))':'max(2,round(ih*{down}))'"));
        }
        filters.push(scale(inner, colors, yuv.is_some(), is_mapped));
        if inner != shape.size {
            let (left, top) = ((width - inner.0) / 2, (height - inner.1) / 2);
            filters.push(format!("pad={width}:{height}:{left}:{top}:{bars}"));
        }
        Self { filters: filters.join(","), yuv }
    }
}

fn scale((width, height): (u32, u32), colors: &Colors, to_yuv: bool, is_mapped: bool) -> String {
    let scale = format!("scale={width}:{height}");
    let range = if colors.is_full_range { "pc" } else { "tv" };
    let matrix = colors.matrix.unwrap_or("auto");
    let to_rgb = format!("{scale}:{EXACT}:in_range={range}:in_color_matrix={matrix}");
    if to_yuv && colors.pixels == "yuv420p" && !colors.is_full_range {
        // With no more said, a frame of the right size is not even copied.
        format!("{scale},format=yuv420p")
    } else if to_yuv {
        format!("{scale}:{EXACT}:in_range={range}:out_range=tv,format=yuv420p")
    } else if is_mapped {
        // Paper white is 203 cd/m², and light up to half of that stays as it is, as in a photo.
        let (transfer, tones) = match colors.hdr_transfer {
            Some(transfer) => (transfer, "tonemap=mobius:param=0.5:desat=0:peak=4.93,"),
            None => ("iec61966-2-1", ""),
        };
        let primaries = colors.wide_primaries.unwrap_or("bt2020");
        format!(
            "{to_rgb},format=gbrp16le,\
             setparams=range=pc:colorspace=gbr:color_primaries={primaries}:color_trc={transfer},\
             zscale=t=linear:p=bt709:npl=203,format=gbrpf32le,{tones}\
             zscale=t=iec61966-2-1,format=gbrp,format=rgba"
        )
    } else {
        format!("{to_rgb},format=rgba")
    }
}

/// Whether this ffmpeg has `zscale`, which converts HDR and wide colours.
pub fn can_map_colors() -> bool {
    static ANSWER: OnceLock<bool> = OnceLock::new();
    *ANSWER.get_or_init(|| {
        let list = Tool::start(Command::new("ffmpeg").args(["-hide_banner", "-filters"]));
        let list = list.ok().and_then(|mut tool| std::io::read_to_string(&mut tool.output).ok());
        list.is_some_and(|list| list.contains(" zscale "))
    })
}
