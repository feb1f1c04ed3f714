//! Lamps, suns and the eye, on the grid.

use super::grid::{Area, Point, Spot, UNIT, length, minus, plus, snap, spot_dot};
use super::lamp::{Cone, Falloff, Lamp};
use super::layers::Layers;
use super::occluder::Occluder;
use super::probes::check_cells;
use super::sight::Sight;
use super::stage::Stage;
use super::sun::Sun;
use super::view::View;
use crate::size::Size;
use crate::{Error, Image, Result};

pub(super) const MOST_LAMP_AREA: u64 = 1 << 34;

/// A cone's edge is at least this wide, as a chord of the unit circle. A sharper one would
/// magnify the backends' rounding differences.
const MIN_CONE_EDGE: f64 = 0.004;

/// The length of the vector towards a sun.
const SUN_DISTANCE: f64 = (1 << 20) as f64;

/// Stands for a length or a height with no end. Its square is still a finite `f32`.
pub(crate) const ENDLESS: f32 = 1e18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Lamp,
    /// Its rays are level, whatever the height of what it sees.
    Eye,
    /// It is a lamp that lies the same way from every point, with no falloff, whose rays go on past it.
    Sun,
}

#[derive(Clone, Debug)]
pub(crate) struct Placed<'a> {
    pub kind: Kind,
    /// A local point; or for a sun, the vector towards it.
    pub at: Point,
    pub radius: f32,
    pub falloff: Falloff,
    /// With bands, the width of each ring. The radius is a whole number of them.
    pub ring: i32,
    /// 0 means hard shadows.
    pub source_radius: f32,
    pub height: f32,
    /// How far an occluder's shadow reaches.
    pub shadow_length: f32,
    /// In linear light, times the strength.
    pub color: [f32; 3],
    pub axis: [f32; 2],
    /// The chord from the axis at which a spot's light ends, and 1 over the width of its edge.
    pub cone: Option<[f32; 2]>,
    pub texture: Option<&'a Image>,
    pub layers: Layers,
    pub shadows: bool,
    pub ignores: &'a [u64],
}

impl<'a> Placed<'a> {
    /// The lamps and suns that give `area` any light.
    pub fn all(
        lamps: &'a [Lamp],
        suns: &'a [Sun],
        bands: u32,
        view: &View,
        area: Area,
    ) -> impl Iterator<Item = Self> {
        // Most of a large world's lamps are far away, so they get a quick test first.
        let Area { min, max } = area.grown(f64::from(bands + 6));
        // Rounded outwards.
        let [min, max] = [(min, f32::next_down as fn(f32) -> f32), (max, f32::next_up)]
            .map(|(spot, step)| spot.map(|along| step(step((along / view.scale) as f32))));
        let is_near = move |&&Lamp { position: [x, y], radius, .. }: &&Lamp| {
            let radius = radius * 1.000_001;
            (min[0] - x <= radius)
                & (x - max[0] <= radius)
                & (min[1] - y <= radius)
                & (y - max[1] <= radius)
        };
        let lamps = lamps
            .iter()
            .filter(is_near)
            .filter_map(move |lamp| Self::lamp(lamp, bands, view, area));
        lamps.chain(suns.iter().filter(|sun| sun.strength != 0.0).map(|sun| Self::sun(sun, view)))
    }

    fn lamp(lamp: &'a Lamp, bands: u32, view: &View, area: Area) -> Option<Self> {
        let (mut radius, mut ring) = (f64::from(lamp.radius) * view.scale, 0.0);
        if bands > 0 {
            // Rings under a pixel wide would not show, and rounding them would change the radius.
            let rings = (radius / f64::from(UNIT)).floor().clamp(1.0, bands.into());
            ring = (radius / rings).round();
            radius = ring * rings;
        }
        let plain =
            Self::point(lamp.position, radius, view, area).filter(|_| lamp.strength != 0.0)?;
        Some(Self {
            falloff: lamp.falloff,
            ring: ring as i32,
            // Kept above zero so that there is a direction at the lamp's own pixel.
            height: lamp
                .height
                .map_or(plain.radius / 4.0, |height| scaled(height, view.scale))
                .clamp(0.01, 1e12),
            color: lamp.color.to_linear().map(|channel| channel * lamp.strength),
            texture: lamp.texture.as_ref(),
            layers: lamp.layers,
            shadows: lamp.shadows,
            ignores: &lamp.ignores,
            ..plain.shaped(lamp.source_radius, lamp.direction, lamp.cone, view)
        })
    }

