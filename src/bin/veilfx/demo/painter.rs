//! Drawing the show on the GPU, on the CPU, or on both to see their difference.

use veilfx::{Backend, Color, Comparison, Error, Frame, Image, Offscreen, Result};

use super::chapter::Chapter;
use super::show::Show;

#[derive(Clone, Copy, PartialEq, Eq)]
enum View {
    Gpu,
    Cpu,
    Difference,
}

pub struct Painter {
    view: View,
    /// The window's own backend, to which frames are passed on undrawn.
    window: Option<Backend>,
    /// Whether the user has left the GPU free to draw what the CPU cannot.
    borrows_gpu: bool,
    cpu: Offscreen,
    /// Opened when it is first needed.
    gpu: Option<Result<Offscreen>>,
    gpu_picture: Image,
    cpu_picture: Image,
}

impl Painter {
    pub fn new(
        (width, height): (u32, u32),
        asked: Backend,
        window: Option<Backend>,
    ) -> Result<Self> {
        let on_cpu = if asked == Backend::Reference { asked } else { Backend::Cpu };
        let picture = Image::new(width, height, Color::BLACK)?;
        let mut painter = Self {
            view: if window.unwrap_or(asked) == Backend::Gpu { View::Gpu } else { View::Cpu },
            window,
            borrows_gpu: asked != on_cpu,
            cpu: Offscreen::new(on_cpu)?,
            gpu: None,
            gpu_picture: picture.clone(),
            cpu_picture: picture,
        };
        if painter.view == View::Gpu && window.is_none() {
            open(&mut painter.gpu)?;
        }
        Ok(painter)
    }

    pub fn draws_shaders(&mut self) -> bool {
        self.view == View::Gpu || (self.borrows_gpu && open(&mut self.gpu).is_ok())
    }

    pub fn next_view(&mut self) {
        self.view = match self.view {
            View::Cpu => View::Gpu,
            View::Gpu => View::Difference,
            View::Difference => View::Cpu,
        };
    }

    /// The show's picture, and a word on how it was drawn.
    pub fn paint(&mut self, show: &mut Show) -> Result<(Frame, String)> {
        let (frame, is_shader) = (show.frame()?, show.chapter() == Chapter::Catalogue);
        let painted = match self.view {
            View::Gpu => self.on_gpu(frame).map(|frame| (frame, "GPU".into())),
            View::Cpu | View::Difference if is_shader && !self.borrows_gpu => {
                return Ok((show.still()?, "no CPU twin: press G for the GPU".into()));
            }
            View::Cpu | View::Difference if is_shader => {
                self.on_gpu(frame).map(|frame| (frame, "GPU (no CPU twin)".into()))
            }
            View::Cpu => self.on_cpu(frame).map(|frame| (frame, "CPU".into())),
            View::Difference => self.difference(&frame),
        };
        match painted {
            Err(Error::NoAdapter { .. }) => Ok((show.still()?, "no GPU adapter was found".into())),
            Err(error @ (Error::Device { .. } | Error::Shader { .. })) => {
                self.gpu.take_if(|gpu| gpu.is_ok() && matches!(error, Error::Device { .. }));
                Ok((show.still()?, error.to_string()))
            }
            painted => painted,
        }
    }

    fn on_gpu(&mut self, frame: Frame) -> Result<Frame> {
        if self.window == Some(Backend::Gpu) {
            return Ok(frame);
        }
        open(&mut self.gpu)?.render(&frame, &mut self.gpu_picture)?;
        Ok((&self.gpu_picture).into())
    }

    fn on_cpu(&mut self, frame: Frame) -> Result<Frame> {
        if self.window == Some(self.cpu.backend()) {
            return Ok(frame);
        }
        self.cpu.render(&frame, &mut self.cpu_picture)?;
        Ok((&self.cpu_picture).into())
    }

    fn difference(&mut self, frame: &Frame) -> Result<(Frame, String)> {
        open(&mut self.gpu)?.render(frame, &mut self.gpu_picture)?;
        self.cpu.render(frame, &mut self.cpu_picture)?;
        let comparison = Comparison::new(&self.cpu_picture, &self.gpu_picture)?;
        let verdict = match (comparison.differing_pixels(), comparison.max_difference()) {
            (0, _) => "GPU - CPU: the same bytes".into(),
            (pixels, most) => format!("GPU - CPU: {pixels} pixels differ, by up to {most}"),
        };
        Ok((comparison.difference_image().into(), verdict))
    }
}

fn open(gpu: &mut Option<Result<Offscreen>>) -> Result<&mut Offscreen> {
    gpu.get_or_insert_with(|| Offscreen::new(Backend::Gpu)).as_mut().map_err(|error| error.clone())
}
