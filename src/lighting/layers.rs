use crate::Result;
use crate::error::within;

/// A set of the 32 light layers. Each pixel is on one, which its
/// [surface map](field@crate::Scene::surface_map) gives; with no map, that is layer 0.
///
/// ```
/// use veilfx::{Layers, Occluder};
///
/// const SKY: u32 = 1;
/// let wall = Occluder::rectangle([40.0, 40.0], [8.0, 30.0]).layers(Layers::except([SKY])?);
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "reflect20", derive(bevy_reflect::Reflect))]
#[cfg_attr(feature = "reflect20", reflect(no_auto_register), type_path = "veilfx")]
pub struct Layers(u32);

impl Layers {
    /// Every layer, which is the default.
    pub const ALL: Self = Self(u32::MAX);

    /// Just these layers.
    ///
    /// # Errors
    /// One is above 31.
    pub fn only(layers: impl IntoIterator<Item = u32>) -> Result<Self> {
        let add = |Self(bits), layer| Ok(Self(bits | 1 << within("layer", layer, 0, 31)?));
        layers.into_iter().try_fold(Self(0), add)
    }

    /// All layers but these.
    ///
    /// # Errors
    /// One is above 31.
    pub fn except(layers: impl IntoIterator<Item = u32>) -> Result<Self> {
        Self::only(layers).map(|Self(bits)| Self(!bits))
    }

    /// The set in which bit n stands for layer n.
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// Bit n is set if layer n is in the set.
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// Whether `layer` is in the set.
    pub const fn contains(self, layer: u32) -> bool {
        layer < 32 && (self.0 >> layer) & 1 == 1
    }
}

impl Default for Layers {
    fn default() -> Self {
        Self::ALL
    }
}
