use bytemuck::{Pod, Zeroable};

/// An 8-bit sRGB colour with straight alpha, laid out as the bytes R, G, B, A.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C)]
pub struct Color {
    /// Red.
    pub r: u8,
    /// Green.
    pub g: u8,
    /// Blue.
    pub b: u8,
    /// Alpha: 0 is transparent and 255 is opaque.
    pub a: u8,
}

impl Color {
    /// Transparent black.
    pub const TRANSPARENT: Self = Self::rgba(0, 0, 0, 0);
    /// Opaque black.
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// `#ff0000`.
    pub const RED: Self = Self::rgb(255, 0, 0);
    /// `#00ff00`.
    pub const GREEN: Self = Self::rgb(0, 255, 0);
    /// `#0000ff`.
    pub const BLUE: Self = Self::rgb(0, 0, 255);
    /// `#ff00ff`, the colour that [`Blend::Trans`](crate::Blend::Trans) skips.
    pub const MAGENTA: Self = Self::rgb(255, 0, 255);

    /// An opaque colour.
    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b, a: 255 }
    }

    /// A colour with straight (not premultiplied) alpha.
    pub const fn rgba(r: u8, g: u8, b: u8, a: u8) -> Self {
        Self { r, g, b, a }
    }

    /// The same colour with another alpha.
    #[must_use]
    pub const fn with_alpha(self, a: u8) -> Self {
        Self { a, ..self }
    }

    /// Red, green and blue in linear light, from 0 to 1.
    pub(crate) fn to_linear(self) -> [f32; 3] {
        [self.r, self.g, self.b].map(linear_from_level)
    }

    /// The same, dimmed by the alpha: what a lamp's texture lets through.
    pub(crate) fn to_light(self) -> [f32; 3] {
        self.to_linear().map(|channel| channel * (f32::from(self.a) / 255.0))
    }
}

impl From<[u8; 4]> for Color {
    fn from([r, g, b, a]: [u8; 4]) -> Self {
        Self { r, g, b, a }
    }
}

impl From<Color> for [u8; 4] {
    fn from(color: Color) -> Self {
        [color.r, color.g, color.b, color.a]
    }
}

/// Writes `#rrggbbaa`.
impl std::fmt::Display for Color {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "#{:08x}", u32::from_be_bytes((*self).into()))
    }
}

/// How numbers stand for light: in a blend, or in a texture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Space {
    /// sRGB-encoded values, as in image files. Halfway from white to black is 128.
    #[default]
    Srgb,
    /// Values proportional to light. Halfway from white to black is 188 once encoded.
    Linear,
}

/// The linear light of an 8-bit sRGB level.
pub(crate) fn linear_from_level(level: u8) -> f32 {
    static TABLE: std::sync::LazyLock<[f32; 256]> = std::sync::LazyLock::new(|| {
        std::array::from_fn(|level| match level as f64 / 255.0 {
            encoded if encoded <= 0.04045 => (encoded / 12.92) as f32,
            encoded => libm::pow((encoded + 0.055) / 1.055, 2.4) as f32,
        })
    });
    TABLE[usize::from(level)]
}

/// The sRGB level of linear light, from 0 to 255 and not yet rounded.
pub(crate) fn level_from_linear(linear: f64) -> f64 {
    255.0
        * match linear.clamp(0.0, 1.0) {
            linear if linear <= 0.003_130_8 => linear * 12.92,
            linear => 1.055 * libm::pow(linear, 1.0 / 2.4) - 0.055,
        }
}
