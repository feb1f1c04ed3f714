//! What a file is, and whether all of it is there, from its bytes alone.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Png,
    Jpeg,
    Bmp,
    WebP,
    Tga,
    Gif,
}

/// Formats that are not read: an offset, the bytes there, and what to call the file.
const OTHERS: &[(usize, &[u8], &str)] = &[
    (4, b"ftypavi", "an AVIF image"),
    (4, b"ftyphe", "a HEIC image"),
    (4, b"ftypmif1", "a HEIF (HEIC or AVIF) image"),
    (4, b"ftypmsf1", "a HEIF (HEIC or AVIF) image"),
    (4, b"ftypcrx", "a camera raw (CR3) image"),
    (4, b"ftyp", "an MP4 or QuickTime video"),
    (0, b"\x1a\x45\xdf\xa3", "a WebM or Matroska video"),
    (8, b"AVI ", "an AVI video"),
    (0, b"YUV4MPEG2", "a Y4M video"),
    (0, b"\xff\x0a", "a JPEG XL image"),
    (4, b"JXL ", "a JPEG XL image"),
    (4, b"jP  ", "a JPEG 2000 image"),
    (0, b"\xff\x4f\xff\x51", "a JPEG 2000 image"),
    (0, b"II*\0", "a TIFF or camera raw image"),
    (0, b"MM\0*", "a TIFF or camera raw image"),
    (0, b"II+\0", "a TIFF image"),
    (0, b"MM\0+", "a TIFF image"),
    (0, b"IIRO", "a camera raw (ORF) image"),
    (0, b"IIU\0", "a camera raw (RW2) image"),
    (0, b"FUJIFILM", "a camera raw (RAF) image"),
    (0, b"8BPS", "a Photoshop (PSD) document"),
    (0, b"gimp xcf", "a GIMP (XCF) document"),
    (0, b"%PDF", "a PDF document"),
    (0, b"%!PS", "a PostScript (EPS) document"),
    (0, b"\x76\x2f\x31\x01", "an OpenEXR image"),
    (0, b"#?RADIANCE", "a Radiance HDR image"),
    (0, b"qoif", "a QOI image"),
    (0, b"DDS ", "a DDS texture"),
    (0, b"\xabKTX", "a KTX texture"),
    (0, b"icns", "an ICNS icon"),
    (0, b"\0\0\x01\0", "an ICO icon"),
    (0, b"PK\x03\x04", "a ZIP archive"),
    (0, b"version https://git-lfs", "a Git LFS pointer whose file has not been fetched"),
];

