//! What a file is, from its first bytes.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Png,
    Jpeg,
    Bmp,
    WebP,
    Tga,
    Gif,
    Tiff,
    Heic,
    Avif,
    JpegXl,
}

/// Formats that are not read: an offset, the bytes there, and what to call the file.
const OTHERS: &[(usize, &[u8], &str)] = &[
    (4, b"ftypcrx", "a camera raw (CR3) image"),
    (4, b"ftyp", "an MP4 or QuickTime video"),
    (0, b"\x1a\x45\xdf\xa3", "a WebM or Matroska video"),
    (8, b"AVI ", "an AVI video"),
    (0, b"YUV4MPEG2", "a Y4M video"),
    (4, b"jP  ", "a JPEG 2000 image"),
    (0, b"\xff\x4f\xff\x51", "a JPEG 2000 image"),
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
        let is_heif = has(4, b"ftypmif") || has(4, b"ftypmsf1");
        match head {
            [] => Err("empty"),
            [0x89, b'P', b'N', b'G', ..] => Ok(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Ok(Self::Jpeg),
            [b'G', b'I', b'F', b'8', ..] => Ok(Self::Gif),
            // The second header's length is a small number, which tells it from text.
            [b'B', b'M', ..] if head.len() < 18 || has(15, &[0; 3]) => Ok(Self::Bmp),
            _ if has(0, b"RIFF") && has(8, b"WEBP") => Ok(Self::WebP),
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Ok(Self::Tiff),
            _ if has(0, b"\xff\x0a") || has(4, b"JXL ") => Ok(Self::JpegXl),
            _ if has(4, b"ftypavi") || (is_heif && mentions(b"avif")) => Ok(Self::Avif),
            _ if has(4, b"ftyphe") || is_heif => Ok(Self::Heic),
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
            Self::Tiff => "TIFF",
            Self::Heic => "HEIC",
            Self::Avif => "AVIF",
            Self::JpegXl => "JPEG XL",
        }
    }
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
