//! The names of the pages, as the command line and a web address give them.

use std::fmt;

use veilfx::Shader;

use crate::Outcome;
use crate::effects::BUILT_IN;

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Route {
    #[default]
    Start,
    /// The gallery, with a built-in effect chosen.
    Effect(String),
    /// The gallery, with one of the catalogue's chosen.
    Catalogue(String),
    Scene,
    Light,
    Check,
}

impl Route {
    /// Reads `[PAGE [TRANSITION]]`.
    pub fn parse(words: impl IntoIterator<Item = impl AsRef<str>>) -> Outcome<Self> {
        let mut words = words.into_iter();
        let Some(page) = words.next() else { return Ok(Self::Start) };
        let (page, transition) = (page.as_ref(), words.next());
        let shader = Shader::named(transition.as_ref().map_or("cube", AsRef::as_ref))?;
        let mut all = vec![Self::Start];
        all.extend(BUILT_IN.map(|(name, _)| Self::Effect(name.into())));
        all.extend([Self::Catalogue(shader.name().into()), Self::Scene, Self::Light, Self::Check]);
        all.iter().find(|route| route.page() == page).cloned().ok_or_else(|| {
            let names: Vec<_> = all.iter().map(Self::page).collect();
            format!("PAGE is {page}, but must be one of {}", names.join(", ")).into()
        })
    }

    fn page(&self) -> &str {
        match self {
            Self::Start => "start",
            Self::Effect(name) => name,
            Self::Catalogue(_) => "catalogue",
            Self::Scene => "scene",
            Self::Light => "light",
            Self::Check => "check",
        }
    }
}

/// Its words, with a slash between them.
impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Catalogue(name) => write!(f, "{}/{name}", self.page()),
            _ => f.write_str(self.page()),
        }
    }
}
