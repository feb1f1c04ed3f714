//! A grid of moving thumbnails, with a search box.

use eframe::egui::load::SizedTexture;
use eframe::egui::{
    Align, Align2, Color32, Image, Layout, Rect, Role, ScrollArea, Sense, Stroke, StrokeKind,
    TextEdit, TextStyle, TextureId, Ui, Vec2, WidgetInfo, vec2,
};
use veilfx::wgpu;

use super::Props;
use crate::effects::{self, Entry, Input};
use crate::pictures::THUMBNAIL;

use crate::theme;

const LEAST_WIDTH: f32 = 108.0;
const CAPTION_HEIGHT: f32 = 20.0;

pub struct Gallery {
    tiles: Vec<Tile>,
    search: String,
    /// Where in the visible tiles the next frame's drawing starts.
    turn: usize,
}

struct Tile {
    entry: Entry,
    /// Made when it first comes into view.
    texture: Option<(wgpu::Texture, TextureId)>,
}

impl Gallery {
    pub fn new() -> Self {
        let tiles = effects::all().map(|entry| Tile { entry, texture: None }).collect();
        Self { tiles, search: String::new(), turn: 0 }
    }

    pub fn forget_pictures(&mut self) {
        self.tiles.iter_mut().for_each(|tile| tile.entry.effect.forget_pictures());
    }

    /// Returns the one that was clicked, by its place in [`effects::all`].
    pub fn show(&mut self, ui: &mut Ui, chosen: usize, props: &Props) -> Option<usize> {
        let found = self.search(ui);
        let gap = ui.spacing().item_spacing.x;
        let columns = (((ui.available_width() + gap) / (LEAST_WIDTH + gap)) as usize).max(1);
        let width = ((ui.available_width() + gap) / columns as f32 - gap).floor();
        let picture = vec2(width, (width * THUMBNAIL.1 as f32 / THUMBNAIL.0 as f32).round());
        let rows: Vec<_> = found.chunks(columns).collect();
        let (mut clicked, mut visible) = (None, Vec::new());
        let area = ScrollArea::vertical().id_salt(&self.search).auto_shrink(false);
        area.show_rows(ui, picture.y + CAPTION_HEIGHT, rows.len(), |ui, range| {
            for row in &rows[range] {
                ui.horizontal(|ui| {
                    for &index in *row {
                        visible.push(index);
                        if self.tiles[index].show(ui, picture, index == chosen) {
                            clicked = Some(index);
                        }
                    }
                });
            }
        });
        self.animate(ui, &visible, props);
        clicked
    }

    fn search(&mut self, ui: &mut Ui) -> Vec<usize> {
        let hint = format!("Search {} transitions", self.tiles.len());
        let row = vec2(ui.available_width(), ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(row, Layout::right_to_left(Align::Center), |ui| {
            if !self.search.is_empty() && ui.button("Clear").clicked() {
                self.search.clear();
            }
            // With an id of its own, it keeps the focus when the button appears.
            let field = TextEdit::singleline(&mut self.search).id_salt("search").hint_text(hint);
            let field = ui.add(field.margin(vec2(10.0, 7.0)).desired_width(f32::INFINITY));
            ui.ctx().accesskit_node_builder(field.id, |node| node.set_label("search"));
        });
        let words = self.search.to_lowercase();
        let matches = |index: &usize| {
            let name = self.tiles[*index].entry.name.to_lowercase();
            words.split_whitespace().all(|word| name.contains(word))
        };
        let found: Vec<_> = (0..self.tiles.len()).filter(matches).collect();
        if found.is_empty() {
            ui.weak("No transition has that in its name.");
        }
        found
    }

    /// A tile's first frame compiles a shader, so there is one of those at a time. The rest take
    /// turns, and fewer of them where frames are slow.
    fn animate(&mut self, ui: &Ui, visible: &[usize], props: &Props) {
        let (seconds, is_slow) = ui.input(|input| (input.time, input.unstable_dt > 0.05));
        let (mut due, new): (Vec<usize>, Vec<usize>) =
            visible.iter().partition(|&&index| self.tiles[index].texture.is_some());
        let first = self.turn % due.len().max(1);
        due.rotate_left(first);
        due.truncate(if is_slow { 6 } else { 32 });
        self.turn = first + due.len();
        for index in due.into_iter().chain(new.first().copied()) {
            let Tile { entry, texture } = &mut self.tiles[index];
            let (texture, _) = texture.get_or_insert_with(|| {
                let texture = props.studio.texture(THUMBNAIL);
                let id = props.studio.register(&texture);
                (texture, id)
            });
            // Each is out of step with its neighbours, and turns back before an end, where all look alike.
            let progress = (0.5 + 0.42 * (1.5 * seconds + 2.4 * index as f64).sin()) as f32;
            let frame = entry.effect.frame(&Input::between(&props.pictures.thumbnails, progress));
            // A tile that cannot be drawn stays blank, and the stage says why when it is chosen.
            frame.and_then(|frame| props.studio.draw(frame, texture)).ok();
            ui.request_repaint();
        }
    }
}

impl Tile {
    /// Returns whether it was clicked.
    fn show(&self, ui: &mut Ui, picture: Vec2, is_chosen: bool) -> bool {
        let (whole, response) =
            ui.allocate_exact_size(picture + vec2(0.0, CAPTION_HEIGHT), Sense::click());
        let name = &self.entry.name;
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, name));
        let rect = Rect::from_min_size(whole.min, picture);
        ui.painter().rect_filled(rect, 7, theme::RAISED);
        if let Some((_, id)) = self.texture {
            Image::new(SizedTexture::new(id, picture)).corner_radius(7).paint_at(ui, rect);
        }
        let (outline, ink) = match (is_chosen, response.hovered() || response.has_focus()) {
            (true, _) => (theme::AMBER, theme::AMBER),
            (false, true) => (theme::TEXT, theme::TEXT),
            (false, false) => (Color32::TRANSPARENT, theme::FAINT),
        };
        ui.painter().rect_stroke(rect, 7, Stroke::new(2.0, outline), StrokeKind::Inside);
        let (corner, font) =
            (rect.left_bottom() + vec2(2.0, 3.0), TextStyle::Small.resolve(ui.style()));
        ui.painter_at(whole).text(corner, Align2::LEFT_TOP, name, font, ink);
        response.clicked()
    }
}
