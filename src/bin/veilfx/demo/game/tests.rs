//! The rules, played with no window.

use veilfx::Result;

use super::hero::Hero;
use super::play::{Game, Level};
use crate::demo::art::game::{Crypt, Hillside};

const STILL: [f32; 2] = [0.0; 2];
const UP: [f32; 2] = [0.0, -1.0];

fn game_at(level: Level, at: [f32; 2]) -> Result<Game> {
    let mut game = Game::new((320, 180))?;
    (game.level, game.hero) = (level, Hero::new(at));
    Ok(game)
}

fn play(game: &mut Game, seconds: f32, way: [f32; 2]) -> Result<()> {
    (0..(seconds * 20.0) as u32).try_for_each(|_| game.advance(0.05, way))
}

#[test]
fn walls_and_lava_stop_the_hero() -> Result<()> {
    let mut game = game_at(Level::Crypt, [230.0, 90.0])?;
    play(&mut game, 2.0, [1.0, -1.0])?;
    // The floor begins at row 4, and the lava at column 16.
    let [x, y] = game.hero.at;
    assert!((250.0..256.0).contains(&x) && (64.0..70.0).contains(&y), "{x}, {y}");
    Ok(())
}

#[test]
fn the_stairs_lead_to_the_hillside_once_the_key_is_taken() -> Result<()> {
    let mut game = game_at(Level::Crypt, [Crypt::STAIRS[0], 70.0])?;
    play(&mut game, 2.0, UP)?;
    assert_eq!(game.level, Level::Crypt);
    for at in [Crypt::KEY, Crypt::STAIRS] {
        game.hero = Hero::new(at);
        play(&mut game, 2.0, STILL)?;
    }
    assert_eq!(game.level, Level::Hillside);
    Ok(())
}

#[test]
fn the_sentry_sees_what_is_ahead_but_not_behind_a_pillar() -> Result<()> {
    // It sets out to the right from (410, 128), and turns left at (472, 128) after 3.7 seconds. The
    // pillar at (424, 152) then lies between it and the last of these.
    let cases = [
        ([460.0, 130.0], 0.0, true),
        ([380.0, 128.0], 0.0, false),
        ([415.0, 138.0], 4.4, true),
        ([415.0, 156.5], 4.4, false),
    ];
    for (at, seconds, is_seen) in cases {
        let mut game = game_at(Level::Crypt, Crypt::START)?;
        play(&mut game, seconds, STILL)?;
        game.hero = Hero::new(at);
        play(&mut game, 0.05, STILL)?;
        assert_eq!(game.hint().starts_with("seen"), is_seen, "{at:?}");
        play(&mut game, 1.0, STILL)?;
        assert!(!is_seen || game.hero.at == Crypt::START);
    }
    Ok(())
}

#[test]
fn a_moonflower_is_picked_only_from_the_side_that_shades_it() -> Result<()> {
    // The morning sun's light travels to the right and down, at 40 degrees.
    let [x, y] = Hillside::FLOWERS[3];
    for (side, left) in [(1.0, 5), (-1.0, 4)] {
        let mut game = game_at(Level::Hillside, [x + side * 6.0, y + side * 5.0])?;
        play(&mut game, 0.1, STILL)?;
        assert_eq!(game.garden.left(), left);
    }
    Ok(())
}

#[test]
fn the_tour_finds_its_way_out() -> Result<()> {
    let mut game = Game::new((9, 70))?;
    game.restart(true);
    play(&mut game, 15.0, STILL)?;
    assert!(game.level == Level::Hillside && game.hero.at[0] > 300.0, "{:?}", game.hero.at);
    game.frame().map(drop)
}
