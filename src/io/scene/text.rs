//! A scene file's text, however an editor saved it, and the paths in it.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::str::CharIndices;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

use crate::io::{Error, Result};

const MAX_BYTES: u64 = 32 << 20;

/// The code pages that editors fall back on, by their standard labels; and UTF-8, for a file with
/// one stray byte.
const CODE_PAGES: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 \
    windows-1255 windows-1256 windows-1257 windows-1258 windows-874 shift_jis gbk big5 euc-kr \
    euc-jp macintosh iso-8859-2 iso-8859-15 koi8-r ibm866 utf-8";

pub(super) struct Text {
    pub path: PathBuf,
    /// Plain TOML, with the file's own line numbers.
    pub toml: String,
    /// The file is in an unknown code page, and was read as Windows-1252, which loses no byte.
    pub is_legacy: bool,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
            .map_err(Error::reading(path))?;
        if bytes.len() as u64 > MAX_BYTES {
            let reason = format!("a scene file may have {} MiB", MAX_BYTES >> 20);
            return Err(Error::TooLarge { path: path.to_owned(), reason });
        }
        let (text, is_legacy) = decode(&bytes);
        // Old tools end a file with Ctrl-Z, or pad it with zeros.
        let text = text.trim_end_matches(['\x1a', '\0']);
        let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
        let text = Self { path: path.to_owned(), toml: tidy(&text, is_legacy), is_legacy };
        match text.toml.contains('\0') {
            true => Err(text.error(None, "this is not a text file; a scene is written in TOML")),
            false => Ok(text),
        }
    }

    pub fn line(&self, offset: usize) -> u32 {
        1 + self.toml.bytes().take(offset).filter(|&byte| byte == b'\n').count() as u32
    }

    pub fn error(&self, offset: Option<usize>, message: impl ToString) -> Error {
        let line = offset.map(|offset| self.line(offset));
        Error::Scene { path: self.path.clone(), line, message: message.to_string() }
    }

    /// The path that `written` stands for, relative to this file. It need not exist.
    pub fn resolve(&self, written: &str) -> Result<PathBuf, String> {
        // macOS spells an accent as a character of its own, and other systems do not.
        let beside = |name: &str| {
            let slashed = name.replace('\\', "/");
            let spellings = [name.to_owned(), slashed.nfc().collect(), slashed.nfd().collect()];
            let folder = self.path.with_file_name("");
            let found =
                spellings.into_iter().map(|name| folder.join(name)).find(|path| path.exists());
            found.unwrap_or_else(|| folder.join(slashed))
        };
        if !self.is_legacy || written.is_ascii() {
            return Ok(beside(written));
        }
        // The code page is not recorded, but the files on disk tell which reading is meant.
        let bytes = WINDOWS_1252.encode(written).0;
        let pages = CODE_PAGES.split(' ').filter_map(|label| Encoding::for_label(label.as_bytes()));
        let names = pages
            .filter_map(|page| page.decode_without_bom_handling_and_without_replacement(&bytes));
        let mut found: Vec<_> =
            names.map(|name| beside(&name)).filter(|path| path.exists()).collect();
        found.sort();
        found.dedup_by_key(|path| path.canonicalize().ok());
        match &found[..] {
            [only] => Ok(only.clone()),
            [] => Err(format!(
                "no file has the name \"{written}\" in any code page; save the scene as UTF-8"
            )),
            [one, other, ..] => Err(format!(
                "in a legacy code page this could be {} or {}; save the scene as UTF-8",
                one.display(),
                other.display()
            )),
        }
    }
}

/// The text, and whether it is in a legacy code page. Without a byte-order mark, the zeros in
/// the first character, which is ASCII, give a wide encoding away.
fn decode(bytes: &[u8]) -> (String, bool) {
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let characters = bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)));
        characters.map(|character| character.unwrap_or('\0')).collect()
    };
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, _, 1..=255, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => UTF_16LE.decode(bytes).0.into_owned(),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => UTF_16BE.decode(bytes).0.into_owned(),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => {
                let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
                return (WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), true);
            }
        },
    };
    (text, false)
}

