//! Checks a user's WGSL and wraps it into a whole shader.

use std::fmt::Write;

use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{
    AddressSpace, Arena, BinaryOperator, Expression, Handle, Literal, MathFunction, Module, Span,
};

use super::value::Value;
use super::{PICTURE, Param, Program, UNIFORM_BYTES, aliasing};
use crate::cache::Identity;
use crate::{Error, Result};

const WRAPPER: &str = include_str!("../../../shaders/transition/custom.wgsl");
const ASSIGNMENTS: &str = "// The parameters are assigned here.";
/// Progress and ratio take the first slot of the uniform block, and each parameter one more.
const SLOT: usize = 16;

pub(super) fn compile(source: &str) -> Result<Program> {
    let source = source.trim_start_matches('\u{feff}');
    // The user's text comes first, so that its line numbers hold.
    let (module, _) = check(source, &format!("{source}\n{WRAPPER}{PICTURE}"))?;
    let params = parameters(source, &module)?;
    let mut assignments = String::new();
    for (slot, param) in params.iter().enumerate() {
        let (floats, ints) = (param.default.floats().len(), param.default.ints().len());
        let value = match (floats, ints) {
            (0, 0) => format!("veil.params[{slot}].x != 0"),
            (0, _) => format!("veil.params[{slot}].{}", &"xyzw"[..ints]),
            _ => format!("veil_floats({slot}).{}", &"xyzw"[..floats]),
        };
        let _infallible = write!(assignments, "{} = {value}; ", param.name);
    }
    let wgsl = format!("{source}\n{}{PICTURE}", WRAPPER.replace(ASSIGNMENTS, &assignments));
    let _whole = check(source, &wgsl)?;
    #[cfg(target_family = "wasm")]
    let wgsl = super::browser::rewritten(&_whole.0, &_whole.1)?;
    Ok(Program {
        name: "custom",
        credit: None,
        wgsl,
        entry_point: "veil_main",
        identity: Identity::default(),
        is_repeatable: !hashes_with_sin(&module),
        params,
        progress_offset: 0,
        ratio_offset: 4,
    })
}

fn check(source: &str, wgsl: &str) -> Result<(Module, ModuleInfo)> {
    let module = naga::front::wgsl::parse_str(wgsl).map_err(|error| {
        // An error in the wrapper may only echo one in the user's text, such as a missing brace.
        let alone = naga::front::wgsl::parse_str(source).err();
        let unfinished = alone.filter(|alone| alone.message().starts_with("expected"));
        let error = unfinished.unwrap_or(error);
        fault(source, error.labels().map(|(span, _)| span), error.message().to_owned())
    })?;
    let info = Validator::new(ValidationFlags::all(), Capabilities::empty())
        .validate(&module)
        .map_err(|error| {
            let causes =
                std::iter::successors(Some(error.as_inner() as &dyn std::error::Error), |e| {
                    e.source()
                });
            let message = causes.map(ToString::to_string).collect::<Vec<_>>().join(": ");
            // naga numbers expressions and types as `[3]`, which means nothing to the user.
            let is_number = |word: &&str| word.trim_start_matches("Some(").starts_with('[');
            let message =
                message.split(' ').filter(|word| !is_number(word)).collect::<Vec<_>>().join(" ");
            // The innermost span comes last.
            let spans: Vec<_> = error.spans().map(|(span, _)| *span).collect();
            fault(source, spans.into_iter().rev(), message)
        })?;
    if let Some((handle, _)) = module.overrides.iter().next() {
        let message =
            "overrides cannot be set; for a parameter, write `var<private> name = value;`";
        return Err(fault(source, [module.overrides.get_span(handle)], message.to_owned()));
    }
    if let Some(call) = aliasing::find(&module) {
        let message = "a call must not reach one variable in two ways if it writes to it";
        return Err(fault(source, [call], message.to_owned()));
    }
    Ok((module, info))
}

/// Whether it takes the fraction of a sine or cosine that a large number has scaled.
pub(super) fn hashes_with_sin(module: &Module) -> bool {
    module.functions.iter().any(|(_, function)| has_sin_hash(&function.expressions))
}

