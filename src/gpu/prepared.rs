use std::sync::Arc;

use super::memory::{Lease, Owner};
use super::wgpu;

/// A frame that is ready to draw, from [`Renderer::prepare`](super::Renderer::prepare).
///
/// It keeps its own parameters, so any number can wait for one submit. It can be drawn more than
/// once, and dropped as soon as it is drawn.
#[derive(Clone)]
#[must_use = "nothing shows until it is drawn"]
pub struct Prepared(pub(super) Arc<[Draw]>);

impl Prepared {
    /// Draws into the pass's viewport and scissor rectangle. The pass must match the
    /// [`Target`](super::Target), and be submitted with or after the encoder that prepared this.
    ///
    /// It sets the pipeline and bind groups 0 and 1, and no other state.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>) {
        self.0.iter().for_each(|draw| draw.record(pass));
        // The textures must stay as they are until this pass has run, even if `self` is dropped.
        let leases: Vec<_> = self.0.iter().flat_map(|draw| draw.leases.clone()).collect();
        let owners: Vec<_> = self.0.iter().flat_map(|draw| draw.owners.clone()).collect();
        if !leases.is_empty() || !owners.is_empty() {
            pass.on_submitted_work_done(move || drop((leases, owners)));
        }
    }
}

impl std::fmt::Debug for Prepared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Prepared").field("draws", &self.0.len()).finish()
    }
}

pub(super) struct Draw {
    pub pipeline: wgpu::RenderPipeline,
    pub uniforms: (wgpu::BindGroup, u32),
    pub textures: wgpu::BindGroup,
    pub vertices: u32,
    pub leases: Vec<Lease>,
    pub owners: Vec<Arc<Owner>>,
}

impl Draw {
    pub fn record(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.uniforms.0, &[self.uniforms.1]);
        pass.set_bind_group(1, &self.textures, &[]);
        pass.draw(0..self.vertices, 0..1);
    }
}

/// Starts a pass of our own. Without `keep`, the view starts as zeros.
pub(crate) fn begin_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    label: &str,
    view: &wgpu::TextureView,
    keep: bool,
) -> wgpu::RenderPass<'a> {
    let load =
        if keep { wgpu::LoadOp::Load } else { wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT) };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some(label),
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
        })],
        ..Default::default()
    })
}
