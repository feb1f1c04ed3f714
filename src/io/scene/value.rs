//! Typed reading of TOML, where every error knows its key and its line.

use std::fmt::Display;
use std::path::PathBuf;

use toml::Spanned;
use toml::de::{DeTable, DeValue};
use unicode_normalization::UnicodeNormalization;

use super::text::Text;
use crate::io::{Error, Result};
use crate::names;

/// The keys that stand before any table, and the tables themselves.
pub(super) const TOP_KEYS: &[&str] = &[
    "version",
    "base",
    "size",
    "ambient",
    "combine",
    "dither",
    "bands",
    "cell_size",
    "normal_map",
    "green_down",
    "antialias",
    "emission",
    "emission_strength",
    "surface_map",
    "lean",
    "camera",
    "sight",
    "indirect",
    "sun",
    "lamp",
    "occluder",
];

#[derive(Clone, Copy)]
pub(super) struct Table<'a> {
    text: &'a Text,
    /// What to call it in a message.
    name: &'a str,
    /// Where it starts, unless it is the whole file.
    offset: Option<usize>,
    entries: &'a DeTable<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    text: &'a Text,
    key: &'a str,
    value: &'a Spanned<DeValue<'a>>,
}

pub(super) fn parse(text: &Text) -> Result<DeTable<'_>> {
    DeTable::parse(&text.toml).map(Spanned::into_inner).map_err(|error| {
        let offset = error.span().map(|span| span.start);
        let line = offset.and_then(|at| text.toml.lines().nth(text.line(at) as usize - 1));
        let place = line.map(|line| format!(", in `{}`", excerpt(line))).unwrap_or_default();
        text.error(offset, format_args!("{}{place}", error.message()))
    })
}

fn excerpt(text: &str) -> String {
    let line = text.trim().lines().next().unwrap_or_default();
    let start: String =
        line.chars().take(60).map(|c| if c.is_control() { '?' } else { c }).collect();
    if start.len() < text.trim().len() { start + "..." } else { start }
}

impl<'a> Table<'a> {
    pub fn root(text: &'a Text, entries: &'a DeTable<'a>) -> Self {
        Self { text, name: "scene", offset: None, entries }
    }

