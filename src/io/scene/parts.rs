//! The tables of lamps, suns, sight and occluders.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use super::value::{Table, Value};
use crate::io::{Result, load};
use crate::{Cone, Falloff, Image, Indirect, Lamp, Layers, Occluder, Sight, Sun, Tiles};

/// What tables share by name.
#[derive(Default)]
pub(super) struct Names {
    groups: BTreeMap<String, u64>,
    textures: HashMap<PathBuf, Image>,
}

impl Names {
    fn define_group(&mut self, value: Value) -> Result<u64> {
        let next = self.groups.len() as u64 + 1;
        Ok(*self.groups.entry(value.label()?).or_insert(next))
    }

    fn group(&self, value: Value) -> Result<u64> {
        let label = value.label()?;
        let known = self.groups.iter().map(|(name, &group)| (name.as_str(), group));
        match self.groups.get(&label) {
            Some(&group) => Ok(group),
            None => crate::names::find("occluder group", &label, known)
                .map_err(|error| value.error(error)),
        }
    }

    fn texture(&mut self, value: Value) -> Result<Image> {
        let path = value.path()?;
        if let Some(image) = self.textures.get(&path) {
            return Ok(image.clone());
        }
        let image = load(&path).map_err(|error| value.error(error))?;
        Ok(self.textures.entry(path).or_insert(image).clone())
    }
}

pub(super) fn lamp(table: Table, names: &mut Names) -> Result<Lamp> {
    table.allow(&[
        "position",
        "radius",
        "color",
        "strength",
        "falloff",
        "source_radius",
        "height",
        "direction",
        "cone",
        "texture",
        "shadows",
        "ignores",
        "layers",
    ])?;
    let mut lamp =
        Lamp::new(table.require("position")?.point()?, table.require("radius")?.number()?);
    table.set("color", &mut lamp.color, Value::color)?;
    table.set("strength", &mut lamp.strength, Value::number)?;
    let falloffs =
        [("smooth", Falloff::Smooth), ("linear", Falloff::Linear), ("flat", Falloff::Flat)];
    table.set("falloff", &mut lamp.falloff, |value| value.choice("falloff", falloffs))?;
    table.set("source_radius", &mut lamp.source_radius, Value::number)?;
    table.set("height", &mut lamp.height, |value| value.number().map(Some))?;
    table.set("direction", &mut lamp.direction, Value::angle)?;
    table.set("cone", &mut lamp.cone, |value| cone(value).map(Some))?;
    table.set("texture", &mut lamp.texture, |value| names.texture(value).map(Some))?;
    table.set("shadows", &mut lamp.shadows, Value::switch)?;
    table.set("ignores", &mut lamp.ignores, |value| value.one_or_more(|item| names.group(item)))?;
    table.set("layers", &mut lamp.layers, layers)?;
    Ok(lamp)
}

pub(super) fn sun(table: Table, names: &Names) -> Result<Sun> {
    table.allow(&[
        "direction",
        "color",
        "strength",
        "elevation",
        "spread",
        "shadow_length",
        "shadows",
        "ignores",
        "layers",
    ])?;
    let up_to = |most: f32| {
        move |value: Value| match value.number()? {
            degrees if (0.0..=most).contains(&degrees) => Ok(degrees.to_radians()),
            _ => Err(value.refuse(format_args!("from 0 to {most} degrees"))),
        }
    };
    let mut sun = Sun::new(table.require("direction")?.angle()?);
    table.set("color", &mut sun.color, Value::color)?;
    table.set("strength", &mut sun.strength, Value::number)?;
    table.set("elevation", &mut sun.elevation, up_to(90.0))?;
    table.set("spread", &mut sun.spread, up_to(45.0))?;
    table.set("shadow_length", &mut sun.shadow_length, Value::number)?;
    table.set("shadows", &mut sun.shadows, Value::switch)?;
    table.set("ignores", &mut sun.ignores, |value| value.one_or_more(|item| names.group(item)))?;
    table.set("layers", &mut sun.layers, layers)?;
    Ok(sun)
}

pub(super) fn sight(table: Table, names: &Names) -> Result<Sight> {
    table.allow(&[
        "position",
        "unseen",
        "radius",
        "direction",
        "cone",
        "source_radius",
        "ignores",
    ])?;
    let mut sight = Sight::new(table.require("position")?.point()?);
    table.set("unseen", &mut sight.unseen, Value::color)?;
    table.set("radius", &mut sight.radius, |value| value.number().map(Some))?;
    table.set("direction", &mut sight.direction, Value::angle)?;
    table.set("cone", &mut sight.cone, |value| cone(value).map(Some))?;
    table.set("source_radius", &mut sight.source_radius, Value::number)?;
    table
        .set("ignores", &mut sight.ignores, |value| value.one_or_more(|item| names.group(item)))?;
    Ok(sight)
}

