//! The `[[lamp]]` and `[[occluder]]` tables.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use super::value::{Table, Value};
use crate::io::{Result, load};
use crate::{Cone, Falloff, Image, Lamp, Occluder};

/// What tables share by name.
#[derive(Default)]
pub(super) struct Names {
    groups: BTreeMap<String, u64>,
    textures: HashMap<PathBuf, Image>,
}

impl Names {
    /// Groups are numbered from 1, since 0 is that of occluders with none.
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
    Ok(lamp)
}

fn cone(value: Value) -> Result<Cone> {
    const FORM: &str = "[inner, outer] in degrees from the axis, with 0 <= inner <= outer <= 180";
    let [inner, outer] = value.pair(FORM, Value::number)?;
    match 0.0 <= inner && inner <= outer && outer <= 180.0 {
        true => Ok(Cone::new(inner.to_radians(), outer.to_radians())),
        false => Err(value.refuse(FORM)),
    }
}

pub(super) fn occluder(table: Table, names: &mut Names) -> Result<Occluder> {
    const SHAPES: [&str; 4] = ["polygon", "line", "rectangle", "circle"];
    table.allow(&[SHAPES, ["position", "rotation", "lit", "group"]].concat())?;
    let center = || table.require("position")?.point();
    let length = |value: Value| match value.number()? {
        length if length < 0.0 => Err(value.refuse("0 or more")),
        length => Ok(length),
    };
    let mut occluder = match SHAPES.map(|shape| table.get(shape)) {
        [Some(points), None, None, None] => Occluder::polygon(points.points()?),
        [None, Some(points), None, None] => Occluder::line(points.points()?),
        [None, None, Some(size), None] => {
            let size = size.pair("[width, height], with its centre in position", length)?;
            Occluder::rectangle(center()?, size)
        }
        [None, None, None, Some(radius)] => {
            let radius = length(radius)
                .map_err(|_| radius.refuse("a radius, with its centre in position"))?;
            Occluder::circle(center()?, radius)
        }
        _ => {
            return Err(
                table.error("an occluder needs exactly one of polygon, line, rectangle and circle")
            );
        }
    };
    table.set("position", &mut occluder.position, Value::point)?;
    table.set("rotation", &mut occluder.rotation, Value::angle)?;
    table.set("lit", &mut occluder.lit, Value::switch)?;
    table.set("group", &mut occluder.group, |value| names.define_group(value).map(Some))?;
    Ok(occluder)
}
