//! What someone at a Wayland desktop sees and does. They see the whole monitor, 1280x800.

use veilfx::screen::{Builder, Key};
use veilfx::{Backend, Color, Image, Screen};

use crate::harness::{Display, Test, test};
use crate::patience::{PATIENCE, flip_until};
use crate::pictures::{averaged, framed};
use crate::support::{filled, noise};
use crate::x11::User;

pub fn tests() -> Vec<Test> {
    const PLAIN: &[Display] = &[Display::Wayland { density: 1 }];
    const DENSE: &[Display] = &[Display::Wayland { density: 2 }];
    vec![
        test(the_picture_has_the_windows_size_and_the_window_takes_input).on(PLAIN),
        test(fullscreen_comes_and_goes).on(PLAIN),
        test(a_hidden_window_keeps_flipping_and_comes_back).on(PLAIN),
        test(the_first_frame_fits_the_monitor_with_its_title_bar).on(PLAIN).cpu_only(),
        test(a_dense_monitor_multiplies_the_size_as_far_as_fits).on(DENSE),
    ]
}

const SIZE: (u32, u32) = (320, 200);

/// Weston draws the pointer into its picture, and learns where it is only as it comes in from outside.
const POINTER_AWAY: &str = "mousemove 1290 799 mousemove 1279 799";

/// The middle of a button of winit's title bar, to the left of the picture's top right corner.
const CLOSE: u32 = 17;
const MINIMISE: u32 = 91;

fn open(builder: Builder, backend: Backend, picture: &Image) -> (Screen, User) {
    let (mut screen, user) = (builder.backend(backend).open().unwrap(), User::arrive());
    screen.draw(&picture.into()).unwrap();
    user.act(POINTER_AWAY);
    (screen, user)
}

fn row(image: &Image, y: u32) -> &[Color] {
    &image.pixels()[(y * image.width()) as usize..][..image.width() as usize]
}

fn find(picture: &Image, desktop: &Image) -> Option<(u32, u32)> {
    let holds = |&(left, top): &(u32, u32)| {
        (0..picture.height())
            .all(|y| row(desktop, top + y)[left as usize..].starts_with(row(picture, y)))
    };
    let lefts = 0..=desktop.width() - picture.width();
    let tops = 0..=desktop.height() - picture.height();
    tops.flat_map(|top| lefts.clone().map(move |left| (left, top))).find(holds)
}

/// Returns where on the monitor the picture is, which is the compositor's choice.
#[track_caller]
fn assert_shows(screen: &mut Screen, user: &User, picture: &Image) -> (u32, u32) {
    for _ in 0..PATIENCE {
        screen.flip().unwrap();
        if let Some(place) = find(picture, &user.look()) {
            return place;
        }
    }
    let path = format!("{}/wayland-{}.png", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    veilfx::io::save(&user.look(), &path).unwrap();
    panic!("the desktop never showed the picture (see {path})");
}

/// Presses a button of the title bar above a picture of [`SIZE`], and takes the pointer away.
fn press(screen: &mut Screen, user: &User, (left, top): (u32, u32), button: u32) {
    user.act(&format!("mousemove {} {} click 1", left + SIZE.0 - button, top - 17));
    (0..10).for_each(|_| screen.flip().unwrap());
    user.act(POINTER_AWAY);
}

/// As [`open`], in a window of [`SIZE`] whose title bar is on the monitor.
fn open_within_reach(
    builder: Builder,
    backend: Backend,
    picture: &Image,
) -> (Screen, User, (u32, u32)) {
    let (mut screen, user) = open(builder, backend, picture);
    let (left, top) = assert_shows(&mut screen, &user, picture);
    user.act(&format!(
        "mousemove {left} {top} keydown super mousedown 1 mousemove 100 100 mouseup 1 keyup super"
    ));
    user.act(POINTER_AWAY);
    flip_until(&mut screen, |_| find(picture, &user.look()) == Some((100, 100)));
    (screen, user, (100, 100))
}

fn the_picture_has_the_windows_size_and_the_window_takes_input(backend: Backend) {
    let picture = noise(SIZE, 1);
    let (mut screen, user, place) =
        open_within_reach(Screen::builder(SIZE.0, SIZE.1), backend, &picture);
    user.act("key space");
    flip_until(&mut screen, |screen| screen.keys_pressed() == [Key::Space]);
    user.act(&format!("mousemove {} {}", place.0 + 300, place.1 + 7));
    flip_until(&mut screen, |screen| screen.mouse() == Some((300, 7)));
    press(&mut screen, &user, place, CLOSE);
    flip_until(&mut screen, |screen| !screen.is_open());
}

fn fullscreen_comes_and_goes(backend: Backend) {
    let picture = noise((300, 200), 2);
    let (mut screen, user) =
        open(Screen::builder(300, 200).scale(2).fullscreen(true), backend, &picture);
    for _ in 0..2 {
        assert_eq!(assert_shows(&mut screen, &user, &framed(&picture, 4, (1240, 800))), (20, 0));
        screen.set_fullscreen(false);
        assert_shows(&mut screen, &user, &framed(&picture, 2, (600, 400)));
        screen.set_fullscreen(true);
    }
    drop(screen);

    let picture = noise((2048, 512), 3);
    let (mut screen, user) = open(Screen::builder(2048, 512).fullscreen(true), backend, &picture);
    let shrunk = framed(&averaged(&picture, (1280, 320)), 1, (1280, 760));
    assert_eq!(assert_shows(&mut screen, &user, &shrunk), (0, 20));
}

fn a_hidden_window_keeps_flipping_and_comes_back(backend: Backend) {
    for vsync in [true, false] {
        let [before, after] = [4, 5].map(|seed| noise(SIZE, seed));
        let builder = Screen::builder(SIZE.0, SIZE.1).vsync(vsync);
        let (mut screen, user, place) = open_within_reach(builder, backend, &before);
        press(&mut screen, &user, place, MINIMISE);
        flip_until(&mut screen, |_| find(&before, &user.look()).is_none());
        screen.draw(&(&after).into()).unwrap();
        (0..30).for_each(|_| screen.flip().unwrap());
        user.act("key super+Tab");
        assert_shows(&mut screen, &user, &after);
    }
}

/// Flips once, and waits for the desktop to show so many green pixels.
#[track_caller]
fn assert_first_frame_is(builder: Builder, backend: Backend, (width, height): (u32, u32)) {
    let (mut screen, user) = open(builder, backend, &filled((1, 1), Color::GREEN));
    screen.flip().unwrap();
    let area =
        || user.look().pixels().iter().filter(|&&pixel| pixel == Color::GREEN).count() as u32;
    let is_shown = (0..PATIENCE).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(16));
        area() == width * height
    });
    assert!(is_shown, "{} pixels are not {width}x{height}", area());
}

fn the_first_frame_fits_the_monitor_with_its_title_bar(backend: Backend) {
    // Four times the canvas would fit, but for the title bar.
    assert_first_frame_is(Screen::builder(SIZE.0, SIZE.1).scale(9), backend, (960, 600));
    assert_first_frame_is(Screen::builder(2560, 1000), backend, (1280, 500));
}

fn a_dense_monitor_multiplies_the_size_as_far_as_fits(backend: Backend) {
    let picture = noise(SIZE, 6);
    for (scale, zoom) in [(1, 2), (5, 3)] {
        let (mut screen, user) =
            open(Screen::builder(SIZE.0, SIZE.1).scale(scale), backend, &picture);
        assert_shows(&mut screen, &user, &framed(&picture, zoom, (SIZE.0 * zoom, SIZE.1 * zoom)));
    }
}
