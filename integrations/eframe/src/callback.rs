//! All that it takes to draw a veilfx frame in egui.

use std::sync::{Arc, OnceLock};

use eframe::egui::epaint::ViewportInPixels;
use eframe::egui::{self, PaintCallbackInfo, Rect};
use eframe::egui_wgpu::{self, CallbackResources, CallbackTrait, RenderState, ScreenDescriptor};
use veilfx::{Frame, Result, gpu, wgpu};

type Outcome = Arc<OnceLock<Result<gpu::Prepared>>>;

/// A widget that shows a frame. There can be any number, and they share one renderer.
pub struct Viewer {
    format: wgpu::TextureFormat,
    /// Of the last frame, since that is prepared after the UI has run.
    outcome: Outcome,
}

impl Viewer {
    pub fn new(state: &RenderState) -> Self {
        let resources = &mut state.renderer.write().callback_resources;
        resources.entry().or_insert_with(|| gpu::Renderer::new(&state.device, &state.queue));
        Self { format: state.target_format, outcome: Outcome::default() }
    }

    /// Fills the space that is left with `frame`, or says why it cannot.
    pub fn show(&mut self, ui: &mut egui::Ui, frame: Result<Frame>) {
        let last = std::mem::take(&mut self.outcome);
        let error = frame.as_ref().err().or(last.get().and_then(|last| last.as_ref().err()));
        if let Some(error) = error {
            ui.colored_label(ui.visuals().error_fg_color, error.to_string());
        }
        let (_, rect) = ui.allocate_space(ui.available_size());
        if let Ok(frame) = frame {
            let (format, outcome, context) = (self.format, self.outcome.clone(), ui.ctx().clone());
            let paint = Paint { frame, rect, format, outcome, context };
            ui.painter().add(egui_wgpu::Callback::new_paint_callback(rect, paint));
        }
    }
}

struct Paint {
    frame: Frame,
    rect: Rect,
    format: wgpu::TextureFormat,
    outcome: Outcome,
    context: egui::Context,
}

impl CallbackTrait for Paint {
    fn prepare(
        &self,
        _: &wgpu::Device,
        _: &wgpu::Queue,
        screen: &ScreenDescriptor,
        encoder: &mut wgpu::CommandEncoder,
        resources: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        // The viewport that egui will set, rounded as it rounds.
        let ViewportInPixels { width_px, height_px, .. } = ViewportInPixels::from_points(
            &self.rect,
            screen.pixels_per_point,
            screen.size_in_pixels,
        );
        if width_px > 0 && height_px > 0 {
            // With `multisampling` or `depth_buffer` in `NativeOptions`, give the target those too.
            let target = gpu::Target::new(self.format, width_px as u32, height_px as u32)
                .alpha(gpu::Alpha::Opaque);
            let renderer: &mut gpu::Renderer = resources.get_mut().expect("`Viewer::new` put it");
            if self.outcome.get_or_init(|| renderer.prepare(encoder, &self.frame, &target)).is_err()
            {
                self.context.request_repaint_after_secs(0.2);
            }
        }
        Vec::new()
    }

    fn paint(
        &self,
        _: PaintCallbackInfo,
        pass: &mut wgpu::RenderPass<'static>,
        _: &CallbackResources,
    ) {
        if let Some(Ok(prepared)) = self.outcome.get() {
            prepared.draw(pass);
        }
    }
}
