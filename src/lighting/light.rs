use std::sync::Arc;

use super::glow::{FalloffRule, Glow};
use super::lamp::{Falloff, Lamp};
use crate::cache::Identity;
use crate::error::finite;
use crate::frame::{Frame, Node, Op};
use crate::{Color, Result};

/// The classic light: a round glow painted over a picture. For lamps that light a dark scene
/// and cast shadows, see [`Scene`](crate::Scene).
///
/// A pixel at distance `d` from the centre gets the light's colour with an alpha of
/// `intensity - d * fadeoff`, kept within 0 and 255. A backend renders that falloff once into a
/// buffer; moving, toggling or recolouring the light does not render it again.
///
/// ```
/// use veilfx::{Color, Image, Light};
///
/// let mut light = Light::new(200.0, 10.0, Color::RED)?.at(8, 8);
/// let mut picture = Image::new(32, 32, Color::BLACK)?;
/// veilfx::reference::render(&light.frame(Color::BLACK), &mut picture)?;
/// assert_eq!(picture.pixel(11, 12), Some(Color::rgb(150, 0, 0)));
///
/// assert_eq!(light.set_intensity(9000.0)?, Light::MAX_INTENSITY);
/// # Ok::<(), veilfx::Error>(())
/// ```
#[derive(Debug)]
pub struct Light {
    intensity: f32,
    fadeoff: f32,
    color: Color,
    position: (i32, i32),
    on: bool,
    /// The side of the quarter of the falloff that a backend keeps.
    quadrant: u32,
    identity: Arc<Identity>,
}

const MAX_QUADRANT: u32 = 4096;

impl Light {
    /// The highest intensity. The lowest is 0.
    pub const MAX_INTENSITY: f32 = 2047.0;
    /// The lowest fadeoff, which reaches furthest.
    pub const MIN_FADEOFF: f32 = 0.125;
    /// The highest fadeoff.
    pub const MAX_FADEOFF: f32 = 16.0;
    /// The longest side of the falloff buffer. A larger light is still right: what lies outside
    /// its buffer is worked out as it is drawn.
    pub const MAX_BUFFER_SIZE: u32 = 2 * MAX_QUADRANT - 1;

    /// A light at (0, 0), switched on. Values are kept in range as by the setters.
    ///
    /// # Errors
    /// A number is NaN or infinite.
    pub fn new(intensity: f32, fadeoff: f32, color: Color) -> Result<Self> {
        let mut light = Self {
            intensity: 0.0,
            fadeoff: 1.0,
            color: color.with_alpha(255),
            position: (0, 0),
            on: true,
            quadrant: 1,
            identity: Arc::default(),
        };
        light.set_intensity(intensity)?;
        light.set_fadeoff(fadeoff)?;
        light.tighten_buffer();
        Ok(light)
    }

    /// The light with its centre on this pixel, which may lie outside the target.
    #[must_use]
    pub fn at(self, x: i32, y: i32) -> Self {
        Self { position: (x, y), ..self }
    }

    /// The centre pixel.
    pub fn position(&self) -> (i32, i32) {
        self.position
    }

    /// Moves the centre.
    pub fn set_position(&mut self, x: i32, y: i32) {
        self.position = (x, y);
    }

    /// The alpha at the centre, before it is limited to 255. It sets the reach too.
    pub fn intensity(&self) -> f32 {
        self.intensity
    }

    /// Sets the intensity, kept within 0 and [`Self::MAX_INTENSITY`], and returns the one in force.
    ///
    /// # Errors
    /// It is NaN or infinite.
    pub fn set_intensity(&mut self, intensity: f32) -> Result<f32> {
        self.intensity = finite("intensity", intensity)?.clamp(0.0, Self::MAX_INTENSITY);
        self.grow_buffer();
        Ok(self.intensity)
    }

    /// The alpha lost per pixel of distance.
    pub fn fadeoff(&self) -> f32 {
        self.fadeoff
    }