impl Format {
    /// The format of a file that starts with `head`, or else what to call the file.
    pub fn sniff(head: &[u8]) -> Result<Self, &'static str> {
        let has = |at: usize, magic: &[u8]| head.get(at..at + magic.len()) == Some(magic);
        let mentions = |word: &[u8]| head.windows(word.len()).any(|w| w.eq_ignore_ascii_case(word));
        match head {
            [] => Err("empty"),
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Ok(Self::Jpeg),
            [b'G', b'I', b'F', b'8', ..] => Ok(Self::Gif),
            // The second header's length is a small number, which tells it from text.
            [b'B', b'M', ..] if head.len() < 18 || has(15, &[0; 3]) => Ok(Self::Bmp),
            _ if has(0, b"RIFF") && has(8, b"WEBP") => Ok(Self::WebP),
            _ if is_tga(head) => Ok(Self::Tga),
            [b'P', b'1'..=b'7', b'\n' | b'\r' | b' ', ..] => {
                Err("a Netpbm (PPM, PGM or PBM) image")
            }
            _ => Err(match OTHERS.iter().find(|(at, magic, _)| has(*at, magic)) {
                Some((.., name)) => name,
                None if mentions(b"<html") || mentions(b"<!doctype html") => "an HTML page",
                None if mentions(b"<svg") => "an SVG drawing",
                None => "not an image",
            }),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Png => "PNG",
            Self::Jpeg => "JPEG",
            Self::Bmp => "BMP",
            Self::WebP => "WebP",
            Self::Tga => "TGA",
            Self::Gif => "GIF",
        }
    }

    pub fn codec(self) -> image::ImageFormat {
        match self {
            Self::Png => image::ImageFormat::Png,
            Self::Jpeg => image::ImageFormat::Jpeg,
            Self::Bmp => image::ImageFormat::Bmp,
            Self::WebP => image::ImageFormat::WebP,
            Self::Tga => image::ImageFormat::Tga,
            Self::Gif => image::ImageFormat::Gif,
        }
    }

    /// The size in the header, for the formats whose decoder or whose check for a cut would
    /// refuse a huge one without saying so.
    pub fn claimed_size(self, bytes: &[u8]) -> Option<(u32, u32)> {
        match self {
            Self::Png if bytes.get(12..16)? == b"IHDR" => {
                let side = |at| field(bytes, at).map(u32::from_be_bytes);
                side(16).zip(side(20))
            }
            Self::Bmp if *bytes.get(14)? >= 40 => {
                let side = |at| field(bytes, at).map(|s| i32::from_le_bytes(s).unsigned_abs());
                side(18).zip(side(22))
            }
            Self::Jpeg => JpegOutline::of(bytes).size,
            _ => None,
        }
    }

    /// Whether the file ends before its container does. Decoders would fill the rest with grey.
    pub fn is_cut_off(self, bytes: &[u8]) -> bool {
        match self {
            Self::Png => png_end(bytes).is_none(),
            Self::Jpeg => {
                let JpegOutline { size, complete } = JpegOutline::of(bytes);
                // Each 8x8 block takes a bit at the least.
                let least = size.map_or(0, |(width, height)| (width / 8) * (height / 8) / 8);
                !complete || bytes.len() < least as usize
            }
            Self::WebP => field(bytes, 4).is_none_or(|length| {
                u64::from(u32::from_le_bytes(length)) + 7 > bytes.len() as u64
            }),
            Self::Bmp | Self::Tga | Self::Gif => false,
        }
    }

    /// A 32-bit TGA that declares no alpha bits may hold alpha all the same, or only zeros.
    pub fn alpha_may_be_padding(self, bytes: &[u8]) -> bool {
        self == Self::Tga && bytes[17] & 0x0f == 0
    }
}

fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

/// TGA has no signature, so every field of its header must make sense.
fn is_tga(head: &[u8]) -> bool {
    let Some(&[_, has_map, kind, .., map_depth, _, _, _, _, w0, w1, h0, h1, depth, flags]) =
        head.first_chunk::<18>()
    else {
        return false;
    };
    let is_color = |depth| matches!(depth, 15 | 16 | 24 | 32);
    let depths_agree = match kind {
        1 | 9 => has_map == 1 && is_color(map_depth) && matches!(depth, 8 | 16),
        2 | 10 => has_map <= 1 && is_color(depth),
        3 | 11 => has_map <= 1 && matches!(depth, 8 | 16),
        _ => false,
    };
    depths_agree && w0 | w1 != 0 && h0 | h1 != 0 && flags & 0xc0 == 0
}

fn png_end(bytes: &[u8]) -> Option<usize> {
    let mut at = 8;
    loop {
        let length = u32::from_be_bytes(field(bytes, at)?) as usize;
        let is_last = field(bytes, at + 4)? == *b"IEND";
        at = (at + 12).checked_add(length).filter(|&end| end <= bytes.len())?;
        if is_last {
            return Some(at);
        }
    }
}

struct JpegOutline {
    size: Option<(u32, u32)>,
    /// The end marker is there. Phones put more after it, such as a motion photo's video.
    complete: bool,
}

impl JpegOutline {
    /// Steps over each segment, since a thumbnail inside one has markers of its own.
    fn of(bytes: &[u8]) -> Self {
        let number = |at| field(bytes, at).map(u16::from_be_bytes);
        let (mut at, mut size) = (2, None);
        while let Some(skipped) = bytes.get(at..).and_then(|b| b.iter().position(|&b| b == 0xff)) {
            at += skipped + 1;
            match bytes.get(at) {
                Some(0xd9) => return Self { size, complete: true },
                // Stuffing, padding and restart markers have no length.
                None | Some(0x00 | 0x01 | 0xd0..=0xd8 | 0xff) => {}
                Some(marker) => {
                    if matches!(marker, 0xc0..=0xc3) {
                        let sides = number(at + 6).zip(number(at + 4));
                        size = size.or(sides.map(|(width, height)| (width.into(), height.into())));
                    }
                    at += 1 + usize::from(number(at + 1).unwrap_or(2));
                }
            }
        }
        Self { size, complete: false }
    }
}
