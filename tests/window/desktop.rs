//! What someone at the desktop sees and does.

use veilfx::screen::{Button, Key};
use veilfx::{Backend, Color, Error, Fader, Image, Screen};

use crate::harness::{Test, test};
use crate::patience::{PATIENCE, flip_until};
use crate::pictures::{averaged, framed};
use crate::support::{assert_within, expected, filled, noise, translucent_noise};
use crate::x11::User;

pub fn tests() -> Vec<Test> {
    vec![
        test(a_window_takes_a_key_and_shows_a_fade),
        test(a_resized_window_has_sharp_pixels_and_black_bars),
        test(a_small_window_averages_the_pixels_that_it_covers),
        test(only_the_visible_page_shows),
        test(keys_are_pressed_once_and_held_until_released).cpu_only(),
        test(the_mouse_is_in_canvas_pixels).cpu_only(),
        test(a_minimised_window_is_not_drawn_to_and_comes_back),
        test(the_window_follows_the_scale_factor).with_variable("WINIT_X11_SCALE_FACTOR", ""),
        test(a_window_never_starts_larger_than_the_monitor).cpu_only(),
        test(the_close_button_closes_its_own_screen_and_another_can_open),
        test(a_window_that_is_taken_away_closes_the_screen),
        test(no_display_is_a_typed_error_every_time).cpu_only().with_variable("DISPLAY", ""),
        test(with_no_adapter_auto_uses_the_cpu_and_gpu_says_what_to_install)
            .cpu_only()
            .with_variable("WGPU_BACKEND", "metal"),
    ]
}

const SIZE: (u32, u32) = (80, 50);

fn open(backend: Backend) -> (Screen, User) {
    (Screen::builder(SIZE.0, SIZE.1).backend(backend).open().unwrap(), User::arrive())
}

#[track_caller]
fn assert_shows(screen: &mut Screen, user: &User, picture: &Image) {
    for _ in 0..PATIENCE {
        screen.flip().unwrap();
        if user.look() == *picture {
            return;
        }
    }
    assert_within(0, picture, &user.look(), "the window");
}

fn a_window_takes_a_key_and_shows_a_fade(backend: Backend) {
    let (mut screen, user) = open(backend);
    assert_shows(&mut screen, &user, &filled(SIZE, Color::BLACK));
    user.act("key space");
    flip_until(&mut screen, |screen| screen.keys_pressed() == [Key::Space]);

    let mut fader = Fader::new(noise(SIZE, 1), noise(SIZE, 2)).unwrap().interval(100).unwrap();
    while fader.update() {
        screen.draw(&fader.frame()).unwrap();
        assert_shows(&mut screen, &user, &expected(&fader.frame(), SIZE));
        assert_eq!(screen.keys_pressed(), []);
    }
    screen.draw(&Color::rgba(255, 100, 0, 51).into()).unwrap();
    assert_shows(&mut screen, &user, &filled(SIZE, Color::rgb(51, 20, 0)));
}

fn a_resized_window_has_sharp_pixels_and_black_bars(backend: Backend) {
    let (mut screen, user) = open(backend);
    let picture = noise(SIZE, 3);
    screen.draw(&(&picture).into()).unwrap();
    for (zoom, window) in [(3, (240, 301)), (2, (333, 100)), (1, SIZE)] {
        user.resize(window.0, window.1);
        assert_shows(&mut screen, &user, &framed(&picture, zoom, window));
    }
    // Each window pixel takes the canvas pixel under its centre.
    for (width, height) in [(120, 75), (88, 55)] {
        user.resize(width, height);
        let under = |at: u32, from: u32, to: u32| (2 * at + 1) * from / (2 * to);
        let pixel = |x, y| picture.pixel(under(x, 80, width), under(y, 50, height)).unwrap();
        assert_shows(&mut screen, &user, &Image::from_fn(width, height, pixel).unwrap());
    }
}

fn a_small_window_averages_the_pixels_that_it_covers(backend: Backend) {
    let size = (128, 64);
    let mut screen = Screen::builder(size.0, size.1).backend(backend).open().unwrap();
    let (user, picture) = (User::arrive(), translucent_noise(size, 7));
    screen.draw(&(&picture).into()).unwrap();
    // The canvas's sides are powers of two, so the filter's weights are exact and so is its result.
    for shown in [(126, 63), (90, 45), (64, 32), (6, 3)] {
        let window = (shown.0, shown.1 + 10);
        user.resize(window.0, window.1);
        assert_shows(&mut screen, &user, &framed(&averaged(&picture, shown), 1, window));
    }
    // Here it reads only some of the pixels.
    screen.draw(&Color::rgb(255, 99, 1).into()).unwrap();
    user.resize(1, 1);
    assert_shows(&mut screen, &user, &filled((1, 1), Color::rgb(255, 99, 1)));
}

fn only_the_visible_page_shows(backend: Backend) {
    let builder = Screen::mode(13).unwrap().scale(2).pages(2).vsync(false);
    let mut screen = builder.title("Höhle\0!").backend(backend).open().unwrap();
    let (user, pictures) = (User::arrive(), [4, 5].map(|seed| noise((320, 200), seed)));
    for (page, picture) in pictures.iter().enumerate() {
        screen.set_active_page(page).unwrap();
        screen.draw(&picture.into()).unwrap();
    }
    assert_shows(&mut screen, &user, &framed(&pictures[0], 2, (640, 400)));
    screen.set_visible_page(1).unwrap();
    assert_shows(&mut screen, &user, &framed(&pictures[1], 2, (640, 400)));
    assert_eq!(user.title(), "Höhle !");
}

