//! One value, as Rust, a scene file and the command line each write it.

use std::fmt::Debug;

use veilfx::{Color, Cone};

#[derive(Clone)]
pub struct Literal {
    pub rust: String,
    pub toml: String,
    pub shell: String,
}

impl Literal {
    pub fn new(rust: String, toml: String, shell: String) -> Self {
        Self { rust, toml, shell }
    }

    /// Rust takes radians, and the others degrees.
    pub fn angle(radians: f32) -> Self {
        let whole = radians.to_degrees().round();
        match whole.to_radians() == radians {
            true => Self { rust: format!("{whole}_f32.to_radians()"), ..whole.into() },
            false => Self { rust: format!("{radians:?}"), ..radians.to_degrees().into() },
        }
    }

    /// A variant of the enum `kind`.
    pub fn choice(kind: &str, variant: impl Debug) -> Self {
        let word = format!("{variant:?}").to_lowercase();
        Self::new(format!("{kind}::{variant:?}"), format!("{word:?}"), word)
    }
}

macro_rules! plain {
    ($($kind:ty),*) => {
        $(impl From<$kind> for Literal {
            fn from(value: $kind) -> Self {
                Self::new(format!("{value:?}"), format!("{value:?}"), value.to_string())
            }
        })*
    };
}

plain!(bool, u8, i32, u32, u64, f32, f64);

impl<T: Into<Self>, const N: usize> From<[T; N]> for Literal {
    fn from(items: [T; N]) -> Self {
        let items = items.map(Into::<Self>::into);
        let join = |part: fn(&Self) -> &str, gap| items.each_ref().map(part).join(gap);
        let [rust, toml] = [join(|it| &it.rust, ", "), join(|it| &it.toml, ", ")];
        Self::new(format!("[{rust}]"), format!("[{toml}]"), join(|it| &it.shell, ","))
    }
}

/// Without its alpha, which no control changes.
impl From<Color> for Literal {
    fn from(Color { r, g, b, .. }: Color) -> Self {
        let hex = format!("#{r:02x}{g:02x}{b:02x}");
        Self::new(format!("Color::rgb({r}, {g}, {b})"), format!("{hex:?}"), hex)
    }
}

impl From<Cone> for Literal {
    fn from(cone: Cone) -> Self {
        let [inner, outer] = [cone.inner, cone.outer].map(Self::angle);
        Self { rust: format!("Cone::new({}, {})", inner.rust, outer.rust), ..[inner, outer].into() }
    }
}

/// Named values. A builder method, a key and a flag all have the same name.
#[derive(Default)]
pub struct Settings(Vec<Setting>);

struct Setting {
    name: &'static str,
    value: Literal,
    can_fail: bool,
}

impl Settings {
    pub fn with(mut self, name: &'static str, value: impl Into<Literal>) -> Self {
        self.0.push(Setting { name, value: value.into(), can_fail: false });
        self
    }

    /// For a builder method that returns a `Result`.
    pub fn checked(mut self, name: &'static str, value: impl Into<Literal>) -> Self {
        self.0.push(Setting { name, value: value.into(), can_fail: true });
        self
    }

    pub fn some(self, name: &'static str, value: Option<impl Into<Literal>>) -> Self {
        value.into_iter().fold(self, |settings, value| settings.with(name, value))
    }

    /// Leaves the value out if it is the default.
    pub fn unless<T: Into<Literal>>(self, name: &'static str, value: T, default: T) -> Self {
        let value = value.into();
        self.some(name, (value.rust != default.into().rust).then_some(value))
    }

    /// Each on a line of its own.
    pub fn calls(&self) -> String {
        self.each(|Setting { name, value, can_fail }| {
            format!("\n    .{name}({}){}", value.rust, if *can_fail { "?" } else { "" })
        })
    }

    pub fn assignments(&self, owner: &str) -> String {
        self.each(|Setting { name, value, .. }| format!("{owner}.{name} = {};\n", value.rust))
    }

    pub fn keys(&self) -> String {
        self.each(|Setting { name, value, .. }| format!("{name} = {}\n", value.toml))
    }

    pub fn flags(&self) -> String {
        self.each(|Setting { name, value, .. }| match (name.replace('_', "-"), &*value.shell) {
            (_, "false") => String::new(),
            (flag, "true") => format!(" --{flag}"),
            (flag, text) => format!(" --{flag} {text}"),
        })
    }

    fn each(&self, write: impl Fn(&Setting) -> String) -> String {
        self.0.iter().map(write).collect()
    }
}
