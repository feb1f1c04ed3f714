//! A scene's plan as four-word texels, which the shaders load as the structs here.

use std::collections::HashMap;

use crate::gpu::wgsl::{Definition, Shared, shared};
use crate::lighting::borders::{Border, Stops};
use crate::lighting::edges;
use crate::lighting::fan::Lanes;
use crate::lighting::grid::{Point, cross, minus};
use crate::lighting::placed::{Kind, Placed};
use crate::lighting::plan::Plan;
use crate::{Falloff, Image, Result};

pub(super) type Texel = [u32; 4];

shared! {
    /// Its lights are counted in words from the first light entry, and its borders in texels.
    struct Bin {
        first_light: u32,
        end_light: u32,
        first_border: u32,
        end_border: u32,
    }

    /// The fields that simple scenes need come first, and only those are sent.
    struct Light {
        at: [i32; 2],
        per_radius: f32,
        /// 0 for the smooth falloff, 1 for the linear one, and steep for the flat one.
        slope: f32,
        color: [f32; 3],
        is_sun: u32,
        axis: [f32; 2],
        cone: [f32; 2],

        lanes: u32,
        lane_count: u32,
        lane_start: f32,
        lane_density: f32,
        source_radius: f32,
        height: f32,
        shadow_length: f32,
        casts: u32,

        ring: i32,
        first_texel: u32,
        texture_size: [u32; 2],
        layers: u32,
        first_ignored: u32,
        end_ignored: u32,
        unused: u32,
    }

    /// Its edges are counted from the light's first lane.
    struct Lane {
        first: u32,
        first_glass: u32,
        end: u32,
        span: f32,
    }

    /// A light's follow its lanes.
    struct Matter {
        body: u32,
        height: f32,
        depth: f32,
        layers: u32,
        tint: [f32; 3],
        /// A solid's group among those that some light ignores, from 1.
        group: u32,
    }
}

pub(super) const RECORDS: (&str, &[Definition]) =
    ("fetch", &[Bin::DEFINITION, Light::DEFINITION, Lane::DEFINITION, Matter::DEFINITION]);

/// An edge is its four coordinates, each above this many other bits. The first word's are flags, and
/// the others' together are a number.
const SPARE_BITS: u32 = 6;
const ONE_WAY: u32 = 1;
const LIGHT_INSIDE: u32 = 2;
const LIGHT_OUTSIDE: u32 = 4;
const STARTS_INSIDE: u32 = 1;
const IS_LAST: u32 = 2;
const ENCLOSES: u32 = 4;
const STOPS_ENTERING: u32 = 8;
const STOPS_LEAVING: u32 = 16;

pub(super) const NUMBERS: [(&str, u32); 10] = [
    ("SPARE_BITS", SPARE_BITS),
    ("ONE_WAY", ONE_WAY),
    ("LIGHT_INSIDE", LIGHT_INSIDE),
    ("LIGHT_OUTSIDE", LIGHT_OUTSIDE),
    ("STARTS_INSIDE", STARTS_INSIDE),
    ("IS_LAST", IS_LAST),
    ("ENCLOSES", ENCLOSES),
    ("STOPS_ENTERING", STOPS_ENTERING),
    ("STOPS_LEAVING", STOPS_LEAVING),
    ("MATTER_TEXELS", (size_of::<Matter>() / size_of::<Texel>()) as u32),
];

/// How much of the lighting a scene uses. Each is one pipeline, and includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tier {
    Lamps,
    Shadows,
    Everything,
}

impl Tier {
    pub fn light_texels(self) -> usize {
        let bytes = match self {
            Self::Lamps => std::mem::offset_of!(Light, lanes),
            Self::Shadows => std::mem::offset_of!(Light, ring),
            Self::Everything => size_of::<Light>(),
        };
        bytes / size_of::<Texel>()
    }
}

