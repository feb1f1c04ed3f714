//! Definitions that Rust and WGSL share. Each is written once, in Rust, and put in front of the
//! shader as WGSL.

use std::fmt::Write;

use bytemuck::Pod;

/// The text of some files in `shaders/`.
macro_rules! shaders {
    ($($name:literal),*) => {
        concat!($(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders/", $name, ".wgsl"))),*)
    };
}
pub(crate) use shaders;

/// A number or a vector, as a field of a [`Shared`] struct.
pub(crate) trait Field: Pod {
    const TYPE: &str;
    const ALIGN: usize = size_of::<Self>().next_power_of_two();
}

macro_rules! fields {
    ($($rust:ty => $wgsl:literal),*) => {$(
        impl Field for $rust {
            const TYPE: &str = $wgsl;
        }
    )*};
}

fields! {
    f32 => "f32", [f32; 2] => "vec2f", [f32; 3] => "vec3f", [f32; 4] => "vec4f",
    i32 => "i32", [i32; 2] => "vec2i", [i32; 3] => "vec3i", [i32; 4] => "vec4i",
    u32 => "u32", [u32; 2] => "vec2u", [u32; 3] => "vec3u", [u32; 4] => "vec4u"
}

/// A struct with the same layout on both sides. [`shared!`] makes one.
pub(crate) trait Shared: Pod {
    const DEFINITION: Definition;
}

#[derive(Clone, Copy)]
pub(crate) struct Definition {
    pub name: &'static str,
    /// Each with its type, and the offset and size of its bytes.
    pub fields: &'static [(&'static str, &'static str, usize, usize)],
}

/// Defines a struct for both sides. It does not compile if WGSL would lay it out differently.
macro_rules! shared {
    ($($(#[$doc:meta])* $vis:vis struct $name:ident {
        $($(#[$field_doc:meta])* $field:ident: $type:ty,)*
    })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(C)]
        $vis struct $name {
            $($(#[$field_doc])* pub $field: $type,)*
        }

        impl $crate::gpu::wgsl::Shared for $name {
            const DEFINITION: $crate::gpu::wgsl::Definition = $crate::gpu::wgsl::Definition {
                name: stringify!($name),
                fields: &[$((
                    stringify!($field),
                    <$type as $crate::gpu::wgsl::Field>::TYPE,
                    std::mem::offset_of!($name, $field),
                    size_of::<$type>(),
                )),*],
            };
        }

        $(const _: () = assert!(
            std::mem::offset_of!($name, $field) % <$type as $crate::gpu::wgsl::Field>::ALIGN == 0
        );)*
    )*};
}
pub(crate) use shared;

impl Definition {
    pub fn write_struct(self, name: &str, wgsl: &mut String) {
        let fields: Vec<_> =
            self.fields.iter().map(|(name, ty, ..)| format!("{name}: {ty}")).collect();
        writeln!(wgsl, "struct {name} {{ {} }}", fields.join(", ")).ok();
    }

    /// The struct, and `load_Name(index)`, which makes one of the four-word texels that the
    /// shader's function `fetch` gives from `index` on.
    pub fn write_record(self, fetch: &str, wgsl: &mut String) {
        let Self { name, fields } = self;
        self.write_struct(name, wgsl);
        write!(wgsl, "fn load_{name}(index: u32) -> {name} {{ ").ok();
        for texel in 0..fields.last().map_or(0, |(_, _, offset, _)| offset / 16 + 1) {
            write!(wgsl, "let t{texel} = {fetch}(index + {texel}u); ").ok();
        }
        let values = fields.iter().map(|(_, ty, offset, size)| {
            format!("bitcast<{ty}>(t{}.{})", offset / 16, &"xyzw"[offset % 16 / 4..][..size / 4])
        });
        writeln!(wgsl, "return {name}({}); }}", values.collect::<Vec<_>>().join(", ")).ok();
    }
}

/// What a source or a target holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Flags(pub u32);

macro_rules! flags {
    ($($(#[$doc:meta])* $name:ident = $bit:literal,)*) => {
        impl Flags {
            $($(#[$doc])* pub const $name: Self = Self(1 << $bit);)*

            pub const WGSL: &str =
                concat!($("const ", stringify!($name), " = 1u << ", $bit, "u;\n"),*);
        }
    };
}

flags! {
    /// Without this, a source is a colour.
    TEXTURE = 0,
    STRETCHED = 1,
    LINEAR = 2,
    PREMULTIPLIED = 3,
    OPAQUE = 4,
    /// Finer than 8 bits, and perhaps above 255: not to be rounded.
    FINE = 5,
    /// The target's alpha is to be ignored.
    SOLID = 6,
    /// The target stores what is drawn as bytes, which the shader must round to itself.
    BYTES = 7,
}

impl Flags {
    pub const NONE: Self = Self(0);

    pub fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    pub fn has(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl std::ops::BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// A fragment pass's shader. The step that runs it names its inputs and options.
pub(crate) struct Program {
    /// Unique, and shown in graphics debuggers.
    pub name: &'static str,
    pub wgsl: &'static str,
    /// The function that takes a pixel, as a `vec2i`, and gives what is written there.
    pub shade: &'static str,
    /// The structs that it loads from lists of texels, by the function that fetches from each list.
    pub records: &'static [(&'static str, &'static [Definition])],
    /// The structs inside its uniforms.
    pub parts: &'static [Definition],
}

impl Program {
    pub const fn new(name: &'static str, shade: &'static str, wgsl: &'static str) -> Self {
        Self { name, wgsl, shade, records: &[], parts: &[] }
    }
}
