//! The lighting components. Lengths are in world units, and follow the entity's scale.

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
pub(crate) use builders;

pub(crate) mod camera;
pub(crate) mod lights;
pub(crate) mod occluder;
pub(crate) mod surface;
