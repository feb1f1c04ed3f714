//! Edits the calls in WGSL that naga wrote, whose layout is regular.

/// Replaces each call of `function` with what `rewrite` makes of its arguments.
pub(super) fn rewrite(
    wgsl: &str,
    function: &str,
    rewrite: &impl Fn(&[String]) -> String,
) -> String {
    let opening = format!("{function}(");
    let (mut done, mut rest) = (String::with_capacity(wgsl.len()), wgsl);
    while let Some((before, after)) = rest.split_once(&opening) {
        done.push_str(before);
        let is_whole_name = !done.ends_with(|last: char| last.is_alphanumeric() || last == '_');
        match arguments(after).filter(|_| is_whole_name) {
            Some((arguments, tail)) => {
                let nested = arguments.iter().map(|text| self::rewrite(text, function, rewrite));
                done.push_str(&rewrite(&nested.collect::<Vec<_>>()));
                rest = tail;
            }
            None => {
                done.push_str(&opening);
                rest = after;
            }
        }
    }
    done + rest
}

/// Splits what follows a call's opening bracket into its arguments and the text after the call.
fn arguments(text: &str) -> Option<(Vec<&str>, &str)> {
    let (mut arguments, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            // This one is inside a type, such as `array<f32, 3>`.
            b',' if ends_array_type(&text[at + 1..]) => {}
            b',' | b')' if depth == 0 => {
                arguments.push(text[start..at].trim());
                start = at + 1;
                if byte == b')' {
                    return Some((arguments, &text[start..]));
                }
            }
            b'(' => depth += 1,
            b')' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn ends_array_type(text: &str) -> bool {
    text.trim_start().trim_start_matches(|digit: char| digit.is_ascii_digit()).starts_with('>')
}

#[cfg(test)]
mod tests {
    #[test]
    fn nested_calls_are_rewritten_and_longer_names_are_not() {
        let swap = |arguments: &[String]| format!("g({}, {})", arguments[1], arguments[0]);
        assert_eq!(
            super::rewrite(
                "x = f(f(a, (b < c)), array<f32, 2>(d, e)[i]) + my_f(h, j);",
                "f",
                &swap
            ),
            "x = g(array<f32, 2>(d, e)[i], g((b < c), a)) + my_f(h, j);"
        );
    }
}
