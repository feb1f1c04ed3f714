//! The light at one point, for game logic. It looks only at the walls between the point and each
//! light, and then reckons as the reference does.

use super::edges::{Edges, Rays, deepest};
use super::grid::{Area, Point, UNIT, cross, minus, plus, snap};
use super::placed::{Kind, Placed, scaled};
use super::scene::Scene;
use super::solids::Solid;
use super::stage::Settings;
use super::view::View;
use super::world::{Known, World};
use crate::error::{finite, non_negative, within};
use crate::frame::Node;
use crate::reference::lighting::lamp::{light, sum, unshaded};
use crate::reference::lighting::solid::{Sample, samples};
use crate::reference::lighting::view::{Surface, cell_middle, pixel_of};
use crate::size::Size;
use crate::{Color, Frame, MAX_SIDE, Result};

impl Scene {
    /// The linear red, green and blue light at a world point. It is what the picture multiplies the
    /// base by there, [sight](field@Self::sight) included: 0 is dark, 1 leaves the base as it is,
    /// and it may be more. Emission is no part of it, and nor is
    /// [indirect light](field@Self::indirect), which takes a whole frame to work out.
    ///
    /// A normal map or a surface map counts if it is a colour, or an image with the point on it,
    /// taken at its own size. So it matches the picture only if that is the target's. Otherwise,
    /// and with a texture, use [`Self::light_on`].
    ///
    /// # Errors
    /// A coordinate is NaN or infinite, or [`Self::frame`] would fail.
    pub fn light_at(&self, x: f32, y: f32) -> Result<[f32; 3]> {
        let place = Place::new(self, [x, y])?;
        let mut meter = Meter::new(self, &place, place.on_maps(self));
        let (light, sight) = (meter.light(), meter.sight());
        Ok([0, 1, 2].map(|channel| (light[channel] * sight[channel]) as f32))
    }

    /// The light on something that stands at `position`, at a `height` above the ground and on a
    /// `layer`: how well a guard could see it. No map counts, and nor do sight and indirect light.
    ///
    /// # Errors
    /// A number is NaN, infinite or out of range, or [`Self::frame`] would fail.
    pub fn light_on(&self, position: [f32; 2], height: f32, layer: u32) -> Result<[f32; 3]> {
        let place = Place::new(self, position)?;
        let height = scaled(non_negative("height", height)?, place.view.scale);
        let surface = Surface {
            point: place.point,
            height,
            layer: within("layer", layer, 0, 31)?,
            normal: None,
        };
        Ok(Meter::new(self, &place, surface).light().map(|channel| channel as f32))
    }

    /// How much the [eye](field@Self::sight) sees of the ground at a world point, from 0 to 1. With
    /// no eye, it is 1.
    ///
    /// # Errors
    /// A coordinate is NaN or infinite, or [`Self::frame`] would fail.
    pub fn sight_at(&self, x: f32, y: f32) -> Result<f32> {
        let place = Place::new(self, [x, y])?;
        let surface = Surface { point: place.point, height: 0.0, layer: 0, normal: None };
        let [red, green, blue] = Meter::new(self, &place, surface).seen();
        Ok(red.max(green).max(blue) as f32)
    }
}

struct Place {
    settings: Settings,
    view: View,
    point: Point,
    /// The target's pixel there, if it could be on one.
    pixel: Option<Point>,
}

impl Place {
    fn new(scene: &Scene, [x, y]: [f32; 2]) -> Result<Self> {
        scene.check()?;
        let (world, mut settings) = ([finite("x", x)?, finite("y", y)?], scene.settings());
        let mut view = View::new(&settings, Size::ONE);
        let spot = snap(world.map(|along| f64::from(along) * view.scale));
        // A point far from any target would fall off the grid, so the camera goes to it.
        let is_near = minus(spot, view.origin)
            .iter()
            .all(|along| along.abs() <= f64::from(2 * MAX_SIDE as i32 * UNIT));
        if !is_near {
            settings.camera.offset = world;
            view = View::new(&settings, Size::ONE);
        }
        let point = cell_middle(&view, minus(spot, view.origin).map(|along| along as i32));
        Ok(Self { settings, view, point, pixel: is_near.then(|| pixel_of(&view, point)) })
    }

    fn on_maps(&self, scene: &Scene) -> Surface {
        let under = |map: &Option<Frame>| -> Option<Color> {
            match &map.as_ref()?.0 {
                Node::Color(color) => Some(*color),
                Node::Image(image) => {
                    let (last, [x, y]) = (minus(image.size().pair().into(), [1, 1]), self.pixel?);
                    // A cell that the map's edge cuts off may have its middle outside.
                    let onto = |along: i32, last: u32| {
                        let nearest = along.clamp(0, last as i32);
                        ((along - nearest).abs() <= (self.view.pitch - 1) / UNIT)
                            .then_some(nearest as u32)
                    };
                    Some(image.at(onto(x, last[0])?, onto(y, last[1])?))
                }
                _ => None,
            }
        };
        Surface::new(
            &self.view,
            &self.settings,
            self.point,
            under(&scene.normal_map),
            under(&scene.surface_map),
        )
    }
}

