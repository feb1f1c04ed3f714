//! Every light against every wall in its range, at every pixel.

use super::emitter;
use super::indirect::{self, Field, Tracer};
use super::lamp::{light, sum};
use super::solid::samples;
use super::view::{Surface, cell_middle, pixel_of};
use crate::color::{level_from_linear, linear_from_level};
use crate::lighting::edges::{Edges, Rays, deepest};
use crate::lighting::faces::{self, Finish};
use crate::lighting::grid::{Area, UNIT, minus, plus};
use crate::lighting::placed::{Kind, Placed};
use crate::lighting::probes::Probes;
use crate::lighting::solids::Solid;
use crate::lighting::stage::{Maps, Stage};
use crate::lighting::view::View;
use crate::lighting::world::{Kept, World};
use crate::reference::blend::threshold;
use crate::{Color, Image, Indirect};

/// The surface map has its own size, and the others have the base's.
pub fn draw(base: &Image, maps: &Maps<Image>, stage: &Stage) -> Image {
    let (settings, size) = (&stage.settings, base.size());
    let view = &View::new(settings, size);
    let mut kept = Kept::default();
    kept.update(&stage.occluders, view.scale);
    let world = &mut kept.world();
    let lights = Placed::all(&stage.lamps, &stage.suns, settings.bands, view, view.area());
    let lights: Vec<_> = lights.map(|light| with_edges(world, view, light)).collect();
    let eye = stage.sight.as_ref().and_then(|sight| Placed::eye(sight, view, view.area()));
    let eye = eye.map(|eye| with_edges(world, view, eye));
    let solids = Solid::near(world, view.area(), !stage.suns.is_empty());
    let probes = faces::grid(stage, view);
    let finishes = &probes.map_or(Vec::new(), |probes| Finish::near(world, &probes, settings));
    let field = probes.as_ref().zip(settings.indirect).map(|(probes, indirect)| {
        let map = maps.emission.as_ref().map(|map| (map, settings.emission_strength));
        let tracer = Tracer::new(world, finishes, probes, view, map);
        indirect_light(tracer, world, finishes, stage, probes, indirect)
    });
    let [phase_x, phase_y] = view.dither_phase();

    Image::paint(size, |x, y| {
        let point = view.local([x, y].map(|pixel| pixel as i32 * UNIT + UNIT / 2));
        let middle = cell_middle(view, point);
        // A cell that the target's edge cuts off may have its middle outside.
        let [column, row] = if view.has_cells() {
            pixel_of(view, middle).map(|along| along.max(0) as u32)
        } else {
            [x, y]
        };
        let nearest = |pixel: u32, own: u32, target: u32| {
            (2 * pixel.min(target - 1) + 1) * own / (2 * target)
        };
        let under = |map: &Image| {
            map.at(
                nearest(column, map.width(), size.width),
                nearest(row, map.height(), size.height),
            )
        };
        let surface = &Surface::new(
            view,
            settings,
            middle,
            maps.normals.as_ref().map(under),
            maps.surface.as_ref().map(under),
        );
        let samples = &samples(world, view, &solids, surface.point, settings.antialias);

        let indirect = field.as_ref().map_or([0.0; 3], |field| field.at(surface.point));
        let lit = sum(
            settings,
            indirect,
            lights.iter().map(|(lamp, edges)| light(lamp, edges, surface, samples)),
        );
        let seen =
            eye.as_ref().map_or([0.0; 3], |(eye, edges)| light(eye, edges, surface, samples));
        let unseen =
            stage.sight.as_ref().map_or([1.0; 3], |sight| sight.unseen.to_linear()).map(f64::from);
        let glow = maps.emission.as_ref().map_or([0.0; 3], |map| map.at(x, y).to_light());
        let own = emitter::glow(world, view, finishes, point, settings.antialias);
        let color = base.at(x, y);
        let level = |level: u8, channel: usize| {
            let glow =
                f64::from(glow[channel]) * f64::from(settings.emission_strength) + own[channel];
            let sight = unseen[channel] + (1.0 - unseen[channel]) * seen[channel];
            let level = level_from_linear(
                (f64::from(linear_from_level(level)) * lit[channel] + glow) * sight,
            );
            (level + f64::from(threshold(x + phase_x, y + phase_y, settings.dither))) as u8
        };
        Color::rgba(level(color.r, 0), level(color.g, 1), level(color.b, 2), color.a)
    })
}

fn indirect_light<'a>(
    tracer: Tracer<'a>,
    world: &mut World<'_>,
    finishes: &[(u32, Finish)],
    stage: &Stage,
    Probes { view, .. }: &Probes,
    indirect: Indirect,
) -> Field<'a> {
    let settings = &stage.settings.at_probes();
    let lights = Placed::all(&stage.lamps, &stage.suns, settings.bands, view, view.area());
    let lights: Vec<_> = lights.map(|light| with_edges(world, view, light)).collect();
    let solids = Solid::near(world, view.area(), !stage.suns.is_empty());
    indirect::field(tracer, world, finishes, indirect, |world, point| {
        let (surface, samples) = (
            &Surface::new(view, settings, point, None, None),
            &samples(world, view, &solids, point, false),
        );
        sum(
            settings,
            [0.0; 3],
            lights.iter().map(|(lamp, edges)| light(lamp, edges, surface, samples)),
        )
    })
}

fn with_edges<'a>(
    world: &mut World<'_>,
    view: &View,
    mut light: Placed<'a>,
) -> (Placed<'a>, Edges) {
    let area = if light.kind == Kind::Sun {
        let rays = Rays::of(&light);
        let shown = Area::around(
            view.area().corners().map(|corner| rays.place(minus(corner, view.origin))),
        );
        let reach = deepest(world.occluders, view.scale).max(light.shadow_length.into());
        rays.area(view, shown, [shown.min[1], shown.max[1] + reach])
    } else {
        light.at = plus(
            light.at,
            world.way_off_walls(light.spot(view), |occluder| light.is_shaded_by(occluder)),
        );
        let lamp = Area::at(light.spot(view));
        lamp.grown(light.radius.into())
            .intersection(view.area())
            .union(lamp)
            .grown(f64::from(light.source_radius) + f64::from(view.pitch))
    };
    let mut edges = Edges::default();
    edges.gather(world, view, &light, area, |_, _, _| true);
    edges.sort();
    (light, edges)
}