fn layers(value: Value) -> Result<Layers> {
    if value.string().is_ok_and(|word| word.eq_ignore_ascii_case("all")) {
        return Ok(Layers::ALL);
    }
    let layer = |item: Value| {
        item.whole()
            .ok()
            .filter(|&layer| layer < 32)
            .ok_or_else(|| item.refuse("a layer from 0 to 31, or a list of them"))
    };
    Layers::only(value.one_or_more(layer)?).map_err(|error| value.error(error))
}

fn cone(value: Value) -> Result<Cone> {
    const FORM: &str = "[inner, outer] in degrees from the axis, with 0 <= inner <= outer <= 180";
    let [inner, outer] = value.pair(FORM, Value::number)?;
    match 0.0 <= inner && inner <= outer && outer <= 180.0 {
        true => Ok(Cone::new(inner.to_radians(), outer.to_radians())),
        false => Err(value.refuse(FORM)),
    }
}

pub(super) fn indirect(table: Table) -> Result<Indirect> {
    let mut indirect = Indirect::new();
    table.allow(&["cell_size", "bounces", "sky", "margin"])?;
    table.set("cell_size", &mut indirect.cell_size, Value::whole)?;
    table.set("bounces", &mut indirect.bounces, Value::whole)?;
    table.set("sky", &mut indirect.sky, Value::color)?;
    table.set("margin", &mut indirect.margin, Value::whole)?;
    Ok(indirect)
}

pub(super) fn occluder(table: Table, names: &mut Names) -> Result<Occluder> {
    const SHAPES: [&str; 6] = ["polygon", "line", "rectangle", "circle", "tiles", "mask"];
    let others = [
        "holes",
        "position",
        "rotation",
        "scale",
        "tile_size",
        "lit",
        "depth",
        "height",
        "tint",
        "layers",
        "group",
        "emission",
        "color",
    ];
    table.allow(&[&SHAPES[..], &others].concat())?;
    let center = || table.require("position")?.point();
    let length = |value: Value| match value.number()? {
        length if length < 0.0 => Err(value.refuse("0 or more")),
        length => Ok(length),
    };
    let mut shapes = SHAPES.into_iter().filter_map(|shape| Some((shape, table.get(shape)?)));
    let (Some((shape, value)), None) = (shapes.next(), shapes.next()) else {
        return Err(table.error(
            "an occluder needs exactly one of polygon, line, rectangle, circle, tiles and mask",
        ));
    };
    for (key, shapes) in [("holes", &["polygon"][..]), ("tile_size", &["tiles", "mask"])] {
        if let Some(stray) = table.get(key).filter(|_| !shapes.contains(&shape)) {
            return Err(stray.error(format_args!("this goes only with {}", shapes.join(" or "))));
        }
    }
    let mut occluder = match shape {
        "polygon" => {
            let holes = table
                .get("holes")
                .map_or(Ok(Vec::new()), |holes| holes.one_or_more(Value::points))?;
            Occluder::polygon_with_holes(value.points()?, holes)
        }
        "line" => Occluder::line(value.points()?),
        "rectangle" => {
            let size = value.pair("[width, height], with its centre in position", length)?;
            Occluder::rectangle(center()?, size)
        }
        "circle" => {
            let radius =
                length(value).map_err(|_| value.refuse("a radius, with its centre in position"))?;
            Occluder::circle(center()?, radius)
        }
        "tiles" => {
            Occluder::tiles(Tiles::from_rows(value.lines()?).map_err(|error| value.error(error))?)
        }
        _ => Occluder::mask(&names.texture(value)?),
    };
    table.set("position", &mut occluder.position, Value::point)?;
    table.set("rotation", &mut occluder.rotation, Value::angle)?;
    table.set("lit", &mut occluder.lit, Value::switch)?;
    table.set("scale", &mut occluder.scale, |value| {
        value.number().map(|both| [both; 2]).or_else(|_| value.point())
    })?;
    table.set("tile_size", &mut occluder.tile_size, Value::number)?;
    table.set("depth", &mut occluder.depth, |value| value.number().map(Some))?;
    table.set("height", &mut occluder.height, |value| value.number().map(Some))?;
    table.set("tint", &mut occluder.tint, |value| value.color().map(Some))?;
    table.set("emission", &mut occluder.emission, Value::color)?;
    table.set("color", &mut occluder.color, Value::color)?;
    table.set("layers", &mut occluder.layers, layers)?;
    table.set("group", &mut occluder.group, |value| names.define_group(value).map(Some))?;
    Ok(occluder)
}
