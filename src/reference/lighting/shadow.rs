//! How much of a light reaches a point.
//!
//! From the point, a soft light's body looks like a bar across the line of sight, from -1 to 1.
//! Each edge covers a span of it. Close to a lamp, the rays bend in to its centre, so that no light
//! starts behind a wall. A hard light is one ray, which an edge covers whole or not at all.

use super::solid::Sample;
use super::view::Surface;
use crate::lighting::edges::{END_SHARE, Edge, Edges, Matter};
use crate::lighting::grid::{Point, cross, dot, length, minus};
use crate::lighting::placed::{Kind, Placed};

struct Ray<'a> {
    light: &'a Placed<'a>,
    /// The point, as the edges are given, and the vector from it to the light.
    from: Point,
    to: Point,
    distance: f64,
    /// Its height at the point, and at the light.
    heights: [f32; 2],
}

/// An edge in the way of some of the rays.
struct Cover {
    span: [f64; 2],
    opacity: f64,
    /// The body and its tint, if it is glass.
    glass: Option<(u32, [f32; 3])>,
    /// For the body that the point is deep in: 1 if the light enters here, and -1 if it leaves.
    entries: Option<f64>,
}

/// The share of the light's red, green and blue that reaches a sample.
pub(crate) fn through(
    light: &Placed<'_>,
    edges: &Edges,
    surface: &Surface,
    sample: &Sample,
) -> [f64; 3] {
    let is_sun = light.kind == Kind::Sun;
    let (from, to) = if is_sun {
        (sample.point, light.at)
    } else {
        (minus(sample.point, light.at), minus(light.at, sample.point))
    };
    let far_height = match light.kind {
        Kind::Lamp => light.height,
        Kind::Eye => surface.height,
        Kind::Sun => surface.height + light.height,
    };
    let ray = Ray { light, from, to, distance: length(to), heights: [surface.height, far_height] };

    let counts = |matter: &Matter, group: Option<u64>| {
        let is_ignored =
            !light.shadows || group.is_some_and(|group| light.ignores.contains(&group));
        !is_ignored && matter.layers.contains(surface.layer) && surface.height < matter.height
    };
    let deep = sample.inside.iter().find(|solid| solid.matter.depth > 0.0);
    let deep = deep.filter(|solid| counts(&solid.matter, solid.group)).map(|solid| &solid.matter);
    // Light from above comes into an unlit body through its top, where there is no edge.
    let from_above =
        |matter: &Matter| matter.depth == 0.0 && (is_sun || far_height > matter.height);
    let buried = || {
        sample
            .inside
            .iter()
            .filter(|solid| counts(&solid.matter, solid.group) && from_above(&solid.matter))
    };
    let mut through = [1.0; 3];
    for solid in buried() {
        through = times(through, solid.matter.tint.unwrap_or_default().map(f64::from));
    }

    let mut covers = Vec::new();
    for edge in &edges.list {
        let matter = edges.matter(edge.matter);
        if matter.layers.contains(surface.layer)
            && !buried().any(|solid| solid.matter.body == matter.body)
        {
            match ray.cover(edge, matter, deep.is_some_and(|deep| deep.body == matter.body)) {
                Some(Cover { span: [-1.0, 1.0], opacity: 1.0, glass: None, .. }) => {
                    return [0.0; 3];
                }
                cover => covers.extend(cover),
            }
        }
    }
    let deepest = deep.map_or(0.0, |deep| ray.deepest_fade(deep));
    if covers.is_empty() {
        return through.map(|channel| channel * (1.0 - deepest));
    }
    let mut borders: Vec<f64> =
        covers.iter().flat_map(|cover| cover.span).chain([-1.0, 1.0]).collect();
    borders.sort_by(f64::total_cmp);
    let mut sum = [0.0; 3];
    for part in borders.windows(2).filter(|part| part[0] < part[1]) {
        let over =
            covers.iter().filter(|cover| cover.span[0] <= part[0] && part[1] <= cover.span[1]);
        let (passed, share) =
            (passed(over, deepest), brightness_up_to(part[1]) - brightness_up_to(part[0]));
        sum = [0, 1, 2].map(|channel| sum[channel] + passed[channel] * share);
    }
    times(through, sum)
}

