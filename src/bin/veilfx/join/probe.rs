//! What `ffprobe` finds in a file. It reads every packet and decodes none, since a header's
//! duration may be missing, or may describe more than is there.

use std::collections::HashMap;
use std::io::{BufRead, BufReader};
use std::path::Path;

use super::tool::{self, Ending, Tool};
use crate::failure::Result;

const ENTRIES: &str = "packet=stream_index,pts_time,dts_time,duration_time,flags\
    :stream=index,codec_type,codec_name,width,height,sample_aspect_ratio,pix_fmt,color_range,\
    color_space,color_transfer,color_primaries,field_order,r_frame_rate,channels\
    :stream_disposition=attached_pic:stream_tags=alpha_mode:stream_side_data=rotation\
    :format=format_name,duration";

pub struct Probe {
    pub format: Facts,
    pub streams: Vec<Stream>,
    pub ending: Ending,
}

#[derive(Default)]
pub struct Stream {
    pub facts: Facts,
    pub packets: u64,
    /// The seconds, on the file's clock, at which the first packet starts and the last one ends.
    pub span: Option<(f64, f64)>,
    /// Where a packet without a time of its own would start.
    next: f64,
}

/// Keys and their values, without those that are not known.
#[derive(Default)]
pub struct Facts(HashMap<String, String>);

impl Facts {
    pub fn text(&self, key: &str) -> &str {
        self.0.get(key).map_or("", String::as_str)
    }

    /// A number, or a ratio such as `4:3` or `30000/1001`.
    pub fn number(&self, key: &str) -> Option<f64> {
        let text = self.text(key);
        let (above, below) = text.split_once(['/', ':']).unwrap_or((text, "1"));
        Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|n| n.is_finite())
    }

    fn of(line: &str) -> Self {
        let pairs = line.split('|').filter_map(|pair| pair.split_once('='));
        let known = pairs.filter(|(_, value)| !matches!(*value, "N/A" | "unknown" | "reserved"));
        // What stands before a key, such as `tag:`, differs between versions.
        let bare = |key: &str| key.rsplit(':').next().unwrap_or(key).to_lowercase();
        Self(known.map(|(key, value)| (bare(key), value.to_owned())).collect())
    }
}

impl Probe {
    pub fn of(path: &Path) -> Result<Self> {
        let options = format!("-print_format compact -show_entries {ENTRIES}");
        let mut tool = Tool::start(&mut tool::reading("ffprobe", &options, path))?;
        let (mut format, mut streams) = (Facts::default(), Vec::<Stream>::new());
        for line in BufReader::new(&mut tool.output).split(b'\n').map_while(std::io::Result::ok) {
            let line = String::from_utf8_lossy(&line);
            let facts = Facts::of(line.trim_end());
            let index = facts.text("stream_index").parse().or(facts.text("index").parse::<u16>());
            let stream = index.ok().map(usize::from).map(|index| {
                streams.resize_with(streams.len().max(index + 1), Stream::default);
                &mut streams[index]
            });
            match (line.split('|').next(), stream) {
                (Some("packet"), Some(stream)) => stream.count(&facts),
                (Some("stream"), Some(stream)) => stream.facts = facts,
                (Some("format"), _) => format = facts,
                _ => {}
            }
        }
        Ok(Self { format, streams, ending: tool.finish() })
    }

    /// The first stream of moving pictures, with its index. An album's cover is none.
    pub fn video(&self) -> Option<(usize, &Stream)> {
        self.of_kind("video").find(|(_, stream)| stream.facts.text("attached_pic") != "1")
    }

    /// The first stream of sound that ffmpeg knows, with its index.
    pub fn sound(&self) -> Option<(usize, &Stream)> {
        self.of_kind("audio").find(|(_, stream)| !stream.facts.text("codec_name").is_empty())
    }

    /// Whether it is a picture, a text or a list of other files, all of which ffmpeg would play.
    pub fn is_no_recording(&self) -> bool {
        let name = self.format.text("format_name");
        let others = ["", "image2", "ico", "tty", "bin", "xbin", "idf", "hls", "dash", "concat"];
        others.contains(&name) || name.ends_with("_pipe")
    }

    pub fn is_cut_off(&self) -> bool {
        let Ending { complaints, .. } = &self.ending;
        let spans = || self.streams.iter().filter_map(|stream| stream.span);
        let start = spans().map(|span| span.0).fold(0.0, f64::min);
        let end = spans().map(|span| span.1).fold(0.0, f64::max);
        let is_short = self.format.number("duration").is_some_and(|said| end - start < said - 0.25);
        let signs = ["partial file", "ended prematurely", "moov atom not found"];
        signs.iter().any(|sign| complaints.contains(sign)) || (is_short && !complaints.is_empty())
    }

    fn of_kind(&self, kind: &str) -> impl Iterator<Item = (usize, &Stream)> {
        let is_wanted = move |stream: &Stream| stream.facts.text("codec_type") == kind;
        self.streams.iter().enumerate().filter(move |(_, s)| s.packets > 0 && is_wanted(s))
    }
}

impl Stream {
    fn count(&mut self, packet: &Facts) {
        // A clip that was trimmed without encoding keeps packets that are never shown.
        if packet.text("flags").contains('D') {
            return;
        }
        let guess =
            || packet.number("dts_time").map_or(self.next, |decoded| decoded.max(self.next));
        let start = packet.number("pts_time").unwrap_or_else(guess);
        self.next = start + packet.number("duration_time").unwrap_or(0.0);
        let (first, last) = self.span.unwrap_or((start, self.next));
        self.span = Some((first.min(start), last.max(self.next)));
        self.packets += 1;
    }
}
