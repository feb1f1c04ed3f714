use super::{Error, Result};
use crate::Color;

/// Reads a CSS colour: a name, `#f80`, `#ff8800`, `#ff880080`, `rgb(255 136 0)`, `hsl(...)` and
/// the like, in any letter case.
///
/// ```
/// use veilfx::{Color, io};
///
/// assert_eq!(io::parse_color("#f80")?, Color::rgb(255, 136, 0));
/// assert_eq!(io::parse_color("Teal")?, Color::rgb(0, 128, 128));
/// # Ok::<(), io::Error>(())
/// ```
///
/// # Errors
/// The text is not a colour. Hex digits need their `#`, or words such as `face` would be colours.
pub fn parse_color(text: &str) -> Result<Color> {
    let lower = text.trim().to_ascii_lowercase();
    let bare_hex = lower.bytes().all(|byte| byte.is_ascii_hexdigit());
    match csscolorparser::parse(&lower) {
        Ok(color) if !bare_hex && color.to_array().iter().all(|part| part.is_finite()) => {
            Ok(color.to_rgba8().into())
        }
        _ => Err(Error::UnknownColor { text: text.to_owned() }),
    }
}