fn times(a: [f64; 3], b: [f64; 3]) -> [f64; 3] {
    [a[0] * b[0], a[1] * b[1], a[2] * b[2]]
}

/// What gets past all the edges that one ray meets. A ray that is still inside the point's own body
/// when it rises out of it, or reaches the light, has faded by `deepest`.
fn passed<'a>(covers: impl Iterator<Item = &'a Cover> + Clone, deepest: f64) -> [f64; 3] {
    let most = |of: &dyn Fn(&Cover) -> bool| {
        covers.clone().filter(|cover| of(cover)).fold(0.0, |most, cover| cover.opacity.max(most))
    };
    let entries: f64 = covers.clone().filter_map(|cover| cover.entries).sum();
    let faded = (most(&|cover| cover.entries.is_some())
        + (1.0 - entries.clamp(0.0, 1.0)) * deepest)
        .min(deepest);
    let mut passed =
        [1.0 - most(&|cover| cover.entries.is_none() && cover.glass.is_none()).max(faded); 3];
    let mut bodies = Vec::new();
    for (body, tint) in covers.clone().filter_map(|cover| cover.glass) {
        if !bodies.contains(&body) {
            bodies.push(body);
            let opacity = most(&|cover| cover.glass.is_some_and(|(other, _)| other == body));
            passed = times(passed, tint.map(|tint| 1.0 + (f64::from(tint) - 1.0) * opacity));
        }
    }
    passed
}