    /// `None` if it sees nothing of `area`.
    pub fn eye(sight: &'a Sight, view: &View, area: Area) -> Option<Self> {
        let longest = f64::from(Lamp::MAX_RADIUS) * f64::from(UNIT);
        let radius =
            sight.radius.map_or(longest, |radius| longest.min(f64::from(radius) * view.scale));
        let plain = Self::point(sight.position, radius, view, area)?;
        let eye = plain.shaped(sight.source_radius, sight.direction, sight.cone, view);
        Some(Self { kind: Kind::Eye, ignores: &sight.ignores, ..eye })
    }

    fn sun(sun: &'a Sun, view: &View) -> Self {
        let (sin, cos) = libm::sincos(sun.direction.into());
        let at = snap([-cos * SUN_DISTANCE, -sin * SUN_DISTANCE]).map(|along| along as i32);
        let across = |angle: f32| (libm::tan(angle.into()).abs().min(1e5) * length(at)) as f32;
        Self {
            kind: Kind::Sun,
            source_radius: across(sun.spread).round(),
            height: across(sun.elevation),
            shadow_length: scaled(sun.shadow_length, view.scale).max(1e-3),
            color: sun.color.to_linear().map(|channel| channel * sun.strength),
            layers: sun.layers,
            shadows: sun.shadows && sun.shadow_length > 0.0,
            ignores: &sun.ignores,
            ..Self::white(at, ENDLESS)
        }
    }

    fn point(position: [f32; 2], radius: f64, view: &View, area: Area) -> Option<Self> {
        let spot = snap(position.map(|along| f64::from(along) * view.scale));
        // A lamp on a wall is moved a little, so the test is a little generous.
        let gap = minus(area.grown(4.0).nearest_to(spot), spot);
        let reaches = radius >= 0.5 && spot_dot(gap, gap) < radius * radius;
        reaches
            .then(|| Self::white(minus(spot, view.origin).map(|along| along as i32), radius as f32))
    }

    fn white(at: Point, radius: f32) -> Self {
        Self {
            kind: Kind::Lamp,
            at,
            radius,
            falloff: Falloff::Flat,
            ring: 0,
            source_radius: 0.0,
            height: 1.0,
            shadow_length: ENDLESS,
            color: [1.0; 3],
            axis: [1.0, 0.0],
            cone: None,
            texture: None,
            layers: Layers::ALL,
            shadows: true,
            ignores: &[],
        }
    }

    fn shaped(self, source_radius: f32, direction: f32, cone: Option<Cone>, view: &View) -> Self {
        let (sin, cos) = if direction == 0.0 { (0.0, 1.0) } else { libm::sincosf(direction) };
        let cone = cone.map(|cone| {
            let [inner, outer] =
                [cone.inner, cone.outer].map(|angle| 2.0 * libm::sin(f64::from(angle) / 2.0));
            let edge = (outer - inner).max(MIN_CONE_EDGE);
            [(inner + edge) as f32, (1.0 / edge) as f32]
        });
        let source_radius =
            (scaled(source_radius, view.scale).min(self.radius) + 0.5) as i32 as f32;
        Self { source_radius, axis: [cos, sin], cone, ..self }
    }

    /// Where a lamp is on the grid.
    pub fn spot(&self, view: &View) -> Spot {
        plus(view.origin, self.at.map(f64::from))
    }

    pub fn is_shaded_by(&self, occluder: &Occluder) -> bool {
        self.shadows && !occluder.group.is_some_and(|group| self.ignores.contains(&group))
    }
}

/// A length in grid units. It is one `f32` product, as a pixel's height is on every backend, so
/// that heights which are equal in the world are equal on the grid.
pub(crate) fn scaled(length: f32, scale: f64) -> f32 {
    (length * (scale as f32).min(ENDLESS)).min(ENDLESS)
}

/// Refuses a scene that would keep a GPU busy for so long that its driver gives up.
pub(crate) fn check_load(stage: &Stage, size: Size) -> Result<()> {
    check_cells(&stage.settings, size)?;
    let (lights, target) = (stage.lamps.len() + stage.suns.len(), size.area() as f64);
    if lights as f64 * target <= MOST_LAMP_AREA as f64 {
        return Ok(());
    }
    let view = View::new(&stage.settings, size);
    let shown = view.area();
    let covered = |light: Placed<'_>| {
        let Area { min, max } =
            Area::at(light.spot(&view)).grown(light.radius.into()).intersection(shown);
        ((max[0] - min[0]) * (max[1] - min[1]) / f64::from(UNIT * UNIT)).min(target)
    };
    match Placed::all(&stage.lamps, &stage.suns, 0, &view, shown).map(covered).sum::<f64>() as u64 {
        ..=MOST_LAMP_AREA => Ok(()),
        area => Err(Error::invalid(
            "the area that the lamps cover",
            format_args!("{area} pixels"),
            format_args!("at most {MOST_LAMP_AREA}"),
        )),
    }
}
