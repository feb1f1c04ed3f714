//! The `sprites` example's frame, against the same sprites drawn on the CPU and lit by the reference.

#[path = "../../art/mod.rs"]
mod art;
#[path = "../../examples/sprites/engine.rs"]
mod engine;
#[path = "../../examples/sprites/host.rs"]
mod host;

use veilfx::{Occluder, Result};

use self::art::game::{Cast, Crypt, Facing, Maps, View};
use crate::embedding::host::{EVERY_USE, FORMATS};
use crate::support::*;

#[test]
fn one_pass_fills_the_base_and_the_maps() -> Result<()> {
    let (size, time, crypt) = ((480, 270), 7.3, Crypt::new()?);
    let hero = Cast::draw().hero(Facing::Down, true).at(host::hero_at(time));
    let view = View::of(&crypt.place.ground, hero.at, size);
    let (mut maps, mut scene) = (Maps::new(view)?, crypt.scene(time));
    maps.fill(view, |x, y| crypt.place.ground.at(x, y).unwrap());
    maps.draw(crypt.place.things.iter().chain([&hero]), time);
    scene.occluders.push(Occluder::circle(hero.at, 3.5).height(18.0).lit(true));
    let wanted = expected(&maps.lit_by(scene)?, size);

    for driver in drivers::all().iter() {
        let screen = driver.blank(size, FORMATS[0], EVERY_USE, 1);
        host::Host::new(&driver.device, &driver.queue)?.draw(&screen, time)?;
        assert_within(1, &wanted, &driver.look(&screen), &driver.name);
    }
    Ok(())
}
