//! The large picture. It keeps the size that it started with, so that its code stays true however
//! the window changes, and is scaled to fit.

use eframe::egui::emath::{GuiRounding, RectTransform};
use eframe::egui::{Pos2, Rect, Response, Role, Sense, Ui, UiBuilder, Vec2, WidgetInfo, vec2};
use veilfx::{Filter, Frame, Result, gpu, wgpu};

use crate::callback::Viewer;
use crate::studio::Studio;

/// More would keep a visitor waiting for the art, and a phone from a smooth frame rate.
const MOST_PIXELS: f32 = 1.2e6;

pub struct Stage {
    texture: wgpu::Texture,
    viewer: Viewer,
    /// Of what the texture holds.
    signature: Option<String>,
}

/// What the pointer does on the stage.
pub struct Touch {
    pub response: Response,
    /// From the picture's pixels to egui's points.
    pub to_screen: RectTransform,
}

impl Touch {
    /// The pixel that a button or a finger is down on.
    pub fn pressed(&self) -> Option<Pos2> {
        Some(self.to_screen.inverse() * self.response.interact_pointer_pos()?)
    }

    pub fn hovered(&self) -> Option<Pos2> {
        Some(self.to_screen.inverse() * self.response.hover_pos()?)
    }
}

impl Stage {
    /// The size for a stage with this many pixels to fill.
    pub fn size_for(room: Vec2) -> (u32, u32) {
        let room = room.max(vec2(320.0, 240.0));
        let shaped = room.min(vec2(2.2 * room.y, room.x));
        let size = shaped * (MOST_PIXELS / (shaped.x * shaped.y)).sqrt().min(1.0);
        (size.x.round() as u32, size.y.round() as u32)
    }

    pub fn new(studio: &Studio, size: (u32, u32)) -> Self {
        Self { texture: studio.texture(size), viewer: Viewer::new(&studio.0), signature: None }
    }

    /// Takes its place in the middle of `ui`.
    pub fn place(&self, ui: &mut Ui) -> Touch {
        let size = vec2(self.texture.width() as f32, self.texture.height() as f32);
        let room = ui.max_rect();
        let scale = (room.size() / size).min_elem().max(0.001);
        let rect = Rect::from_center_size(room.center(), size * scale)
            .round_to_pixels(ui.pixels_per_point());
        let response = ui.interact(rect, ui.scope_id().with("stage"), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "stage"));
        let pixels = Rect::from_min_size(Pos2::ZERO, size);
        Touch { response, to_screen: RectTransform::from_to(pixels, rect) }
    }

    /// Draws the frame, unless the last one had the same signature.
    pub fn draw(
        &mut self,
        studio: &Studio,
        signature: Option<String>,
        frame: impl FnOnce() -> Result<Frame>,
    ) -> Result<()> {
        if self.signature.take().is_none_or(|last| Some(&last) != signature.as_ref()) {
            studio.draw(frame()?, &self.texture)?;
        }
        self.signature = signature;
        Ok(())
    }

    /// Shows what was drawn, or why it was not.
    pub fn show(&mut self, ui: &mut Ui, touch: &Touch, drawn: Result<()>) {
        let drawn = drawn.and_then(|()| {
            let source = gpu::TextureSource::new(&self.texture.create_view(&Default::default()))?;
            let is_shrunk = touch.to_screen.scale().x * ui.pixels_per_point() < 0.75;
            let filter = if is_shrunk { Filter::Smooth } else { Filter::Bilinear };
            Ok(Frame::from(source.alpha(gpu::Alpha::Opaque)).filter(filter))
        });
        self.viewer.show(&mut ui.new_child(UiBuilder::new().max_rect(touch.response.rect)), drawn);
    }
}
