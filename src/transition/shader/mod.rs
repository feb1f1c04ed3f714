//! Transitions written in WGSL: the catalogue's and the user's.

#[cfg(feature = "catalogue")]
mod adapt;
mod aliasing;
#[cfg(target_family = "wasm")]
mod browser;
#[cfg(any(feature = "catalogue", target_family = "wasm"))]
mod calls;
#[cfg(feature = "catalogue")]
mod catalogue;
mod custom;
pub(crate) mod value;

use std::sync::Arc;

use self::value::Value;
use crate::cache::Identity;
use crate::{Image, Result, names};

/// A [`Transition`](crate::Transition) written in WGSL: your own, or one of the catalogue's.
/// It has no CPU twin, so only the GPU backend draws it, and GPUs may differ in its last bits.
///
/// ```
/// use veilfx::Shader;
///
/// let ripple = Shader::from_wgsl(
///     "var<private> waves: f32 = 20.0;
///
///      fn transition(uv: vec2f) -> vec4f {
///          let bend = vec2f(sin(uv.y * waves) * progress * (1.0 - progress) * 0.1, 0.0);
///          return mix(from_color(uv + bend), to_color(uv - bend), progress);
///      }",
/// )?
/// .param("waves", 35.0)?;
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Shader {
    pub(crate) program: Arc<Program>,
    /// One for each of the program's parameters.
    values: Arc<Vec<Value>>,
}

/// A fragment shader whose bindings are a uniform block, a sampler, the two sources and
/// then its textures, and whose input is a uv that starts at the bottom left.
pub(crate) struct Program {
    name: &'static str,
    credit: Option<String>,
    pub wgsl: String,
    pub entry_point: &'static str,
    pub identity: Identity,
    is_repeatable: bool,
    params: Vec<Param>,
    progress_offset: usize,
    ratio_offset: usize,
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name)
    }
}

/// Defines `veil_sample`, which both kinds of shader read their sources with.
const PICTURE: &str = include_str!("../../../shaders/transition/picture.wgsl");

/// The size of a shader's uniform block.
pub(crate) const UNIFORM_BYTES: usize = 1024;

/// One parameter of a [`Shader`].
#[derive(Clone, Debug)]
pub struct Param {
    name: String,
    default: Value,
    range: Option<(f32, f32)>,
    is_color: bool,
    /// In the uniform block. A texture has none.
    offset: Option<usize>,
}

impl Param {
    /// The name that [`Shader::param`] takes.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The default value, which also shows the type.
    pub fn default_value(&self) -> &Value {
        &self.default
    }

    /// The lowest and highest values that the author suggests, such as for a slider.
    pub fn range(&self) -> Option<(f32, f32)> {
        self.range
    }

    /// Whether the author marks this vector as a colour.
    pub fn is_color(&self) -> bool {
        self.is_color
    }
}

impl Shader {
    /// Your own transition, from WGSL that defines `fn transition(uv: vec2f) -> vec4f`.
    ///
    /// `uv` runs from (0, 0) at the top left to (1, 1). The source can use `from_color(uv)`,
    /// `to_color(uv)`, `progress` and `ratio` (width over height). Colours are sRGB-encoded, with
    /// straight alpha, and a transparent pixel reads as all zeros. Each `var<private>` with an
    /// initial value is a parameter, if it is an `f32`, an `i32`, a vector of either, or a `bool`.
    ///
    /// # Errors
    /// [`Error::Shader`](crate::Error::Shader), with the line in `source`.
    pub fn from_wgsl(source: &str) -> Result<Self> {
        Ok(Self::with_defaults(Arc::new(custom::compile(source)?)))
    }

    /// Sets a parameter. A whole number serves for a float, and a [`Color`](crate::Color) for a
    /// vector of three or four.
    ///
    /// # Errors
    /// There is no such parameter, or the value is of another type, NaN or infinite.
    pub fn param(mut self, name: &str, value: impl Into<Value>) -> Result<Self> {
        let known = self.params().iter().enumerate().map(|(index, param)| (param.name(), index));
        let index = names::find("parameter", name, known)?;
        let param = &self.params()[index];
        let value = value.into().converted_like(&param.default, &param.name)?;
        Arc::make_mut(&mut self.values)[index] = value;
        Ok(self)
    }

    /// The parameters that it takes.
    pub fn params(&self) -> &[Param] {
        &self.program.params
    }

    /// Its name in the catalogue, or `custom`.
    pub fn name(&self) -> &str {
        self.program.name
    }

    /// The author and licence of a transition from the catalogue.
    pub fn credit(&self) -> Option<&str> {
        self.program.credit.as_deref()
    }

    /// Whether every driver draws the same picture, but for the last bits. It is false for a
    /// shader that makes noise from those bits, as by hashing with `sin`: slices of
    /// such a transition join only if one machine renders them all.
    ///
    /// For your own WGSL it is false if that has the usual form, `fract(sin(x) * 43758.5)`.
    pub fn is_repeatable(&self) -> bool {
        self.program.is_repeatable
    }

    fn with_defaults(program: Arc<Program>) -> Self {
        let values = program.params.iter().map(|param| param.default.clone()).collect();
        Self { program, values: Arc::new(values) }
    }

    pub(crate) fn uniforms(&self, progress: f32, ratio: f32) -> [u8; UNIFORM_BYTES] {
        let mut block = [0; UNIFORM_BYTES];
        Value::Float(progress).write(&mut block[self.program.progress_offset..]);
        Value::Float(ratio).write(&mut block[self.program.ratio_offset..]);
        for (param, value) in self.params().iter().zip(self.values.iter()) {
            if let Some(offset) = param.offset {
                value.write(&mut block[offset..]);
            }
        }
        block
    }

    /// The extra textures, in the order of their bindings. `None` stands for the default.
    pub(crate) fn textures(&self) -> impl Iterator<Item = Option<&Image>> {
        self.values.iter().filter_map(|value| match value {
            Value::Texture(image) => Some(image.as_ref()),
            _ => None,
        })
    }
}