fn keys_are_pressed_once_and_held_until_released(backend: Backend) {
    let (mut screen, user) = open(backend);
    user.act("key a shift+b F11 Left Escape bracketleft");
    let mut typed = Vec::new();
    flip_until(&mut screen, |screen| {
        typed.extend_from_slice(screen.keys_pressed());
        typed.contains(&Key::Char('['))
    });
    use Key::{Char, Escape, F, Left, Shift};
    assert_eq!(typed, [Char('a'), Shift, Char('b'), F(11), Left, Escape, Char('[')]);

    // The key is `1` going down and `!` coming up.
    user.act("keydown 1");
    flip_until(&mut screen, |screen| screen.is_key_down(Char('1')));
    user.act("keydown shift keyup 1");
    flip_until(&mut screen, |screen| !screen.is_key_down(Char('1')) && screen.is_key_down(Shift));
    user.focus(x11rb::NONE);
    flip_until(&mut screen, |screen| !screen.is_key_down(Shift));
}

fn the_mouse_is_in_canvas_pixels(backend: Backend) {
    let (mut screen, user) = open(backend);
    user.resize(320, 300);
    for (window, canvas) in [("0 50", (0, 0)), ("319 249", (79, 49)), ("43 45", (10, -2))] {
        user.act(&format!("mousemove {window}"));
        flip_until(&mut screen, |screen| screen.mouse() == Some(canvas));
    }
    user.act("mousedown 3");
    flip_until(&mut screen, |screen| screen.buttons_pressed() == [Button::Right]);
    assert!(screen.is_button_down(Button::Right) && !screen.is_button_down(Button::Left));
    user.act("mouseup 3");
    flip_until(&mut screen, |screen| !screen.is_button_down(Button::Right));
    user.act("click 4");
    flip_until(&mut screen, |screen| screen.wheel() > 0.0);
    user.act("mousemove 900 700");
    flip_until(&mut screen, |screen| screen.mouse().is_none());
}

fn a_minimised_window_is_not_drawn_to_and_comes_back(backend: Backend) {
    let (mut screen, user) = open(backend);
    screen.draw(&Color::RED.into()).unwrap();
    assert_shows(&mut screen, &user, &filled(SIZE, Color::RED));
    user.set_minimised(true);
    screen.draw(&Color::BLUE.into()).unwrap();
    (0..10).for_each(|_| screen.flip().unwrap());
    assert_eq!(user.look(), filled(SIZE, Color::RED));
    user.set_minimised(false);
    assert_shows(&mut screen, &user, &filled(SIZE, Color::BLUE));
}

fn the_window_follows_the_scale_factor(backend: Backend) {
    User::arrive().set_dpi(192);
    let (mut screen, user) = open(backend);
    let picture = noise(SIZE, 6);
    screen.draw(&(&picture).into()).unwrap();
    assert_shows(&mut screen, &user, &framed(&picture, 2, (160, 100)));
    user.set_dpi(288);
    flip_until(&mut screen, |_| user.look().width() == 240);
    assert_shows(&mut screen, &user, &framed(&picture, 3, (240, 150)));
}

fn a_window_never_starts_larger_than_the_monitor(backend: Backend) {
    for (size, scale, window) in [((320, 240), 9, (960, 720)), ((2560, 1000), 1, (1280, 500))] {
        let builder = Screen::builder(size.0, size.1).scale(scale);
        let mut screen = builder.backend(backend).open().unwrap();
        screen.draw(&Color::GREEN.into()).unwrap();
        assert_shows(&mut screen, &User::arrive(), &filled(window, Color::GREEN));
    }
}

fn the_close_button_closes_its_own_screen_and_another_can_open(backend: Backend) {
    let ((mut first, user), (mut second, _)) = (open(backend), open(backend));
    user.press_close_button();
    flip_until(&mut second, |screen| !screen.is_open());
    drop(second);
    flip_until(&mut first, |_| user.windows().len() == 1);
    assert!(first.is_open());
    drop(first);

    let (mut third, _) = open(backend);
    third.draw(&Color::GREEN.into()).unwrap();
    assert_shows(&mut third, &user, &filled(SIZE, Color::GREEN));
    assert_eq!(user.windows().len(), 1);
}

fn a_window_that_is_taken_away_closes_the_screen(backend: Backend) {
    let (mut screen, user) = open(backend);
    assert_shows(&mut screen, &user, &filled(SIZE, Color::BLACK));
    user.destroy_window();
    flip_until(&mut screen, |screen| !screen.is_open());
    screen.set_title("gone");
    screen.set_fullscreen(true);
    screen.draw(&Color::RED.into()).unwrap();
    screen.flip().unwrap();
}

fn no_display_is_a_typed_error_every_time(_: Backend) {
    for _ in 0..2 {
        let error = Screen::open(8, 8).unwrap_err();
        assert!(matches!(error, Error::NoDisplay { .. }), "{error:?}");
        assert!(error.to_string().starts_with("there is no display: neither"), "{error}");
    }
}

fn with_no_adapter_auto_uses_the_cpu_and_gpu_says_what_to_install(_: Backend) {
    let error = Screen::builder(8, 8).backend(Backend::Gpu).open().unwrap_err();
    assert!(matches!(error, Error::NoAdapter { .. }), "{error:?}");
    let (mut screen, user) = open(Backend::Auto);
    assert_eq!(screen.backend(), Backend::Cpu);
    screen.draw(&Color::RED.into()).unwrap();
    assert_shows(&mut screen, &user, &filled(SIZE, Color::RED));
}
