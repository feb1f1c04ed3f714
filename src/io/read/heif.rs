//! The container of HEIC and AVIF. A converter decodes the pixels, but few pass on what the
//! colours mean, and none tells the size without decoding.

use image::metadata::Orientation;

use super::cicp::Cicp;
use super::decoded::{CUT_OFF, Colors, Header, Reason, field};

pub(super) struct Heif {
    /// Of the picture once it is cropped and turned, which is how converters give it.
    pub header: Header,
    /// It is not turned, mirrored or cropped.
    pub is_as_stored: bool,
    /// It is not a grid of tiles, and has no plane of alpha.
    pub is_one_piece: bool,
}

pub(super) fn parse(bytes: &[u8]) -> Result<Heif, Reason> {
    // Phones put more after the boxes, such as a motion photo's video.
    let whole = |name| find(bytes, name).ok_or(CUT_OFF);
    let meta = whole(b"meta")?.get(4..).unwrap_or_default();
    if find(meta, b"idat").is_none() {
        whole(b"mdat")?;
    }
    describe(meta).ok_or_else(|| "it is damaged: it describes no main picture".into())
}

fn describe(meta: &[u8]) -> Option<Heif> {
    let properties = find(meta, b"iprp")?;
    let all: Vec<_> = boxes(find(properties, b"ipco")?).collect();
    let mut primary = Fields(find(meta, b"pitm")?);
    let id_length = if primary.number(4)? >> 24 == 0 { 2 } else { 4 };
    let indices = associated(find(properties, b"ipma")?, primary.number(id_length)?)?;
    let own: Vec<_> = indices.iter().filter_map(|index| all.get(index.checked_sub(1)?)).collect();

    let number = |content, at| field(content, at).map(u32::from_be_bytes);
    let (_, extent) = own.iter().find(|(name, _)| name == b"ispe")?;
    let mut size = (number(extent, 4)?, number(extent, 8)?);
    let (mut is_as_stored, mut profile, mut code_points) = (true, None, None);
    for &&(name, content) in &own {
        match (&name, content) {
            (b"clap", _) => {
                let side = |at| number(content, at)?.checked_div(number(content, at + 4)?);
                (size, is_as_stored) = ((side(0)?, side(8)?), false);
            }
            (b"irot", [quarters]) if quarters & 3 != 0 => {
                is_as_stored = false;
                size = if quarters & 1 == 1 { (size.1, size.0) } else { size };
            }
            (b"imir", _) => is_as_stored = false,
            (b"colr", &[b'n', b'c', b'l', b'x', p0, p1, t0, t1, ..]) => {
                // The range is that of the YUV, which the converter has undone.
                code_points =
                    Cicp::new(u16::from_be_bytes([p0, p1]), u16::from_be_bytes([t0, t1]), true);
            }
            (b"colr", [b'p', b'r', b'o', b'f', icc @ ..] | [b'r', b'I', b'C', b'C', icc @ ..]) => {
                profile = Some(Colors::Icc(icc.to_vec()));
            }
            _ => {}
        }
    }
    let colors = profile.or(code_points.map(Colors::Cicp)).unwrap_or(Colors::Srgb);
    let is_coded = own.iter().any(|(name, _)| name == b"av1C" || name == b"hvcC");
    Some(Heif {
        header: Header { size, orientation: Orientation::NoTransforms, colors },
        is_as_stored,
        is_one_piece: is_coded && all.iter().all(|(name, _)| name != b"auxC"),
    })
}

/// The places, from 1, of an item's properties.
fn associated(table: &[u8], item: u32) -> Option<Vec<usize>> {
    let mut table = Fields(table);
    let version_and_flags = table.number(4)?;
    let id_length = if version_and_flags >> 24 == 0 { 2 } else { 4 };
    // The top bit of an index marks the property as essential.
    let (length, mask) = if version_and_flags & 1 == 0 { (1, 0x7f) } else { (2, 0x7fff) };
    for _ in 0..table.number(4)? {
        let (id, count) = (table.number(id_length)?, table.number(1)?);
        let indices = (0..count).map(|_| Some((table.number(length)? & mask) as usize));
        let indices: Vec<_> = indices.collect::<Option<_>>()?;
        if id == item {
            return Some(indices);
        }
    }
    None
}

struct Fields<'a>(&'a [u8]);

impl Fields<'_> {
    fn number(&mut self, length: usize) -> Option<u32> {
        let bytes = self.0.split_off(..length)?;
        Some(bytes.iter().fold(0, |number, &byte| number << 8 | u32::from(byte)))
    }
}

fn find<'a>(bytes: &'a [u8], wanted: &[u8; 4]) -> Option<&'a [u8]> {
    boxes(bytes).find(|(name, _)| name == wanted).map(|(_, content)| content)
}

/// The name and the content of each box that is whole.
fn boxes(mut rest: &[u8]) -> impl Iterator<Item = ([u8; 4], &[u8])> {
    std::iter::from_fn(move || {
        let (start, end) = match u32::from_be_bytes(field(rest, 0)?) {
            0 => (8, rest.len()),
            1 => (16, usize::try_from(u64::from_be_bytes(field(rest, 8)?)).ok()?),
            length => (8, length as usize),
        };
        let found = (field(rest, 4)?, rest.get(start..end)?);
        rest = &rest[end..];
        Some(found)
    })
}