fn edge([a, b]: [Point; 2], flags: u32, number: u32) -> Texel {
    let word =
        |along: i32, bits: u32| (along << SPARE_BITS).cast_unsigned() | (bits % (1 << SPARE_BITS));
    [
        word(a[0], flags),
        word(a[1], number),
        word(b[0], number >> SPARE_BITS),
        word(b[1], number >> (2 * SPARE_BITS)),
    ]
}

pub(super) fn border(border: &Border) -> Texel {
    let flags = [
        (STARTS_INSIDE, border.starts_inside),
        (IS_LAST, border.is_last),
        (ENCLOSES, border.encloses),
        (STOPS_ENTERING, border.stops != Stops::Nothing),
        (STOPS_LEAVING, border.stops == Stops::All),
    ];
    edge(
        border.ends,
        flags.iter().map(|&(flag, is_set)| flag * u32::from(is_set)).sum(),
        border.solid,
    )
}

pub(super) fn check_numbers(count: usize) -> Result<()> {
    crate::error::within(
        "the number of special occluders in one light",
        count,
        0,
        1 << (3 * SPARE_BITS),
    )
    .map(drop)
}

pub(super) fn push(texels: &mut Vec<Texel>, record: &impl Shared) {
    texels.extend_from_slice(bytemuck::cast_slice(std::slice::from_ref(record)));
}

fn matter(matter: &edges::Matter, group: u32) -> Matter {
    let &edges::Matter { body, height, depth, layers, tint } = matter;
    Matter { body, height, depth, layers: layers.bits(), tint: tint.unwrap_or_default(), group }
}

pub(super) fn lanes_length(lanes: &Lanes) -> usize {
    lanes.count() + 2 * lanes.edges.matters().count() + lanes.entries.len()
}

pub(super) fn push_lanes(texels: &mut Vec<Texel>, light: &Placed<'_>, lanes: &Lanes) -> Result<()> {
    check_numbers(lanes.edges.matters().count())?;
    let (first_edge, has_glass) = (
        (lanes_length(lanes) - lanes.entries.len()) as u32,
        (lanes.first_glass as usize) < lanes.edges.list.len(),
    );
    texels.extend(lanes.starts.windows(2).enumerate().map(|(lane, ends)| {
        let (first, end) = (first_edge + ends[0], first_edge + ends[1]);
        let first_glass = if has_glass {
            first + lanes.of(lane).partition_point(|&place| place < lanes.first_glass) as u32
        } else {
            end
        };
        bytemuck::cast::<_, Texel>(Lane {
            first,
            first_glass,
            end,
            span: lanes.spans.get(lane).copied().unwrap_or(0.0),
        })
    }));
    lanes.edges.matters().for_each(|own| push(texels, &matter(own, 0)));
    let pack = |own: &edges::Edge| {
        let side = if light.kind == Kind::Sun {
            cross(minus(own.b, own.a), light.at)
        } else {
            cross(own.a, own.b)
        };
        let flag = |flag: u32, is_set: bool| flag * u32::from(is_set);
        edge(
            [own.a, own.b],
            flag(ONE_WAY, own.one_way)
                | flag(LIGHT_INSIDE, side > 0)
                | flag(LIGHT_OUTSIDE, side < 0),
            own.matter,
        )
    };
    let packed: Vec<_> = lanes.edges.list.iter().map(pack).collect();
    texels.extend(lanes.entries.iter().map(|&place| packed[place as usize]));
    Ok(())
}

/// In linear light.
pub(super) fn push_texture(texels: &mut Vec<Texel>, texture: &Image) {
    texels.extend(
        texture
            .pixels()
            .iter()
            .map(|pixel| pixel.to_light())
            .map(|[r, g, b]| [r, g, b, 0.0].map(f32::to_bits)),
    );
}

/// Where the parts of one frame start.
#[derive(Clone, Copy, Default)]
pub(super) struct Starts {
    pub bins: u32,
    pub entries: u32,
    pub lights: u32,
    pub solids: u32,
    pub borders: u32,
}