fn has_sin_hash(expressions: &Arena<Expression>) -> bool {
    let is_wave = |handle| {
        matches!(
            expressions[handle],
            Expression::Math { fun: MathFunction::Sin | MathFunction::Cos, .. }
        )
    };
    // A number that is not written out may be large.
    let is_small = |handle| matches!(expressions[handle], Expression::Literal(Literal::F32(number)) if number.abs() < 100.0);
    expressions.iter().any(|(_, expression)| {
        let &Expression::Math { fun: MathFunction::Fract, arg, .. } = expression else {
            return false;
        };
        let Expression::Binary { op: BinaryOperator::Multiply, left, right } = expressions[arg]
        else {
            return false;
        };
        (is_wave(left) && !is_small(right)) || (is_wave(right) && !is_small(left))
    })
}

/// The error at the first of `spans` that lies in the user's text.
fn fault(source: &str, spans: impl IntoIterator<Item = Span>, message: String) -> Error {
    let start = spans.into_iter().find_map(|span| start_in(source, span));
    match start.map(|start| source[..start.min(source.trim_end().len())].matches('\n').count() + 1)
    {
        Some(line) => Error::Shader { line: Some(line as u32), message },
        None => Error::Shader {
            line: None,
            message: format!(
                "the source must define `fn transition(uv: vec2f) -> vec4f` ({message})"
            ),
        },
    }
}

fn start_in(source: &str, span: Span) -> Option<usize> {
    span.to_range().map(|range| range.start).filter(|&start| start <= source.len())
}

fn parameters(source: &str, module: &Module) -> Result<Vec<Param>> {
    let mut params = Vec::new();
    for (handle, variable) in module.global_variables.iter() {
        let span = module.global_variables.get_span(handle);
        if start_in(source, span).is_none() {
            continue;
        }
        if variable.space != AddressSpace::Private {
            return Err(fault(source, [span], "a transition cannot declare bindings".to_owned()));
        }
        let is_plain = matches!(
            module.types[variable.ty].inner,
            naga::TypeInner::Scalar(_) | naga::TypeInner::Vector { .. }
        );
        let default = variable.init.filter(|_| is_plain).and_then(|init| value(module, init));
        if let (Some(name), Some(default)) = (variable.name.clone(), default) {
            let offset = SLOT * (params.len() + 1);
            if offset == UNIFORM_BYTES {
                return Err(fault(
                    source,
                    [span],
                    format!("there are more than {} parameters", params.len()),
                ));
            }
            params.push(Param {
                name,
                default,
                range: None,
                is_color: false,
                offset: Some(offset),
            });
        }
    }
    Ok(params)
}

fn value(module: &Module, expression: Handle<Expression>) -> Option<Value> {
    let literals = literals(module, expression)?;
    let (mut floats, mut ints) = (Vec::new(), Vec::new());
    for &literal in &literals {
        match literal {
            Literal::Bool(on) if literals.len() == 1 => return Some(on.into()),
            Literal::F32(number) => floats.push(number),
            Literal::I32(number) => ints.push(number),
            _ => return None,
        }
    }
    Value::from_floats(&floats).or(Value::from_ints(&ints))
}

/// The scalars of a constant expression, in order.
fn literals(module: &Module, expression: Handle<Expression>) -> Option<Vec<Literal>> {
    match &module.global_expressions[expression] {
        Expression::Literal(literal) => Some(vec![*literal]),
        Expression::Constant(constant) => literals(module, module.constants[*constant].init),
        Expression::Splat { size, value } => Some(literals(module, *value)?.repeat(*size as usize)),
        Expression::Compose { components, .. } => {
            let parts = components.iter().map(|&part| literals(module, part));
            Some(parts.collect::<Option<Vec<_>>>()?.concat())
        }
        Expression::ZeroValue(ty) => {
            let (size, scalar) = module.types[*ty].inner.vector_size_and_scalar()?;
            Some(vec![Literal::zero(scalar)?; size.map_or(1, |size| size as usize)])
        }
        _ => None,
    }
}
