//! The public types that hold nothing of wgpu's.

/// What a texture's alpha channel means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alpha {
    /// Colour and alpha are independent, as in an [`Image`](crate::Image).
    #[default]
    Straight,
    /// The colour is already multiplied by the alpha.
    Premultiplied,
    /// Nothing. A source's alpha is ignored, which is also the fastest. A target gets the picture
    /// flattened onto black.
    Opaque,
}

/// Counts of a [`Renderer`](super::Renderer)'s costly work since it was made. None of them grows while an effect
/// just runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Pipelines compiled.
    pub pipelines_created: u64,
    /// Textures created.
    pub textures_created: u64,
    /// Images, mask images and sets of lamp textures sent to the GPU.
    pub images_uploaded: u64,
    /// Times that a classic light's falloff was rendered.
    pub falloffs_rendered: u64,
    /// Times that a wipe's mask was rendered into a texture: a clock, clouds or a stretched image.
    pub masks_rendered: u64,
}
