//! Setting and checking the public fields of a scene's parts.

use crate::error::finite;
use crate::{Error, Result};

#[inline]
pub(super) fn finite_point(name: &str, [x, y]: [f32; 2]) -> Result<()> {
    finite(name, x)?;
    finite(name, y).map(drop)
}

/// Puts `place`, such as `lamps[3]`, before the name of the field at fault.
pub(super) fn locate(mut error: Error, place: impl std::fmt::Display) -> Error {
    if let Error::InvalidParameter { name, .. } = &mut error {
        *name = format!("{place}.{name}");
    }
    error
}

/// Builder methods that set the public field of the same name.
macro_rules! builders {
    ($($field:ident: $value:ty),* $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $field(self, $field: $value) -> Self {
            Self { $field: $field.into(), ..self }
        }
    )*};
}
pub(super) use builders;