struct Meter<'a> {
    scene: &'a Scene,
    place: &'a Place,
    known: Known,
    surface: Surface,
    /// Holds the samples.
    area: Area,
    samples: Vec<Sample>,
    edges: Edges,
}

/// How far towards a sun the first look goes, in grid units. Each later one goes further, but
/// not by much, since the box round a slanted look grows as its square.
const FIRST_LOOK: f64 = (192 * UNIT) as f64;

impl<'a> Meter<'a> {
    fn new(scene: &'a Scene, place: &'a Place, surface: Surface) -> Self {
        let Place { view, settings, .. } = place;
        let mut known = Known::new(&scene.occluders, view.scale);
        let world = &mut World { occluders: &scene.occluders, known: &mut known };
        let area = Area::at(plus(view.origin, surface.point.map(f64::from)))
            .grown(f64::from(view.pitch) / 2.0);
        let solids = Solid::near(world, area, !scene.suns.is_empty());
        let samples = samples(world, view, &solids, surface.point, settings.antialias);
        let mut edges = Edges::default();
        edges.ignores_depth =
            samples.iter().flat_map(|sample| &sample.inside).all(|solid| solid.matter.depth == 0.0);
        Self { scene, place, known, surface, area, samples, edges }
    }

    fn light(&mut self) -> [f64; 3] {
        let (Scene { lamps, suns, .. }, Place { settings, view, .. }) = (self.scene, self.place);
        sum(
            settings,
            [0.0; 3],
            Placed::all(lamps, suns, settings.bands, view, self.area)
                .map(|light| self.light_of(light)),
        )
    }

    fn seen(&mut self) -> [f64; 3] {
        let Some(sight) = &self.scene.sight else { return [1.0; 3] };
        Placed::eye(sight, &self.place.view, self.area).map_or([0.0; 3], |eye| self.light_of(eye))
    }

    fn sight(&mut self) -> [f64; 3] {
        let unseen = self
            .scene
            .sight
            .as_ref()
            .map_or([1.0; 3], |sight| sight.unseen.to_linear())
            .map(f64::from);
        let seen = self.seen();
        [0, 1, 2].map(|channel| unseen[channel] + (1.0 - unseen[channel]) * seen[channel])
    }

    fn light_of(&mut self, mut source: Placed<'_>) -> [f64; 3] {
        let Self { scene, place: Place { view, .. }, known, surface, area, samples, edges } = self;
        let world = &mut World { occluders: &scene.occluders, known };
        let (is_sun, slack) = (source.kind == Kind::Sun, f64::from(view.pitch));
        edges.list.clear();
        if !is_sun {
            source.at = plus(
                source.at,
                world.way_off_walls(source.spot(view), |occluder| source.is_shaded_by(occluder)),
            );
        }
        if unshaded(&source, surface) == [0.0; 3] {
            return [0.0; 3];
        }
        if !is_sun {
            let (body, to) =
                (f64::from(source.source_radius) + slack, minus(surface.point, source.at));
            let room = (body * super::grid::length(to)) as i64 + 1;
            edges.gather(
                world,
                view,
                &source,
                area.union(Area::at(source.spot(view))).grown(body),
                |edge, _, _| {
                    let (a, b) = (cross(to, edge.a), cross(to, edge.b));
                    a.min(b) <= room && a.max(b) >= -room
                },
            );
            edges.sort();
            return light(&source, edges, surface, samples);
        }
        let (rays, deepest) = (Rays::of(&source), deepest(&scene.occluders, view.scale));
        let from = Area::at(rays.place(surface.point.map(f64::from))).grown(slack);
        let end = from.max[1] + deepest.max(source.shadow_length.into());
        let (mut near, mut look) = (from.min[1], FIRST_LOOK.max(deepest + 2.0 * slack));
        loop {
            let far = (near + look).min(end);
            edges.gather(world, view, &source, rays.area(view, from, [near, far]), |edge, _, _| {
                let Area { min, max } =
                    Area::around([edge.a, edge.b].map(|end| rays.place(end.map(f64::from))));
                let wider = rays.spread * (max[1] - from.min[1]);
                max[1] >= from.min[1]
                    && min[0] <= from.max[0] + wider
                    && max[0] >= from.min[0] - wider
            });
            edges.sort();
            let light = light(&source, edges, surface, samples);
            // More walls can only make it darker.
            if far >= end || light == [0.0; 3] {
                return light;
            }
            (near, look) = (far, 1.5 * look);
        }
    }
}
