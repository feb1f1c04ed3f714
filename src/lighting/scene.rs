use super::camera::Camera;
use super::fields::locate;
use super::indirect::Indirect;
use super::lamp::{Lamp, MOST_STRENGTH};
use super::occluder::Occluder;
use super::sight::Sight;
use super::stage::{Combine, Maps, Settings, Stage};
use super::sun::Sun;
use crate::error::{non_negative, within};
use crate::frame::{Frame, Node, Op};
use crate::{Color, MAX_SIDE, Result};

/// Ambient light, lamps, suns and the occluders that shade them. It is plain data: change its fields
/// between frames, or build it anew for each. A renderer sees what has changed, and keeps the rest.
///
/// In linear light a pixel becomes `(base * (ambient + lamps + suns + indirect) + emission) * sight`,
/// rounded once. World coordinates are pixels, y down, until a [`Camera`] moves them; pixel (0, 0)
/// has its centre at (0.5, 0.5).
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
    /// The lamps. On one target, together they may cover [`Self::MAX_LAMP_AREA`].
    pub lamps: Vec<Lamp>,
    /// The suns.
    pub suns: Vec<Sun>,
    /// What casts shadows.
    pub occluders: Vec<Occluder>,
    /// How overlapping lamps and suns combine.
    pub combine: Combine,
    /// The part of the world that the target shows.
    pub camera: Camera,
    /// The surface's normals, as an image or a texture that lines up with the base. Red is
    /// rightwards and (128, 128, 255) is flat, as a transparent pixel is. See [`Lamp::height`].
    pub normal_map: Option<Frame>,
    /// Whether the normal map's green points down, as in DirectX. By default it points up, as in
    /// OpenGL, Blender and Godot.
    pub green_down: bool,
    /// Spreads the rounding over neighbouring pixels, which hides bands in dark gradients.
    pub dither: bool,
    /// For pixel art: each lamp falls off in this many flat rings, up to 256, or in fewer if they
    /// would be under a pixel wide. 0 is smooth.
    pub bands: u32,
    /// For pixel art: the light is the same across square cells of this many target pixels, which
    /// are fixed to the world.
    pub cell_size: u32,
    /// Smooths the edges of hard shadows over one pixel, with four samples.
    pub antialias: bool,
    /// What glows, as a colour, an image or a texture that lines up with the base. Its linear
    /// colour times its alpha is added. An unlit sprite is black in the base, and drawn here.
    pub emission: Option<Frame>,
    /// Scales `emission`, and that of occluders. It is 1 by default.
    pub emission_strength: f32,
    /// Data that lines up with the base: red is a pixel's height in world units, and green its
    /// [layer](crate::Layers), where anything above 31 is 31. It is never filtered.
    pub surface_map: Option<Frame>,
    /// How far up the target one unit of height is drawn, 1 by default. A pixel of height `h` is
    /// lit as the point `h * lean` below it, so a standing sprite takes the light at its feet.
    /// 0 is a view from straight above.
    pub lean: f32,
    /// Darkens what an eye cannot see.
    pub sight: Option<Sight>,
    /// Lets glowing things and the sky give light, and light bounce. It is off by default.
    pub indirect: Option<Indirect>,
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

    /// The most pixels that all lamps together may cover on a target, counting the square round
    /// each: about 8,000 times 1920x1080. Drawing more is an error, as it would hang a GPU.
    pub const MAX_LAMP_AREA: u64 = super::placed::MOST_LAMP_AREA;

    /// A scene with ambient light and nothing else.
    pub fn new(ambient: Color) -> Self {
        Self {
            ambient,
            lamps: Vec::new(),
            suns: Vec::new(),
            occluders: Vec::new(),
            combine: Combine::Add,
            camera: Camera::default(),
            normal_map: None,
            green_down: false,
            dither: false,
            bands: 0,
            cell_size: 1,
            antialias: false,
            emission: None,
            emission_strength: 1.0,
            surface_map: None,
            lean: 1.0,
            sight: None,
            indirect: None,
        }
    }

    /// `base` lit by the scene as it is now. The base keeps its alpha. With [`Frame::BACKDROP`],
    /// the light multiplies into what is already drawn.
    ///
    /// # Errors
    /// A number is NaN, infinite or out of range; the error names the part at fault.
    pub fn frame(&self, base: impl Into<Frame>) -> Result<Frame> {
        self.check()?;
        let maps = Maps {
            normals: self.normal_map.clone(),
            emission: self.emission.clone(),
            surface: self.surface_map.clone(),
        };
        let stage = Box::new(Stage {
            settings: self.settings(),
            lamps: self.lamps.clone(),
            suns: self.suns.clone(),
            sight: self.sight.clone(),
            occluders: self.occluders.as_slice().into(),
            has_glow: self.occluders.iter().any(Occluder::glows),
        });
        Ok(Frame::pass(Op::Scene { base: base.into(), maps, stage }))
    }

    pub(super) fn settings(&self) -> Settings {
        let tallest = match self.surface_map.as_ref().map(|map| &map.0) {
            None => 0,
            Some(Node::Color(color)) => color.r,
            Some(_) => u8::MAX,
        };
        Settings {
            ambient: self.ambient,
            combine: self.combine,
            camera: self.camera,
            green_down: self.green_down,
            dither: self.dither,
            bands: self.bands,
            cell_size: self.cell_size,
            antialias: self.antialias,
            emission_strength: self.emission_strength,
            lean: self.lean,
            tallest,
            indirect: self.indirect,
        }
    }

    pub(crate) fn check(&self) -> Result<()> {
        fn each<T>(list: &str, parts: &[T], check: impl Fn(&T) -> Result<()>) -> Result<()> {
            for (index, part) in parts.iter().enumerate() {
                if let Err(error) = check(part) {
                    return Err(locate(error, format_args!("{list}[{index}]")));
                }
            }
            Ok(())
        }
        self.camera.check()?;
        within("bands", self.bands, 0, 256)?;
        within("cell_size", self.cell_size, 1, MAX_SIDE)?;
        within("emission_strength", self.emission_strength, 0.0, MOST_STRENGTH)?;
        non_negative("lean", self.lean)?;
        let longest = (Lamp::MAX_RADIUS / self.camera.zoom).min(f32::MAX);
        if !self
            .lamps
            .iter()
            .all(|lamp| lamp.is_surely_sound(longest) || lamp.check(longest).is_ok())
        {
            each("lamps", &self.lamps, |lamp| lamp.check(longest))?;
        }
        each("suns", &self.suns, Sun::check)?;
        each("occluders", &self.occluders, Occluder::check)?;
        self.indirect
            .iter()
            .try_for_each(Indirect::check)
            .map_err(|error| locate(error, "indirect"))?;
        self.sight
            .iter()
            .try_for_each(|sight| sight.check().map_err(|error| locate(error, "sight")))
    }
}

/// A black scene.
impl Default for Scene {
    fn default() -> Self {
        Self::new(Color::BLACK)
    }
}
