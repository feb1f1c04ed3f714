//! One piece while it is on screen.

use std::ops::Range;

use veilfx::io::{ImageFile, YuvMatrix};
use veilfx::{Color, Frame, Image, MAX_SIDE};

use super::clip::{Clip, unreadable};
use super::filters::{Chain, Shape};
use super::piece::Piece;
use super::tool::{self, Ending, Tool};
use super::yuv;
use crate::failure::{Result, notice};

/// A container may round its times to milliseconds. Without this lead, a frame that falls halfway
/// between two of the film's would go now to one and now to the other.
const LEAD_SECONDS: f64 = 0.001;

/// A photo has this many pixels for each that its closest view shows. Near one to one, fine detail
/// would flicker between sharp and soft as it crosses the pixels.
const SPARE_DETAIL: f32 = 1.25;

pub enum Reel<'a> {
    Still(Frame),
    Zooming { photo: Image, zoom: f32, slot: Range<u32> },
    Clip(Box<Decoding<'a>>),
}

impl<'a> Reel<'a> {
    /// `first` is the first of the film's frames that will be asked of it.
    pub fn load(
        piece: &'a Piece,
        slot: Range<u32>,
        first: u32,
        shape: Shape,
        zoom: f32,
    ) -> Result<Self> {
        Ok(match piece {
            Piece::Color(color) => Self::Still((*color).into()),
            Piece::Photo { path, .. } => {
                let (width, height) = photo_size(shape.size, zoom);
                let photo =
                    ImageFile::open(path)?.bars(shape.bars).fit(width, height, shape.fit)?;
                match zoom {
                    1.0 => Self::Still(photo.into()),
                    _ => Self::Zooming { photo, zoom, slot },
                }
            }
            Piece::Clip(clip) => Self::Clip(Box::new(Decoding::start(clip, slot, first, shape)?)),
        })
    }

    /// The picture for one of the film's frames. They must be asked for in order.
    pub fn frame(&mut self, frame: u32) -> Result<Frame> {
        match self {
            Self::Still(still) => Ok(still.clone()),
            Self::Zooming { photo, zoom, slot } => {
                let time = f64::from(frame - slot.start) / (slot.len() - 1).max(1) as f64;
                // Equal ratios look like an even speed. Below 1, it starts close and moves out.
                let now = libm::pow((*zoom).into(), if *zoom < 1.0 { time - 1.0 } else { time });
                Ok(Frame::from(&*photo).zoom(now as f32, [0.5, 0.5])?)
            }
            Self::Clip(decoding) => {
                decoding.advance_to(frame)?;
                if let Some(matrix) = decoding.yuv {
                    yuv::to_rgba(&decoding.planes, matrix, &mut decoding.image);
                }
                Ok(Frame::from(&decoding.image))
            }
        }
    }

    /// The same as YUV that the output takes, if the piece comes in that form.
    pub fn planes(&mut self, frame: u32) -> Result<Option<&[u8]>> {
        match self {
            Self::Clip(decoding) if decoding.yuv.is_some() => {
                decoding.advance_to(frame).map(|()| Some(&decoding.planes[..]))
            }
            _ => Ok(None),
        }
    }
}

fn photo_size((width, height): (u32, u32), zoom: f32) -> (u32, u32) {
    let finest = if zoom == 1.0 { 1.0 } else { zoom.max(1.0 / zoom) * SPARE_DETAIL };
    let (short, long) = (width.min(height), width.max(height));
    // The short side is rounded first, which keeps the shape best.
    let grown = ((short as f32 * finest).round() as u32).min(short * MAX_SIDE / long);
    let scaled = |side: u32| (side * grown + short / 2) / short;
    (scaled(width), scaled(height))
}

pub struct Decoding<'a> {
    clip: &'a Clip,
    /// Until the clip ends.
    ffmpeg: Option<Tool>,
    /// The film's frames that have been read, and the end of the clip's.
    read: Range<u32>,
    end: u32,
    /// If there is one, frames come into `planes`, and otherwise into `image`.
    yuv: Option<YuvMatrix>,
    planes: Vec<u8>,
    image: Image,
}

impl<'a> Decoding<'a> {
    fn start(clip: &'a Clip, slot: Range<u32>, first: u32, shape: Shape) -> Result<Self> {
        let Chain { filters, yuv } = Chain::new(clip, shape, first - slot.start);
        let decoder = clip.decoder.map(|name| format!("-c:v {name}")).unwrap_or_default();
        // If the clip's size changes midway, new filters would start their clock again.
        let options = format!(
            "-nostdin -copyts -itsoffset {:.6} -reinit_filter 0 {decoder}",
            LEAD_SECONDS - clip.start
        );
        let mut command = tool::reading("ffmpeg", &options, &clip.path);
        command.args(["-map", &format!("0:{}", clip.stream), "-vf", &filters]);
        command.args(["-frames:v", &(slot.end - first).to_string(), "-f", "rawvideo", "pipe:1"]);
        let (width, height) = shape.size;
        let image = Image::new(width, height, Color::TRANSPARENT)?;
        let planes = vec![0; yuv.map_or(0, |_| image.pixels().len() * 3 / 2)];
        let ffmpeg = Some(Tool::start(&mut command)?);
        Ok(Self { clip, ffmpeg, read: first..first, end: slot.end, yuv, planes, image })
    }

    /// A clip that ends sooner than its packets promised rests on its last picture.
    fn advance_to(&mut self, frame: u32) -> Result {
        while let Some(ffmpeg) = self.ffmpeg.as_mut().filter(|_| self.read.end <= frame) {
            let buffer = match self.yuv {
                Some(_) => &mut self.planes[..],
                None => bytemuck::cast_slice_mut(self.image.pixels_mut()),
            };
            let is_whole = ffmpeg.fill(buffer) == buffer.len();
            self.read.end += u32::from(is_whole);
            if let Some(ffmpeg) = self.ffmpeg.take_if(|_| !is_whole || self.read.end == self.end) {
                self.judge(ffmpeg.finish())?;
            }
        }
        Ok(())
    }

    fn judge(&self, Ending { succeeded, complaints }: Ending) -> Result {
        let path = &self.clip.path;
        if self.read.is_empty() || (!succeeded && self.read.end < self.end) {
            let said = if complaints.is_empty() { "nothing" } else { &complaints };
            return Err(unreadable(path, &format!("ffmpeg could not decode it, and said: {said}")));
        } else if !complaints.is_empty() {
            notice(format_args!("{} may be damaged; ffmpeg said: {complaints}", path.display()));
        }
        Ok(())
    }
}
