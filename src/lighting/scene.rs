use super::lamp::Lamp;
use super::occluder::Occluder;
use crate::error::{finite, within};
use crate::frame::{Frame, Op};
use crate::{Color, Error, MAX_SIDE, Result};

/// Ambient light, lamps and the occluders that shade them. It is plain data: change its fields
/// between frames, or build it anew for each.
///
/// In linear light a pixel becomes `base * (ambient + the lamps' light)`, rounded once. World
/// coordinates are pixels, y down, until a [`Camera`] moves them; pixel (0, 0) has its centre at
/// (0.5, 0.5).
///
/// ```
/// use veilfx::{Color, Image, Lamp, Occluder, Scene};
///
/// let mut scene = Scene::new(Scene::CAVE);
/// scene.lamps.push(Lamp::new([40.0, 50.0], 120.0).color(Color::rgb(255, 217, 160)));
/// scene.occluders.push(Occluder::rectangle([70.0, 50.0], [10.0, 30.0]));
///
/// let mut picture = Image::new(160, 100, Color::BLACK)?;
/// veilfx::reference::render(&scene.frame(Color::WHITE)?, &mut picture)?;
/// assert_eq!(picture.pixel(100, 50), Some(Scene::CAVE));
/// assert!(scene.light_at(50.0, 50.0)?[0] > 0.9);
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Scene {
    /// The light that falls everywhere. Its alpha is ignored.
    pub ambient: Color,
    /// The lamps. Their number is limited only by memory.
    pub lamps: Vec<Lamp>,
    /// What casts shadows.
    pub occluders: Vec<Occluder>,
    /// How overlapping lamps combine.
    pub combine: Combine,
    /// The part of the world that the target shows.
    pub camera: Camera,
    /// The surface's normals, as an image or a texture that lines up with the base. Red is
    /// rightwards and (128, 128, 255) is flat. See [`Lamp::height`].
    pub normal_map: Option<Frame>,
    /// Whether the normal map's green points down, as in DirectX. By default it points up, as in
    /// OpenGL, Blender and Godot.
    pub green_down: bool,
    /// Spreads the rounding over neighbouring pixels, which hides bands in dark gradients.
    pub dither: bool,
    /// For pixel art: each lamp falls off in this many flat rings, up to 256, or in fewer if they
    /// would be under a pixel wide. 0 is smooth.
    pub bands: u32,
    /// For pixel art: the light is the same across square cells of this many target pixels.
    pub cell_size: u32,
}

/// How overlapping lamps combine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combine {
    /// They add up, as real light does.
    #[default]
    Add,
    /// The brightest wins in each channel, and the strongest darkening lamp is taken from that.
    Max,
}

/// Maps the world to the target: `pixel = (world - offset) * zoom`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// The world point at the target's top left corner.
    pub offset: [f32; 2],
    /// Pixels per world unit.
    pub zoom: f32,
}

impl Camera {
    /// A camera with the world point `offset` at the top left, and `zoom` pixels per world unit.
    pub fn new(offset: [f32; 2], zoom: f32) -> Self {
        Self { offset, zoom }
    }
}

impl Default for Camera {
    fn default() -> Self {
        Self::new([0.0, 0.0], 1.0)
    }
}

impl Scene {
    /// Ambient light in which shapes can only just be made out.
    pub const CAVE: Color = Color::rgb(0x20, 0x20, 0x30);
    /// Ambient light of a blue, moonlit night.
    pub const NIGHT: Color = Color::rgb(0x40, 0x4c, 0x78);
    /// Ambient light of a rosy dusk.
    pub const DUSK: Color = Color::rgb(0xb8, 0x8c, 0x90);
    /// Ambient light that leaves the picture as it is.
    pub const DAY: Color = Color::WHITE;

    /// A scene with ambient light and nothing else.
    pub fn new(ambient: Color) -> Self {
        Self {
            ambient,
            lamps: Vec::new(),
            occluders: Vec::new(),
            combine: Combine::Add,
            camera: Camera::default(),
            normal_map: None,
            green_down: false,
            dither: false,
            bands: 0,
            cell_size: 1,
        }
    }

    /// `base` lit by the scene as it is now. The base keeps its alpha. With [`Frame::BACKDROP`],
    /// the light multiplies into what is already drawn.
    ///
    /// # Errors
    /// A number is NaN, infinite or out of range; the error names the lamp or occluder.
    pub fn frame(&self, base: impl Into<Frame>) -> Result<Frame> {
        self.check()?;
        Ok(Frame::pass(Op::Scene { base: base.into(), scene: Box::new(self.clone()) }))
    }

    /// No corner that can shade a lamp is further from it along an axis, in grid units. It does
    /// not depend on what is in view.
    pub(crate) fn longest_reach(&self) -> f64 {
        let radius = self.lamps.iter().map(|lamp| f64::from(lamp.radius)).fold(0.0, f64::max);
        let reach = self.occluders.iter().map(Occluder::reach).fold(0.0, f64::max);
        // Bands can round a radius up, by less than a unit each.
        (radius + 2.0 * reach) * self.camera.scale() + f64::from(self.bands)
    }

    pub(crate) fn check(&self) -> Result<()> {
        finite_point("camera offset", self.camera.offset)?;
        if finite("camera zoom", self.camera.zoom)? <= 0.0 {
            return Err(Error::invalid("camera zoom", self.camera.zoom, "above 0"));
        }
        within("bands", self.bands, 0, 256)?;
        within("cell_size", self.cell_size, 1, MAX_SIDE)?;
        for (index, lamp) in self.lamps.iter().enumerate() {
            lamp.check(self.camera.zoom).map_err(|error| locate(error, "lamps", index))?;
        }
        for (index, occluder) in self.occluders.iter().enumerate() {
            occluder.check().map_err(|error| locate(error, "occluders", index))?;
        }
        Ok(())
    }
}

/// A black scene.
impl Default for Scene {
    fn default() -> Self {
        Self::new(Color::BLACK)
    }
}

pub(super) fn finite_point(name: &str, [x, y]: [f32; 2]) -> Result<()> {
    finite(name, x).and(finite(name, y)).map(drop)
}

fn locate(mut error: Error, list: &str, index: usize) -> Error {
    if let Error::InvalidParameter { name, .. } = &mut error {
        *name = format!("{list}[{index}].{name}");
    }
    error
}

/// Builder methods that set the public field of the same name.
macro_rules! builders {
    ($($field:ident: $value:ty),* $(,)?) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $field(self, $field: $value) -> Self {
            Self { $field: $field.into(), ..self }
        }
    )*};
}
pub(super) use builders;
