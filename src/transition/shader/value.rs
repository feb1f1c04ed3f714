use crate::error::finite;
use crate::{Color, Error, Image, Result};

/// The value of a [`Shader`](crate::Shader)'s parameter. Each kind converts from its Rust type.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// A switch.
    Bool(bool),
    /// A whole number.
    Int(i32),
    /// Two whole numbers.
    IVec2([i32; 2]),
    /// Three whole numbers.
    IVec3([i32; 3]),
    /// Four whole numbers.
    IVec4([i32; 4]),
    /// A number.
    Float(f32),
    /// Two numbers.
    Vec2([f32; 2]),
    /// Three numbers.
    Vec3([f32; 3]),
    /// Four numbers.
    Vec4([f32; 4]),
    /// A colour, for a vector of three or four numbers from 0 to 1.
    Color(Color),
    /// An extra image. `None` is the default, cloudy noise.
    Texture(Option<Image>),
}

macro_rules! conversions {
    ($($variant:ident($rust:ty)),*) => {
        $(impl From<$rust> for Value {
            fn from(value: $rust) -> Self {
                Self::$variant(value.into())
            }
        })*
    };
}

conversions!(Bool(bool), Int(i32), IVec2([i32; 2]), IVec3([i32; 3]), IVec4([i32; 4]));
conversions!(
    Float(f32),
    Vec2([f32; 2]),
    Vec3([f32; 3]),
    Vec4([f32; 4]),
    Color(Color),
    Texture(Image)
);

impl Value {
    /// This value in the type of `model`, which the parameter `name` has.
    pub(super) fn converted_like(self, model: &Self, name: &str) -> Result<Self> {
        let floats =
            |ints: &[i32]| Self::from_floats(&ints.iter().map(|&n| n as f32).collect::<Vec<_>>());
        let converted = match (&self, model) {
            (&Self::Color(color), Self::Vec3(_) | Self::Vec4(_)) => {
                let channels = <[u8; 4]>::from(color).map(|level| f32::from(level) / 255.0);
                Self::from_floats(&channels[..model.floats().len()])
            }
            _ if !self.ints().is_empty() && !model.floats().is_empty() => floats(self.ints()),
            _ => Some(self.clone()),
        };
        let converted = converted
            .filter(|value| std::mem::discriminant(value) == std::mem::discriminant(model))
            .ok_or_else(|| Error::invalid(name, &self, model.kind()))?;
        for &number in converted.floats() {
            finite(name, number)?;
        }
        Ok(converted)
    }

    pub(super) fn from_floats(numbers: &[f32]) -> Option<Self> {
        match *numbers {
            [x] => Some(x.into()),
            [x, y] => Some([x, y].into()),
            [x, y, z] => Some([x, y, z].into()),
            [x, y, z, w] => Some([x, y, z, w].into()),
            _ => None,
        }
    }

    pub(super) fn from_ints(numbers: &[i32]) -> Option<Self> {
        match *numbers {
            [x] => Some(x.into()),
            [x, y] => Some([x, y].into()),
            [x, y, z] => Some([x, y, z].into()),
            [x, y, z, w] => Some([x, y, z, w].into()),
            _ => None,
        }
    }

    pub(super) fn floats(&self) -> &[f32] {
        match self {
            Self::Float(number) => std::slice::from_ref(number),
            Self::Vec2(numbers) => numbers,
            Self::Vec3(numbers) => numbers,
            Self::Vec4(numbers) => numbers,
            _ => &[],
        }
    }

    pub(super) fn ints(&self) -> &[i32] {
        match self {
            Self::Int(number) => std::slice::from_ref(number),
            Self::IVec2(numbers) => numbers,
            Self::IVec3(numbers) => numbers,
            Self::IVec4(numbers) => numbers,
            _ => &[],
        }
    }

    /// Writes it at the start of `block`, where a switch is an `i32`.
    pub(super) fn write(&self, block: &mut [u8]) {
        let bytes: &[u8] = match self {
            &Self::Bool(on) => &i32::from(on).to_ne_bytes(),
            _ if self.ints().is_empty() => bytemuck::cast_slice(self.floats()),
            _ => bytemuck::cast_slice(self.ints()),
        };
        block[..bytes.len()].copy_from_slice(bytes);
    }

    fn kind(&self) -> &'static str {
        match self {
            Self::Bool(_) => "true or false",
            Self::Int(_) => "a whole number",
            Self::IVec2(_) => "two whole numbers",
            Self::IVec3(_) => "three whole numbers",
            Self::IVec4(_) => "four whole numbers",
            Self::Float(_) => "a number",
            Self::Vec2(_) => "two numbers",
            Self::Vec3(_) => "three numbers or a colour",
            Self::Vec4(_) | Self::Color(_) => "four numbers or a colour",
            Self::Texture(_) => "an image",
        }
    }
}

/// Writes a vector's numbers with commas between them.
impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Bool(on) => on.fmt(f),
            Self::Color(color) => color.fmt(f),
            Self::Texture(Some(_)) => f.write_str("an image"),
            Self::Texture(None) => f.write_str("clouds"),
            _ => {
                let floats = self.floats().iter().map(f32::to_string);
                let numbers: Vec<_> =
                    floats.chain(self.ints().iter().map(i32::to_string)).collect();
                f.write_str(&numbers.join(","))
            }
        }
    }
}