    /// Sets the fadeoff, kept within [`Self::MIN_FADEOFF`] and [`Self::MAX_FADEOFF`], and returns
    /// the one in force.
    ///
    /// # Errors
    /// It is NaN or infinite.
    pub fn set_fadeoff(&mut self, fadeoff: f32) -> Result<f32> {
        self.fadeoff = finite("fadeoff", fadeoff)?.clamp(Self::MIN_FADEOFF, Self::MAX_FADEOFF);
        self.grow_buffer();
        Ok(self.fadeoff)
    }

    /// The colour, which is always opaque.
    pub fn color(&self) -> Color {
        self.color
    }

    /// Sets the colour. Its alpha is ignored.
    pub fn set_color(&mut self, color: Color) {
        self.color = color.with_alpha(255);
    }

    /// Whether the light is drawn.
    pub fn is_on(&self) -> bool {
        self.on
    }

    /// Switches the light on or off.
    pub fn set_on(&mut self, on: bool) {
        self.on = on;
    }

    /// Switches the light to its other state, and returns whether it is now on.
    pub fn toggle(&mut self) -> bool {
        self.on = !self.on;
        self.on
    }

    /// The side of the square that the falloff buffer covers. It is odd, so that the centre is a
    /// pixel, and grows with the light.
    pub fn buffer_size(&self) -> u32 {
        2 * self.quadrant - 1
    }

    /// Reserves a buffer of at least `side`, up to [`Self::MAX_BUFFER_SIZE`], for a light that
    /// will grow. It never shrinks the buffer, and returns the size in force.
    pub fn set_buffer_size(&mut self, side: u32) -> u32 {
        self.quadrant = (side / 2 + 1).clamp(self.quadrant, MAX_QUADRANT);
        self.buffer_size()
    }

    /// Shrinks the buffer to fit the light, and returns its size.
    pub fn tighten_buffer(&mut self) -> u32 {
        self.quadrant = self.falloff().extent().min(MAX_QUADRANT);
        self.buffer_size()
    }

    /// The light drawn over `base`. Pass one light's frame to the next for several lights.
    pub fn frame(&self, base: impl Into<Frame>) -> Frame {
        let mut base = base.into();
        if !self.on {
            return base;
        }
        let glow = Glow {
            position: self.position,
            color: self.color,
            falloff: self.falloff(),
            quadrant: self.quadrant,
            identity: self.identity.clone(),
        };
        // Lights on lights stay one flat pass, so there can be any number of them.
        if let Node::Pass(pass) = &mut base.0 {
            if let Some(Op::Lights { glows, .. }) = Arc::get_mut(pass).map(|pass| &mut pass.op) {
                glows.push(glow);
                return base;
            }
            if let Op::Lights { base, glows } = &pass.op {
                let glows = glows.iter().cloned().chain([glow]).collect();
                return Frame::pass(Op::Lights { base: base.clone(), glows });
            }
        }
        Frame::pass(Op::Lights { base, glows: vec![glow] })
    }

    /// Doubling keeps a light that swells from needing a new texture at every frame.
    fn grow_buffer(&mut self) {
        let needed = self.falloff().extent();
        if needed > self.quadrant {
            self.quadrant = needed.next_power_of_two().min(MAX_QUADRANT);
        }
    }

    fn falloff(&self) -> FalloffRule {
        FalloffRule {
            peak: (self.intensity * 16.0).round() as u32,
            slope: (self.fadeoff * 65536.0).round() as u32,
        }
    }
}

/// The clone has a falloff buffer of its own.
impl Clone for Light {
    fn clone(&self) -> Self {
        Self { identity: Arc::default(), ..*self }
    }
}

/// A lamp with the light's place, colour and reach, and its straight falloff. It casts no
/// shadows, as the light did not, and has no strength if the light is off. It multiplies the
/// picture in linear light where the light painted over it, so it does not look the same.
impl From<&Light> for Lamp {
    fn from(light: &Light) -> Self {
        let (x, y) = light.position();
        Self::new([x as f32 + 0.5, y as f32 + 0.5], light.intensity() / light.fadeoff())
            .color(light.color())
            .strength(if light.is_on() { light.intensity() / 255.0 } else { 0.0 })
            .falloff(Falloff::Linear)
            .shadows(false)
    }
}