/// Turns what people type, or paste from a document, into the TOML that they mean.
fn tidy(text: &str, is_legacy: bool) -> String {
    let mut tidy = String::with_capacity(text.len());
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let mut taken = first.len_utf8();
        let line = || rest.split('\n').next().unwrap_or_default();
        let is_word =
            |word: &&str| rest.get(..word.len()).is_some_and(|w| w.eq_ignore_ascii_case(word));
        match first {
            '#' => {
                tidy.extend(line().chars().filter(|character| !character.is_control()));
                taken = line().len();
            }
            '"' | '\'' if rest.as_bytes().starts_with(&[first as u8; 3]) => {
                taken = tidy_block(rest, is_legacy, &mut tidy)
            }
            '"' | '\'' | '“' | '”' | '„' | '‘' | '’' => {
                taken += tidy_string(first, &rest[taken..], is_legacy, &mut tidy)
            }
            '\u{feff}' | '\u{200b}' => {}
            '−' | '–' => tidy.push('-'),
            _ if first.is_whitespace() && first != '\n' => tidy.push(' '),
            _ => match ["true", "false"].into_iter().find(is_word) {
                Some(word) => {
                    tidy.push_str(word);
                    taken = word.len();
                }
                None => tidy.push(first),
            },
        }
        rest = &rest[taken..];
    }
    tidy
}

/// Copies the string that `quote` opened, and gives how much of `rest` that took.
///
/// No value wants a tab or a newline, so the backslash in `"art\new.png"` is a path separator.
/// Only `\\`, `\"` and Unicode escapes are escapes.
fn tidy_string(quote: char, rest: &str, is_legacy: bool, tidy: &mut String) -> usize {
    let closers: &[char] = match quote {
        '"' => &['"'],
        '\'' => &['\''],
        '‘' | '’' => &['’', '\''],
        _ => &['”', '“', '"'],
    };
    let plain = closers[closers.len() - 1];
    tidy.push(plain);
    let mut characters = rest.char_indices();
    while let Some((at, character)) = characters.next() {
        let after = &rest.as_bytes()[at + character.len_utf8()..];
        match character {
            '\n' => return at,
            _ if closers.contains(&character) => {
                tidy.push(plain);
                return rest.len() - after.len();
            }
            '\\' if plain == '"' => tidy_backslash(after, is_legacy, &mut characters, tidy),
            _ => tidy.push(character),
        }
    }
    rest.len()
}

/// The same for a string in three quotes, which starts `rest` and may have many lines.
fn tidy_block(rest: &str, is_legacy: bool, tidy: &mut String) -> usize {
    let (fence, body) = rest.split_at(3);
    tidy.push_str(fence);
    let mut characters = body.char_indices();
    while let Some((at, character)) = characters.next() {
        // Quotes just inside the fence belong to the string.
        if body[at..].starts_with(fence) && !body[at + 1..].starts_with(fence) {
            tidy.push_str(fence);
            return at + 2 * fence.len();
        } else if character == '\\' && fence.starts_with('"') {
            tidy_backslash(&body.as_bytes()[at + 1..], is_legacy, &mut characters, tidy);
        } else {
            tidy.push(character);
        }
    }
    rest.len()
}

fn tidy_backslash(
    after: &[u8],
    is_legacy: bool,
    characters: &mut CharIndices<'_>,
    tidy: &mut String,
) {
    let are_hex = |count| after.get(1..=count).is_some_and(|d| d.iter().all(u8::is_ascii_hexdigit));
    match after.first() {
        Some(b'\\' | b'"') => tidy.extend(['\\'].into_iter().chain(characters.next().map(|c| c.1))),
        Some(b'u') if are_hex(4) && !is_legacy => tidy.push('\\'),
        Some(b'U') if are_hex(8) && !is_legacy => tidy.push('\\'),
        _ => tidy.push_str("\\\\"),
    }
}