impl Ray<'_> {
    fn cover(&self, edge: &Edge, matter: &Matter, is_deep: bool) -> Option<Cover> {
        let ends = [minus(edge.a, self.from), minus(edge.b, self.from)];
        // A point on an edge is not behind it; but one that is deep in a body is inside it.
        let side = match cross(ends[0], ends[1]) {
            0 if is_deep => 1,
            side => side.signum(),
        };
        let is_sun = self.light.kind == Kind::Sun;
        let light_side =
            if is_sun { cross(minus(edge.b, edge.a), self.to) } else { cross(edge.a, edge.b) }
                .signum();
        let is_two_way = !edge.one_way || is_deep || self.heights[0] >= matter.height;
        // Whether the edge can stop rays near the point, and near the light.
        let faces = [
            side < 0 || (side > 0 && is_two_way),
            light_side > 0 || (light_side < 0 && is_two_way),
        ];
        let across = ends.map(|end| cross(self.to, end));
        let span = if self.light.source_radius > 0.0 {
            self.span(edge, ends, faces, [side, light_side])?
        } else {
            // Ends count, so that no light slips between edges that share one. Counting entries
            // needs each crossing once.
            let is_across = if is_deep {
                (across[0] >= 0) != (across[1] >= 0)
            } else {
                across[0].signum() * across[1].signum() <= 0
            };
            (is_across && faces[0] && side == -light_side).then_some([-1.0, 1.0])?
        };

        // The whole span takes after the ray in its middle.
        let shares = ends.map(|end| dot(self.to, end) as f64 / (self.distance * self.distance));
        let slant = (span[0] + span[1]) / 2.0
            * f64::from(self.light.source_radius).min(self.distance)
            * self.distance;
        let sweep = (across[0] - across[1]) as f64 + slant * (shares[0] - shares[1]);
        let share = (cross(ends[0], ends[1]) as f64 / sweep.abs().max(1e-9))
            .abs()
            .clamp(shares[0].min(shares[1]), shares[0].max(shares[1]));
        let share = if is_sun { share.max(0.0) } else { share.clamp(0.0, 1.0) };

        let mut reach = f64::from(self.light.shadow_length);
        if is_deep {
            reach = reach.max(f64::from(matter.depth * (1.0 + 2.0 * END_SHARE)));
        }
        let weight = self.below(matter.height, share)
            * smooth((1.0 - share * self.distance / reach) / f64::from(END_SHARE));
        (weight > 0.0).then(|| match is_deep {
            true => Cover {
                span,
                opacity: ((share * self.distance / f64::from(matter.depth)).min(1.0) * weight)
                    .min(self.deepest_fade(matter)),
                glass: None,
                entries: Some(weight * side as f64),
            },
            false => Cover {
                span,
                opacity: weight,
                glass: matter.tint.map(|tint| (matter.body, tint)),
                entries: None,
            },
        })
    }

    /// The part of the bar that an edge covers.
    fn span(
        &self,
        edge: &Edge,
        ends: [Point; 2],
        faces: [bool; 2],
        [side, light_side]: [i64; 2],
    ) -> Option<[f64; 2]> {
        let (is_sun, distance) = (self.light.kind == Kind::Sun, self.distance);
        let radius = f64::from(self.light.source_radius).min(distance);
        if radius == 0.0 {
            return None;
        }
        // Each end's place across the rays, and along them from 0 at the point to 1 at the light.
        let across = ends.map(|end| -cross(self.to, end) as f64 / distance);
        let along = ends.map(|end| dot(self.to, end) as f64 / (distance * distance));
        let left = [edge.a, edge.b].map(|end| dot(self.from, end) as f64 / (distance * distance));
        let bend = if is_sun { f64::INFINITY } else { (1.0 - radius / distance).max(0.5) };
        let beside = |end: usize, sign: i64| [-2.0, 2.0][end] * sign as f64;
        let place = |end: usize| match along[end] < bend {
            true if along[end] <= 0.0 => faces[0].then_some(beside(end, -side)),
            true => faces[0].then_some(across[end] / (radius * along[end])),
            false if left[end] <= 0.0 => faces[1].then_some(beside(end, light_side)),
            false => faces[1].then_some(across[end] * (1.0 - bend) / (radius * bend * left[end])),
        };
        if along.iter().all(|&along| along <= 0.0)
            || (!is_sun && left.iter().all(|&left| left <= 0.0))
        {
            return None;
        }
        let at_bend = ((along[0] < bend) != (along[1] < bend)).then(|| {
            (across[0] + (across[1] - across[0]) * (bend - along[0]) / (along[1] - along[0]))
                / (radius * bend)
        });
        let places = [place(0), place(1), at_bend].into_iter().flatten();
        let [start, end] = places
            .fold([1.0_f64, -1.0_f64], |[start, end], place| [start.min(place), end.max(place)]);
        Some([start.max(-1.0), end.min(1.0)]).filter(|[start, end]| start < end)
    }

    /// 1 if the ray is below `top` at this share of its way to the light, and 0 if it is above.
    fn below(&self, top: f32, share: f64) -> f64 {
        let ([near, far], is_sun) = (self.heights, self.light.kind == Kind::Sun);
        if near >= top && far >= top {
            return 0.0;
        } else if near < top && far <= top && !is_sun {
            return 1.0;
        }
        let (top, height) = (f64::from(top), f64::from(near) + share * self.rise());
        // A round body's rays fan out upwards too.
        smooth(
            (top - height)
                / (top * f64::from(END_SHARE)
                    + 2.0 * f64::from(self.light.source_radius) * share
                    + 1e-6)
                + 0.5,
        )
    }

    fn rise(&self) -> f64 {
        match self.light.kind {
            Kind::Sun => self.light.height.into(),
            _ => f64::from(self.heights[1]) - f64::from(self.heights[0]),
        }
    }

    /// How far the light has faded if it came all the way through the body that the point is in.
    fn deepest_fade(&self, body: &Matter) -> f64 {
        let to_top = f64::from(body.height - self.heights[0]) / self.rise().max(1e-6);
        let share = if self.light.kind == Kind::Sun { to_top } else { to_top.min(1.0) };
        (share * self.distance / f64::from(body.depth)).min(1.0)
    }
}

fn smooth(t: f64) -> f64 {
    let t = t.clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The light from the bar's start up to `place`. The middle of a round body gives the most.
fn brightness_up_to(place: f64) -> f64 {
    0.5 + 0.75 * place - 0.25 * place.powi(3)
}
