//! Looking things up by a name that a person typed.

use crate::{Error, Result};

/// Finds `name` among `known`, whatever its letter case, hyphens and underscores.
/// The error suggests the nearest names.
pub(crate) fn find<'a, T>(
    kind: &'static str,
    name: &str,
    known: impl IntoIterator<Item = (&'a str, T)>,
) -> Result<T> {
    let wanted = fold(name);
    let mut loose_match = None;
    let mut ranked = Vec::new();
    for (candidate, value) in known {
        let folded = fold(candidate);
        if candidate == name {
            return Ok(value);
        } else if folded == wanted {
            loose_match.get_or_insert(value);
        }
        let part = if folded.contains(&wanted) { 0.5 } else { 0.0 };
        ranked.push((strsim::normalized_damerau_levenshtein(&wanted, &folded) + part, candidate));
    }
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    // A short list is more use whole than cut down to poor guesses.
    let count = if ranked.len() <= 5 { 5 } else { 3 };
    loose_match.ok_or_else(|| Error::UnknownName {
        kind,
        name: name.to_owned(),
        nearest: ranked.iter().take(count).map(|(_, name)| (*name).to_owned()).collect(),
    })
}

fn fold(name: &str) -> String {
    name.chars().filter(|c| !matches!(c, '-' | '_' | ' ')).flat_map(char::to_lowercase).collect()
}