/// No less than [`push_frame`] adds.
pub(super) fn frame_length(plan: &Plan<'_>, tier: Tier) -> usize {
    let ignored: usize = plan.lights.iter().map(|light| light.ignores.len()).sum();
    let solids = 2 * plan.solids.list.len() + plan.solids.borders.entries.len();
    plan.layout.count.area()
        + plan.bins.entries.len().div_ceil(4)
        + tier.light_texels() * plan.lights.len()
        + solids
        + ignored
}

/// Adds what changes with every frame. `texels` start at `base`, and `addresses` has where each
/// light's lanes and texture are.
pub(super) fn push_frame(
    texels: &mut Vec<Texel>,
    base: u32,
    plan: &Plan<'_>,
    tier: Tier,
    addresses: &[[u32; 2]],
) -> Result<Starts> {
    let (Plan { bins, solids, .. }, here) =
        (plan, |texels: &Vec<Texel>| base + texels.len() as u32);
    let mut starts = Starts { bins: here(texels), ..Starts::default() };
    texels.extend(bins.starts.windows(2).enumerate().map(|(bin, lights)| {
        let borders = solids.borders.starts.get(bin..bin + 2).unwrap_or(&[0, 0]);
        bytemuck::cast::<_, Texel>(Bin {
            first_light: lights[0],
            end_light: lights[1],
            first_border: borders[0],
            end_border: borders[1],
        })
    }));
    starts.entries = here(texels);
    let (whole, rest) = bins.entries.as_chunks();
    texels.extend_from_slice(whole);
    texels.extend(
        (!rest.is_empty())
            .then(|| std::array::from_fn::<_, 4, _>(|word| rest.get(word).copied().unwrap_or(0))),
    );

    let (mut groups, mut ignored) = (HashMap::new(), here(texels));
    for &group in plan.lights.iter().flat_map(|light| light.ignores) {
        let next = groups.len() as u32 + 1;
        texels.push([*groups.entry(group).or_insert(next); 4]);
    }
    starts.lights = here(texels);
    for ((light, shade), &[lanes_at, first_texel]) in
        plan.lights.iter().zip(&plan.shades).zip(addresses)
    {
        let lanes = shade.as_ref().map(|shade| shade.lanes());
        let first_ignored = ignored;
        ignored += light.ignores.len() as u32;
        let record = Light {
            at: light.at,
            per_radius: light.radius.recip(),
            slope: match light.falloff {
                Falloff::Smooth => 0.0,
                Falloff::Linear => 1.0,
                Falloff::Flat => 64.0,
            },
            color: light.color,
            is_sun: (light.kind == Kind::Sun).into(),
            axis: light.axis,
            // No chord is longer than 2, so a cone that ends at 4 is no cone.
            cone: light.cone.unwrap_or([4.0, 1.0]),
            lanes: lanes_at,
            lane_count: lanes.map_or(0, Lanes::count) as u32,
            lane_start: lanes.map_or(0.0, |lanes| lanes.start),
            lane_density: lanes.map_or(0.0, |lanes| lanes.density),
            source_radius: light.source_radius,
            height: light.height,
            shadow_length: light.shadow_length,
            casts: light.shadows.into(),
            ring: light.ring,
            first_texel,
            texture_size: light.texture.map_or([0, 0], |texture| texture.size().pair().into()),
            layers: light.layers.bits(),
            first_ignored,
            end_ignored: ignored,
            unused: 0,
        };
        texels.extend_from_slice(
            &bytemuck::cast_slice(std::slice::from_ref(&record))[..tier.light_texels()],
        );
    }

    check_numbers(solids.list.len())?;
    starts.solids = here(texels);
    for solid in &solids.list {
        push(
            texels,
            &matter(
                &solid.matter,
                solid.group.and_then(|group| groups.get(&group).copied()).unwrap_or(0),
            ),
        );
    }
    starts.borders = here(texels);
    texels.extend(solids.borders.entries.iter().map(border));
    Ok(starts)
}
