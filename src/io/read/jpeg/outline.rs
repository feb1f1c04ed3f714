//! A JPEG's markers, without its pixels.

use image::metadata::Orientation;

use crate::io::read::decoded::field;

#[derive(Default)]
pub(super) struct Outline {
    pub size: Option<(u32, u32)>,
    /// From the first Exif segment that has one. Editors add a second without it.
    pub orientation: Option<Orientation>,
    /// Where the end marker is. Phones put more after it, such as a motion photo's video.
    pub end: Option<usize>,
    /// A sequential scan holds two channels, and not one or all.
    pub has_scan_of_two: bool,
    is_progressive: bool,
    is_arithmetic: bool,
    channels: Vec<Channel>,
}

struct Channel {
    id: u8,
    is_begun: bool,
    /// A bit for each of the 64 coefficients that a scan has given in full.
    finished: u64,
}

impl Outline {
    /// Steps over each segment, since a thumbnail inside one has markers of its own.
    pub fn of(bytes: &[u8]) -> Self {
        let (mut at, mut outline) = (2, Self::default());
        while let Some(skipped) = bytes.get(at..).and_then(|b| b.iter().position(|&b| b == 0xff)) {
            at += skipped + 1;
            match bytes.get(at) {
                Some(0xd9) => return Self { end: Some(at - 1), ..outline },
                // Stuffing, padding and restart markers have no length.
                None | Some(0x00 | 0x01 | 0xd0..=0xd8 | 0xff) => {}
                Some(&marker) => {
                    let length = field(bytes, at + 1).map_or(2, u16::from_be_bytes);
                    let end = at + 1 + usize::from(length);
                    outline.note(marker, bytes.get(at + 3..end).unwrap_or_default());
                    at = end;
                }
            }
        }
        outline
    }

    /// Whether scans are missing. A scan that stops halfway shows only to a decoder.
    pub fn lacks_scans(&self) -> bool {
        let all = |test: fn(&Channel) -> bool| self.channels.iter().all(test);
        match self.end {
            Some(_) => !all(|channel| channel.is_begun),
            // Arithmetic coding may leave out trailing zeros, so only the marker proves its end.
            None if self.is_arithmetic || self.size.is_none() => true,
            None => !all(|channel| channel.finished == u64::MAX),
        }
    }

    /// The fewest bytes that could hold the picture: Huffman coding takes a bit for each block.
    pub fn least_length(&self) -> usize {
        let size = self.size.filter(|_| !self.is_arithmetic);
        size.map_or(0, |(width, height)| ((width / 8) * (height / 8) / 8) as usize)
    }

    fn note(&mut self, marker: u8, segment: &[u8]) {
        match (marker, segment) {
            (0xc0..=0xc3 | 0xc9..=0xcb, &[_, h0, h1, w0, w1, _, ref channels @ ..])
                if self.size.is_none() =>
            {
                let side = |bytes| u32::from(u16::from_be_bytes(bytes));
                self.size = Some((side([w0, w1]), side([h0, h1])));
                (self.is_progressive, self.is_arithmetic) = (marker & 3 == 2, marker >= 0xc9);
                let channel = |&[id, ..]: &[u8; 3]| Channel { id, is_begun: false, finished: 0 };
                self.channels = channels.as_chunks().0.iter().take(4).map(channel).collect();
            }
            (0xda, &[_, ref members @ .., first, last, bits]) => {
                self.has_scan_of_two |= !self.is_progressive && members.len() == 4;
                let finished = match self.is_progressive {
                    false => u64::MAX,
                    true if bits & 0x0f != 0 => 0,
                    true => (u64::MAX << first.min(63)) & (u64::MAX >> (63 - last.min(63))),
                };
                for channel in &mut self.channels {
                    if members.iter().step_by(2).any(|&id| id == channel.id) {
                        channel.is_begun = true;
                        channel.finished |= finished;
                    }
                }
            }
            (0xe1, [b'E', b'x', b'i', b'f', 0, _, exif @ ..]) if self.orientation.is_none() => {
                self.orientation = Orientation::from_exif_chunk(exif);
            }
            _ => {}
        }
    }
}
