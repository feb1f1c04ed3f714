//! What each format's decoder hands over.

use image::metadata::Orientation;
use image::{DynamicImage, RgbaImage};

use super::cicp::Cicp;

/// What a file says of its picture.
pub(super) struct Header {
    /// Before orientation.
    pub size: (u32, u32),
    pub orientation: Orientation,
    pub colors: Colors,
}

/// What the numbers of a picture mean.
pub(super) enum Colors {
    Srgb,
    Icc(Vec<u8>),
    Cicp(Cicp),
}

impl Colors {
    pub fn icc(profile: Option<Vec<u8>>) -> Self {
        profile.map_or(Self::Srgb, Self::Icc)
    }
}

pub(super) enum Pixels {
    Light(DynamicImage),
    /// Cyan, magenta, yellow and black, where 0 is none.
    Inks(RgbaImage),
}

/// Why a file cannot be decoded, in words for the user.
pub(super) type Reason = String;

pub(super) const CUT_OFF: &str = "the file is cut off";

pub(super) fn field<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}