    /// Refuses the first key that is not `known`.
    pub fn allow(self, known: &[&str]) -> Result<Self> {
        let unknown = self.entries.keys().filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(self) };
        let name = key.get_ref().as_ref();
        let likeness =
            |known: &&str| strsim::normalized_damerau_levenshtein(&name.to_lowercase(), known);
        let hint = match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
            _ if self.offset.is_some() && TOP_KEYS.contains(&name) => {
                "it belongs at the top of the file, before the first table".to_owned()
            }
            Some(nearest) if likeness(nearest) >= 0.6 => format!("did you mean {nearest}?"),
            _ => format!("the keys are {}", known.join(", ")),
        };
        let message = format_args!("unknown key \"{name}\" in the {}; {hint}", self.name);
        Err(self.text.error(Some(key.span().start), message))
    }

    pub fn get(self, key: &'a str) -> Option<Value<'a>> {
        self.entries.get(key).map(|value| Value { text: self.text, key, value })
    }

    pub fn require(self, key: &'a str) -> Result<Value<'a>> {
        self.get(key)
            .ok_or_else(|| self.error(format_args!("the {} needs the key {key}", self.name)))
    }

    /// Reads `key` into `field`, which keeps its default if there is no such key.
    pub fn set<T>(
        self,
        key: &'a str,
        field: &mut T,
        read: impl FnOnce(Value<'a>) -> Result<T>,
    ) -> Result<()> {
        if let Some(value) = self.get(key) {
            *field = read(value)?;
        }
        Ok(())
    }

    /// The tables under `[[key]]`.
    pub fn tables(self, key: &'a str) -> Result<Vec<Self>> {
        self.get(key).map_or(Ok(Vec::new()), |value| value.one_or_more(Value::table))
    }

    pub fn error(self, message: impl Display) -> Error {
        self.text.error(self.offset, message)
    }
}

impl<'a> Value<'a> {
    pub fn line(self) -> u32 {
        self.text.line(self.value.span().start)
    }

    pub fn error(self, message: impl Display) -> Error {
        self.text.error(Some(self.value.span().start), format_args!("{}: {message}", self.key))
    }

    /// The error for a value that should have been `expected`.
    pub fn refuse(self, expected: impl Display) -> Error {
        let written = excerpt(self.text.toml.get(self.value.span()).unwrap_or_default());
        let message = format_args!("{} is {written}, but must be {expected}", self.key);
        self.text.error(Some(self.value.span().start), message)
    }

    fn as_f64(self) -> Option<f64> {
        match self.value.get_ref() {
            DeValue::Integer(whole) => {
                i64::from_str_radix(whole.as_str(), whole.radix()).ok().map(|n| n as f64)
            }
            DeValue::Float(float) => float.as_str().parse().ok(),
            _ => None,
        }
    }

    pub fn number(self) -> Result<f32> {
        let number = self.as_f64().map(|number| number as f32).filter(|number| number.is_finite());
        number.ok_or_else(|| self.refuse("a finite number"))
    }

    /// Degrees in the file, radians in the library.
    pub fn angle(self) -> Result<f32> {
        self.number().map(f32::to_radians)
    }

    pub fn whole(self) -> Result<u32> {
        let whole = self.as_f64().filter(|&number| f64::from(number as u32) == number);
        whole.map(|number| number as u32).ok_or_else(|| self.refuse("a whole number, 0 or more"))
    }

    pub fn switch(self) -> Result<bool> {
        self.value.get_ref().as_bool().ok_or_else(|| self.refuse("true or false"))
    }

    pub fn string(self) -> Result<&'a str> {
        self.value.get_ref().as_str().map(str::trim).ok_or_else(|| self.refuse("text in quotes"))
    }

    /// One string of many lines, or a list of strings, in which each character's place matters.
    pub fn lines(self) -> Result<Vec<String>> {
        let text = |value: Self| match value.value.get_ref().as_str() {
            // In an unknown code page, one character may have been read as two.
            Some(text) if self.text.is_legacy && !text.is_ascii() => {
                Err(value.error("these rows are not plain ASCII, so save the scene as UTF-8"))
            }
            text => text.ok_or_else(|| value.refuse("rows of text in quotes")),
        };
        let texts = self.one_or_more(text)?.into_iter();
        let lines = texts.flat_map(|text| text.strip_suffix('\n').unwrap_or(text).split('\n'));
        Ok(lines.map(|line| line.nfc().collect()).collect())
    }

    /// Text, or a whole number standing for its digits.
    pub fn label(self) -> Result<String> {
        self.whole().map(|number| number.to_string()).or_else(|_| self.string().map(str::to_owned))
    }

    pub fn choice<T>(
        self,
        kind: &'static str,
        known: impl IntoIterator<Item = (&'a str, T)>,
    ) -> Result<T> {
        let offset = Some(self.value.span().start);
        names::find(kind, self.string()?, known).map_err(|error| self.text.error(offset, error))
    }

    pub fn color(self) -> Result<crate::Color> {
        crate::io::parse_color(self.string()?).map_err(|error| self.error(error))
    }

    pub fn path(self) -> Result<PathBuf> {
        self.text.resolve(self.string()?).map_err(|reason| self.error(reason))
    }

    pub fn table(self) -> Result<Table<'a>> {
        let entries = self.value.get_ref().as_table().ok_or_else(|| self.refuse("a table"))?;
        Ok(Table {
            text: self.text,
            name: self.key,
            offset: Some(self.value.span().start),
            entries,
        })
    }

    fn items(self) -> Option<impl ExactSizeIterator<Item = Self>> {
        Some(self.value.get_ref().as_array()?.iter().map(move |value| Self { value, ..self }))
    }

    pub fn one_or_more<T>(self, read: impl Fn(Self) -> Result<T>) -> Result<Vec<T>> {
        match self.items() {
            Some(items) => items.map(read).collect(),
            None => Ok(vec![read(self)?]),
        }
    }

    /// `form` shows what the two are, such as `[x, y]`.
    pub fn pair<T>(self, form: &str, read: impl Fn(Self) -> Result<T>) -> Result<[T; 2]> {
        let items = self.items().map(|mut items| (items.next(), items.next(), items.next()));
        match items {
            Some((Some(first), Some(second), None)) => Ok([read(first)?, read(second)?]),
            _ => Err(self.refuse(form)),
        }
    }

    pub fn point(self) -> Result<[f32; 2]> {
        self.pair("[x, y]", Self::number)
    }

    pub fn points(self) -> Result<Vec<[f32; 2]>> {
        self.items().ok_or_else(|| self.refuse("[[x, y], [x, y], ...]"))?.map(Self::point).collect()
    }
}
