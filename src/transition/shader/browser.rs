//! naga accepts much WGSL that browsers refuse, such as `a && b || c`. So a browser gets a custom
//! shader as naga understands it, and not as it was written.

use naga::Module;
use naga::back::wgsl::{WriterFlags, write_string};
use naga::valid::ModuleInfo;

use super::calls;
use crate::{Error, Result};

/// A browser cannot see that a branch on `progress` or a parameter is the same for every pixel.
const HEAD: &str = "diagnostic(off, derivative_uniformity);\nvar<private> veil_either: bool;\n";

pub(super) fn rewritten(module: &Module, info: &ModuleInfo) -> Result<String> {
    let mut wgsl = write_string(module, info, WriterFlags::empty())
        .map_err(|error| Error::Shader { line: None, message: error.to_string() })?;
    // Browsers refuse ends that are equal or crossed, but only if both are constants.
    for function in ["clamp", "smoothstep"] {
        wgsl = calls::rewrite(&wgsl, function, &|arguments| {
            let mut arguments = arguments.to_vec();
            arguments[1] = format!("select({0}, {0}, veil_either)", arguments[1]);
            format!("{function}({})", arguments.join(", "))
        });
    }
    Ok(format!("{HEAD}{wgsl}"))
}
