use crate::Color;

/// Where a ray ends: at an opaque pixel, whose top bit is set, or at a numbered occluder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Hit(pub u32);

impl Hit {
    pub const NOTHING: Self = Self(0);
    /// At a probe that has no place to stand.
    pub const DARK: Self = Self(1);
    pub const FIRST_SOLID: u32 = 2;

    #[inline]
    pub fn pixel(color: Color) -> Option<Self> {
        (color.a >= 128).then(|| Self(u32::from_le_bytes(color.into())))
    }
}
