//! What the keys and the mouse do.

use veilfx::screen::{Button, Key};
use veilfx::{Result, Screen};

use super::chapter::{Chapter, Effect};
use super::game::Game;
use super::hud::Hud;
use super::painter::Painter;
use super::show::Show;

/// Acts on what was pressed, and returns false for the key that quits.
pub fn obey(
    screen: &mut Screen,
    show: &mut Show,
    painter: &mut Painter,
    hud: &mut Hud,
) -> Result<bool> {
    for key in screen.keys_pressed().to_vec() {
        if let Some(game) = show.played_game()?
            && obey_in_game(key, game)?
        {
            continue;
        }
        match key {
            Key::Escape => return Ok(false),
            Key::Char(digit @ '1'..='9') => {
                show.choose_chapter(Chapter::ALL[digit as usize - '1' as usize])?
            }
            Key::Tab => show
                .choose_chapter(Chapter::ALL[(show.chapter() as usize + 1) % Chapter::ALL.len()])?,
            Key::Up => show.step_look(-1),
            Key::Down => show.step_look(1),
            Key::PageUp => show.step_look(-10),
            Key::PageDown => show.step_look(10),
            Key::Space => show.paused = !show.paused,
            Key::Left => show.scrub(-0.01),
            Key::Right => show.scrub(0.01),
            Key::Home => show.scrub(-1.0),
            Key::End => show.scrub(1.0),
            Key::Char('p') => show.next_pair(),
            Key::Char('b') => show.next_block_size()?,
            Key::Char('c') => show.light.next_color(),
            Key::Char('l') => show.light.toggle(),
            Key::Char('q') => show.light.add_intensity(-5.0)?,
            Key::Char('w') => show.light.add_intensity(5.0)?,
            Key::Char('a') => show.light.scale_fadeoff(1.0 / 1.03)?,
            Key::Char('s') => show.light.scale_fadeoff(1.03)?,
            Key::Char('i') => show.toggle_indirect(),
            Key::Char('r') => show.brushwork = None,
            Key::Char('g') => painter.next_view(),
            Key::Char('t') => show.start_tour()?,
            Key::Char('f') | Key::F(11) => screen.set_fullscreen(!screen.is_fullscreen()),
            Key::Char('h') => hud.hidden = !hud.hidden,
            _ => {}
        }
    }
    if let Effect::Paint(ink) = show.look().0.effect {
        // A click can be over before a slow frame is.
        let is_down =
            |button| screen.is_button_down(button) || screen.buttons_pressed().contains(&button);
        let (paints, erases, brushwork) =
            (is_down(Button::Left), is_down(Button::Right), show.brushwork()?);
        brushwork.resize(screen.wheel());
        brushwork.drag(screen.mouse().filter(|_| paints || erases), paints.then_some(ink));
        return Ok(true);
    }
    if screen.buttons_pressed().contains(&Button::Left) {
        show.light.toggle();
    }
    show.light.add_intensity(20.0 * screen.wheel())?;
    show.light.mouse = screen.mouse();
    Ok(true)
}

/// The keys that walk left, right, up and down.
const WALKING: [[Key; 2]; 4] = [
    [Key::Left, Key::Char('a')],
    [Key::Right, Key::Char('d')],
    [Key::Up, Key::Char('w')],
    [Key::Down, Key::Char('s')],
];

/// Returns whether the key is the game's.
fn obey_in_game(key: Key, game: &mut Game) -> Result<bool> {
    match key {
        Key::PageUp | Key::PageDown => game.change_level()?,
        Key::Char('l') => game.has_lantern ^= true,
        Key::Char('v') => game.hides_the_unseen ^= true,
        _ => return Ok(WALKING.as_flattened().contains(&key)),
    }
    Ok(true)
}

/// Acts on the keys that have been held for the last `seconds`.
pub fn obey_held(screen: &Screen, show: &mut Show, seconds: f32) -> Result<()> {
    if show.chapter() == Chapter::Game {
        let [left, right, up, down] =
            WALKING.map(|keys| f32::from(keys.iter().any(|&key| screen.is_key_down(key))));
        show.steer([right - left, down - up]);
        return Ok(());
    }
    let axis = |less, more| {
        seconds * (f32::from(screen.is_key_down(more)) - f32::from(screen.is_key_down(less)))
    };
    let scrubbed = axis(Key::Left, Key::Right);
    if scrubbed != 0.0 {
        show.scrub(0.35 * scrubbed);
    }
    show.light.add_intensity(180.0 * axis(Key::Char('q'), Key::Char('w')))?;
    show.light.scale_fadeoff(axis(Key::Char('a'), Key::Char('s')).exp2())
}
