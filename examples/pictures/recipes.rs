//! The pictures of the lighting recipes and of the demo's game, from the game's art.

use veilfx::{Color, Frame, Lamp, Layers, Occluder, Result, Scene, Sight, Sun, Tiles};

use crate::art::game::{Cast, Crypt, Facing, Hillside, Hour, Maps, Place, Thing, View, ledges};

/// Labelled frames, and the size of each.
pub type Panels = (Vec<(&'static str, Frame)>, (u32, u32));

const TIME: f32 = 0.5;

struct Shot<'a> {
    place: &'a Place,
    view: View,
    hero: [f32; 2],
}

fn view(corner: [i32; 2], size: [f32; 2], zoom: f32) -> View {
    View { corner, size, zoom }
}

impl Shot<'_> {
    fn frame(&self, mut scene: Scene, hour: &Hour, more: &[Thing]) -> Result<Frame> {
        let (Self { place, view, hero }, mut maps) = (self, Maps::new(self.view)?);
        maps.fill(*view, |x, y| {
            place.ground.at(x, y).unwrap_or_else(|| hour.sky(*view, x, y, TIME))
        });
        let figure = Cast::draw().hero(Facing::Down, false).at(*hero);
        maps.draw(place.things.iter().chain(more).chain([&figure]), TIME);
        scene.occluders.push(Occluder::circle(*hero, 3.5).height(18.0).lit(true).group(1));
        maps.lit_by(scene)
    }

    fn indoors(&self, scene: Scene, more: &[Thing]) -> Result<Frame> {
        self.frame(scene, &Hour::at(0.0), more)
    }

    fn panels(&self, frames: impl Into<Vec<(&'static str, Frame)>>) -> Panels {
        (frames.into(), self.view.size.map(|side| (side * self.view.zoom) as u32).into())
    }
}

pub fn tile_map() -> Result<Panels> {
    let crypt = Crypt::new()?;
    let shot = Shot {
        place: &crypt.place,
        view: view([0, 16], [368.0, 196.0], 2.0),
        hero: [168.5, 104.5],
    };
    Ok(shot
        .panels([("wall torches, stained glass and lava", shot.indoors(crypt.scene(TIME), &[])?)]))
}

pub fn standing() -> Result<Panels> {
    let crypt = Crypt::new()?;
    let shot = Shot {
        place: &crypt.place,
        view: view([346, 58], [124.0, 92.0], 3.0),
        hero: [404.5, 124.5],
    };
    let mut scene = crypt.place.scene.clone();
    let lamp = Lamp::new([334.0, 98.0], 190.0).color(Color::rgb(255, 214, 160)).strength(1.8);
    scene.lamps = vec![lamp.height(30.0).source_radius(1.0)];
    let standing = shot.indoors(scene.clone(), &[])?;
    scene.lean = 0.0;
    Ok(shot.panels([
        ("lit where they are drawn", shot.indoors(scene, &[])?),
        ("lit at their feet", standing),
    ]))
}

pub fn stealth() -> Result<Panels> {
    let crypt = Crypt::new()?;
    let shot = Shot {
        place: &crypt.place,
        view: view([316, 24], [186.0, 176.0], 2.0),
        hero: [404.5, 163.5],
    };
    let (mut scene, lantern) = (crypt.scene(TIME), Crypt::sentry(4.2));
    let sentry = [Cast::draw().sentry(&lantern)];
    scene.lamps.push(lantern);
    let all = shot.indoors(scene.clone(), &sentry)?;
    let eyes = Sight::new(shot.hero).source_radius(1.0).ignores([1]);
    scene.sight = Some(eyes.unseen(Color::rgb(44, 44, 64)));
    Ok(shot.panels([
        ("hidden by a pillar", all),
        ("with the player's sight", shot.indoors(scene, &sentry)?),
    ]))
}

pub fn parallax() -> Result<Panels> {
    let (view, dusk) = (view([0, 0], [186.0, 128.0], 2.0), Hour::at(26.0));
    let mut maps = Maps::new(view)?;
    maps.fill(view, |x, y| ledges::texel(x, y, dusk.sky(view, x, y - 24, TIME)));
    maps.draw([&Cast::draw().hero(Facing::Right, false).at([60.0, 104.0])], TIME);
    let with = |shaded| {
        let mut scene = Scene::new(Color::rgb(128, 120, 160));
        let ground =
            Occluder::tiles(Tiles::from_rows(ledges::MAP.map(|row| row.replace(':', ".")))?);
        scene.occluders.push(ground.tile_size(ledges::TILE as f32).depth(14.0).layers(shaded));
        scene.suns.push(Sun::new(2.2).color(Color::rgb(255, 224, 190)).spread(0.02));
        scene.lean = 0.0;
        maps.lit_by(scene)
    };
    let spared = Layers::except([ledges::BACKGROUND.into()])?;
    Ok((
        vec![
            ("all on one layer", with(Layers::ALL)?),
            ("the background on its own", with(spared)?),
        ],
        (372, 256),
    ))
}

pub fn hillside() -> Result<Panels> {
    let (hill, cast) = (Hillside::new(), Cast::draw());
    let shot =
        Shot { place: &hill.place, view: view([24, 0], [372.0, 200.0], 2.0), hero: [232.5, 158.5] };
    let (hour, flowers) = (Hour::at(26.0), Hillside::FLOWERS.map(|at| cast.bloom.at(at)));
    Ok(shot.panels([(
        "the hillside, towards evening",
        shot.frame(hill.scene(&hour, TIME), &hour, &flowers)?,
    )]))
}
