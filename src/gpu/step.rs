//! One fragment pass, before it is known where it will be drawn.
//!
//! A step names what its shader sees: a function `name(pixel)` for each source, a binding for each
//! texture, a constant for each option, and its uniforms as `uniforms.effect`.

use std::borrow::Cow;
use std::ops::Range;

use super::memory::Lease;
use super::source::Input;
use super::wgpu::{TextureFormat, TextureSampleType};
use crate::gpu::wgsl::{Definition, Flags, Program, Shared, shaders, shared};
use crate::size::Size;

/// The room for them in `Uniforms`.
pub(super) const MOST_SOURCES: usize = 3;

type Name = &'static str;

#[derive(Clone)]
pub(super) struct Step {
    pub program: &'static Program,
    pub definition: Definition,
    pub effect: Vec<u8>,
    options: Vec<(Name, bool)>,
    numbers: Vec<(Name, u32)>,
    /// Each with whether the pipeline is specialised for its kind.
    pub sources: Vec<(Name, Input, bool)>,
    pub textures: Vec<(Name, Lease)>,
    /// The columns and rows to draw, if not all.
    pub bounds: Option<[Range<u32>; 2]>,
    pub opaque: bool,
}

shared! {
    /// For a pass with no uniforms of its own, since WGSL has no empty struct.
    pub(super) struct Nothing {
        unused: u32,
    }
}

static COPY: Program = Program::new("copy", "copied", shaders!("copy"));

impl Step {
    pub fn new<Effect: Shared>(program: &'static Program, effect: &Effect) -> Self {
        Self {
            program,
            definition: Effect::DEFINITION,
            effect: bytemuck::bytes_of(effect).to_vec(),
            options: Vec::new(),
            numbers: Vec::new(),
            sources: Vec::new(),
            textures: Vec::new(),
            bounds: None,
            opaque: true,
        }
    }

    pub fn copy(source: Input) -> Self {
        Self::new(&COPY, &Nothing::default()).source("picture", source)
    }

    /// Each set of options is a pipeline of its own.
    pub fn option(mut self, name: Name, is_on: bool) -> Self {
        self.options.push((name, is_on));
        self
    }

    /// A `u32` constant.
    pub fn number(mut self, name: Name, value: u32) -> Self {
        self.numbers.push((name, value));
        self
    }

    pub fn numbers(mut self, numbers: &[(Name, u32)]) -> Self {
        self.numbers.extend_from_slice(numbers);
        self
    }

    /// A picture that the result is made of, so that it is opaque only if this is.
    pub fn source(mut self, name: Name, source: Input) -> Self {
        self.opaque &= source.flags.has(Flags::OPAQUE);
        self.sources.push((name, source, true));
        self
    }

    /// The two ends of a transition, as `first` and `second`.
    pub fn between(self, [from, to]: [Input; 2]) -> Self {
        self.source("first", from).source("second", to)
    }

    /// A source whose kind the shader learns as it runs, so that one pipeline serves all kinds.
    /// It must have a texture, from [`Job::map`](super::job::Job::map).
    pub fn map(mut self, name: Name, source: Input) -> Self {
        self.sources.push((name, source, false));
        self
    }

    pub fn texture(mut self, name: Name, texture: Lease) -> Self {
        self.textures.push((name, texture));
        self
    }

    pub fn within(self, bounds: [Range<u32>; 2]) -> Self {
        Self { bounds: Some(bounds), ..self }
    }

    pub fn signature(&self, target: Size) -> Signature {
        let texel = |texture: &Lease| match texture.spec.layers {
            1 => Texel::of(texture.spec.format),
            _ => Texel::WholeInLayers,
        };
        let kind = |(name, source, is_fixed): &(Name, Input, bool)| {
            (*name, is_fixed.then(|| source.flags_on(target)))
        };
        Signature {
            program: self.program.name,
            options: self.options.clone(),
            numbers: self.numbers.clone(),
            sources: self.sources.iter().map(kind).collect(),
            textures: self.textures.iter().map(|(name, texture)| (*name, texel(texture))).collect(),
        }
    }
}

/// All of a step that its pipeline depends on.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Signature {
    program: Name,
    pub options: Vec<(Name, bool)>,
    pub numbers: Vec<(Name, u32)>,
    pub sources: Vec<(Name, Option<Flags>)>,
    textures: Vec<(Name, Texel)>,
}

impl Signature {
    /// The textures of group 1, in order.
    pub fn bindings(&self) -> impl Iterator<Item = (Cow<'static, str>, Texel)> {
        let sources = self.sources.iter();
        sources
            .filter(|(_, flags)| flags.is_none_or(|flags| flags.has(Flags::TEXTURE)))
            .map(|(name, _)| (format!("{name}_texture").into(), Texel::Float))
            .chain(self.textures.iter().map(|&(name, texel)| (name.into(), texel)))
    }
}

/// What a shader reads from a texture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Texel {
    Float,
    Whole,
    WholeInLayers,
}

impl Texel {
    pub fn of(format: TextureFormat) -> Self {
        match format.sample_type(None, None) {
            Some(TextureSampleType::Uint) => Self::Whole,
            _ => Self::Float,
        }
    }
}
