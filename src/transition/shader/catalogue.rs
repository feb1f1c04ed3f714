//! The gl-transitions collection, from the crate of that name.

use std::sync::{Arc, LazyLock};

use super::adapt::adapted;
use super::value::Value;
use super::{Param, Program, Shader, UNIFORM_BYTES};
use crate::cache::Identity;
use crate::{Result, names};

/// Made once, so that a renderer compiles each transition once however often it is looked up.
static PROGRAMS: LazyLock<Vec<Arc<Program>>> =
    LazyLock::new(|| gl_transitions::all().iter().filter_map(program).map(Arc::new).collect());

/// These hash with the last bits of `sin`, or of a long product, which differ between drivers.
const UNREPEATABLE: &[&str] = &[
    "BlockDissolve",
    "BurnThrough",
    "CrossZoom",
    "Crosshatch",
    "DoomMelt",
    "FilmBurn",
    "GlitchDisplace",
    "GlitchFlicker",
    "GridFlip",
    "LuminanceMelt",
    "Mosaic",
    "NoiseDissolve",
    "PerlinDissolve",
    "RandomSquares",
    "Shatter",
    "StaticFade",
    "StaticWipe",
    "StripDatamoshGlitch",
    "TangentMotionBlur",
    "TvLostSignal",
    "TvStatic",
    "WhipPan",
    "Wind",
];

impl Shader {
    /// A transition from the [gl-transitions](https://gl-transitions.com) collection, with its
    /// default parameters. Letter case and hyphens do not matter. Needs the feature `catalogue`.
    ///
    /// ```
    /// let cube = veilfx::Shader::named("cube")?.param("reflection", 0.2)?;
    /// # Ok::<(), veilfx::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is none of that name. The error suggests the nearest.
    pub fn named(name: &str) -> Result<Self> {
        let program = names::find(
            "transition",
            name,
            PROGRAMS.iter().map(|program| (program.name, program)),
        )?;
        Ok(Self::with_defaults(program.clone()))
    }

    /// Every transition of the collection, in order of name. Needs the feature `catalogue`.
    pub fn catalogue() -> impl ExactSizeIterator<Item = Self> {
        PROGRAMS.iter().cloned().map(Self::with_defaults)
    }
}

fn program(transition: &'static gl_transitions::Transition) -> Option<Program> {
    let layout = transition.uniform_layout().filter(|layout| layout.size <= UNIFORM_BYTES)?;
    let offset = |name: &str| {
        layout.fields.iter().find(|field| field.name == name).map(|field| field.offset)
    };
    let numbers = transition.params().iter().map(|param| {
        Some(Param {
            name: param.name.to_owned(),
            default: value(param.default)?,
            range: param.min.zip(param.max),
            is_color: param.color,
            offset: offset(param.name),
        })
    });
    let textures = transition.textures().iter().map(|&name| {
        let default = Value::Texture(None);
        Some(Param { name: name.to_owned(), default, range: None, is_color: false, offset: None })
    });
    Some(Program {
        name: transition.name(),
        credit: Some(format!("{} ({})", transition.author(), transition.license())),
        wgsl: adapted(transition.name(), transition.wgsl()?),
        entry_point: "main",
        identity: Identity::default(),
        is_repeatable: !UNREPEATABLE.contains(&transition.name()),
        params: numbers.chain(textures).collect::<Option<_>>()?,
        progress_offset: offset("progress")?,
        ratio_offset: offset("ratio")?,
    })
}

fn value(value: gl_transitions::Value) -> Option<Value> {
    use gl_transitions::Value as Theirs;
    Some(match value {
        Theirs::Bool(value) => value.into(),
        Theirs::Int(value) => value.into(),
        Theirs::IVec2(value) => value.into(),
        Theirs::IVec3(value) => value.into(),
        Theirs::IVec4(value) => value.into(),
        Theirs::Float(value) => value.into(),
        Theirs::Vec2(value) => value.into(),
        Theirs::Vec3(value) => value.into(),
        Theirs::Vec4(value) => value.into(),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::transition::shader::custom::hashes_with_sin;

    /// A native driver minds neither, so no picture would show these.
    #[test]
    fn each_shader_has_a_block_that_webgl2_takes_and_is_listed_if_it_hashes() {
        for shader in Shader::catalogue() {
            let module = naga::front::wgsl::parse_str(&shader.program.wgsl).unwrap();
            let mut variables = module.global_variables.iter().map(|(_, variable)| variable);
            let block = variables.find(|it| it.space == naga::AddressSpace::Uniform).unwrap();
            assert_eq!(
                module.types[block.ty].inner.size(module.to_ctx()) % 16,
                0,
                "{}",
                shader.name()
            );
            let hashes = hashes_with_sin(&module) || shader.name() == "GlitchFlicker";
            assert_eq!(shader.is_repeatable(), !hashes, "{}", shader.name());
        }
    }
}
