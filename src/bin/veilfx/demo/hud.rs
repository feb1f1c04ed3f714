//! The caption and the list of keys, over the picture.

use embedded_graphics::mono_font::{MonoFont, iso_8859_1 as fonts};
use veilfx::{Color, Frame, Image, Result};

use super::chapter::Chapter;
use super::legend::legend;
use super::show::Show;
use super::text::{Pen, measure};

const SHADE: Color = Color::rgba(8, 6, 20, 176);
const ACCENT: Color = Color::rgb(255, 200, 110);
const QUIET: Color = Color::rgb(200, 196, 220);

#[derive(PartialEq)]
pub struct Caption {
    pub title: String,
    details: String,
    status: String,
    /// Whose keys are listed.
    chapter: Option<Chapter>,
}

impl Caption {
    pub fn of(show: &Show, drawn_by: String) -> Self {
        let (chapter, (look, place, count)) = (show.chapter(), show.look());
        let state = match (show.paused, show.is_touring()) {
            (true, _) => "paused, ",
            (false, true) => "touring, ",
            (false, false) => "",
        };
        Self {
            title: format!("{}: {} ({place}/{count})", chapter.name(), look.name),
            details: show.details(),
            status: format!("{state}{drawn_by}"),
            chapter: Some(chapter),
        }
    }

    /// The effect's name alone, for where there are no keys to press.
    pub fn brief(show: &Show) -> Self {
        let title = format!("{}: {}", show.chapter().name(), show.look().0.name);
        Self { title, details: String::new(), status: String::new(), chapter: None }
    }
}

pub struct Hud {
    pub hidden: bool,
    image: Image,
    /// What the image shows.
    caption: Option<Caption>,
}

/// The lettering that suits a canvas.
struct Style {
    bold: &'static MonoFont<'static>,
    plain: &'static MonoFont<'static>,
    /// The canvas, in the pen's dots.
    size: [i32; 2],
    margin: i32,
}

impl Hud {
    pub fn new((width, height): (u32, u32)) -> Result<Self> {
        Ok(Self {
            hidden: false,
            image: Image::new(width, height, Color::TRANSPARENT)?,
            caption: None,
        })
    }

    pub fn over(&mut self, picture: Frame, caption: Caption) -> Frame {
        if self.hidden {
            return picture;
        }
        if self.caption.as_ref() != Some(&caption) {
            self.letter(&caption);
            self.caption = Some(caption);
        }
        Frame::from(&self.image).over(picture)
    }

    fn letter(&mut self, caption: &Caption) {
        let (width, height) = (self.image.width() as i32, self.image.height() as i32);
        let zoom = (width / 800).min(height / 450).max(1);
        let (bold, plain, margin) = match (width / zoom, height / zoom) {
            (760.., 400..) => (&fonts::FONT_9X18_BOLD, &fonts::FONT_7X13, 6),
            (480.., 260..) => (&fonts::FONT_7X13_BOLD, &fonts::FONT_6X10, 4),
            _ => (&fonts::FONT_6X10, &fonts::FONT_5X8, 2),
        };
        let size = [width, height].map(|side| (side + zoom - 1) / zoom);
        let style = Style { bold, plain, size, margin };

        self.image.pixels_mut().fill(Color::TRANSPARENT);
        let pen = &mut Pen::new(&mut self.image, zoom);
        style.heading(pen, caption);
        if let Some(chapter) = caption.chapter {
            style.keys(pen, chapter);
        }
    }
}

impl Style {
    /// The title on the left, and the status on the right, or below where there is no room.
    fn heading(&self, pen: &mut Pen<'_>, Caption { title, details, status, .. }: &Caption) {
        let margin = self.margin;
        let [title_width, title_height] = measure(title, self.bold);
        let [details_width, line] = measure(details, self.plain);
        let lines = title_height + if details.is_empty() { 0 } else { line + margin / 3 };
        let plate = [title_width.max(details_width) + 3 * margin, lines + 2 * margin];
        pen.fill([margin; 2], plate, SHADE);
        pen.fill([margin; 2], [margin / 3 + 1, plate[1]], ACCENT);
        let left = 2 * margin + margin / 2;
        pen.write(title, [left, 2 * margin], self.bold, Color::WHITE);
        pen.write(details, [left, 2 * margin + lines - line], self.plain, QUIET);

        if !status.is_empty() {
            let width = measure(status, self.plain)[0] + 2 * margin;
            let left = (self.size[0] - margin - width).max(margin);
            let top = if left > plate[0] + margin { margin } else { plate[1] + 2 * margin };
            pen.fill([left, top], [width, line + 2 * margin], SHADE);
            pen.write(status, [left + margin, top + margin], self.plain, ACCENT);
        }
    }

    /// The legend along the bottom, in centred lines of even length.
    fn keys(&self, pen: &mut Pen<'_>, chapter: Chapter) {
        let [space, height] = measure(" ", self.plain);
        let width_of = |(key, action): &(&str, &str)| (key.len() + action.len() + 3) as i32 * space;
        let legend = legend(chapter);
        let (total, room) = (legend.iter().map(width_of).sum::<i32>(), self.size[0].max(1));
        let even = total / (total / room + 1);
        let mut lines = vec![(0, Vec::new())];
        for entry in legend {
            match lines.last_mut() {
                Some((width, entries)) if *width < even && *width + width_of(&entry) <= room => {
                    *width += width_of(&entry);
                    entries.push(entry);
                }
                _ => lines.push((width_of(&entry), vec![entry])),
            }
        }
        let pitch = height + self.margin / 2;
        let top = self.size[1] - lines.len() as i32 * pitch - self.margin - self.margin / 2;
        pen.fill([0, top], self.size, SHADE);
        for (row, (width, entries)) in (0..).zip(lines) {
            let (mut x, y) = ((room - width) / 2 + space, top + self.margin + row * pitch);
            for (key, action) in entries {
                x = pen.write(key, [x, y], self.plain, ACCENT) + space;
                x = pen.write(action, [x, y], self.plain, QUIET) + 2 * space;
            }
        }
    }
}
