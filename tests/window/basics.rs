//! What can be checked on any system, through the screen's own API.

use veilfx::screen::mode_size;
use veilfx::{Backend, Color, Dissolver, Error, Fader, Frame, Light, Screen, Shader, gpu, wgpu};

use crate::harness::{Display, Test, test};
use crate::support::{assert_within, expected, expected_on, filled, noise, translucent_noise};

pub fn tests() -> Vec<Test> {
    vec![
        test(classic_modes_have_their_sizes).cpu_only(),
        test(bad_settings_are_refused_before_any_window_opens).cpu_only(),
        test(pages_start_black_and_keep_their_own_pictures).on(BOTH),
        test(the_backdrop_is_what_the_page_held).on(BOTH),
        test(auto_draws_a_shader_and_the_cpu_refuses_it).cpu_only().on(BOTH),
        test(an_effect_carries_on_after_the_device_is_lost).gpu_only().on(BOTH),
        test(another_thread_gets_an_error).cpu_only().on(BOTH),
    ]
}

const BOTH: &[Display] = &[Display::X11, Display::Wayland { density: 1 }];
const SIZE: (u32, u32) = (63, 65);

fn open(backend: Backend) -> Screen {
    Screen::builder(SIZE.0, SIZE.1).pages(3).backend(backend).open().unwrap()
}

fn classic_modes_have_their_sizes(_: Backend) {
    let table: [(&[u32], _); 11] = [
        (&[1, 7, 13], (320, 200)),
        (&[2, 8], (640, 200)),
        (&[9], (640, 350)),
        (&[11, 12, 18], (640, 480)),
        (&[14], (320, 240)),
        (&[15], (400, 300)),
        (&[16], (512, 384)),
        (&[17], (640, 400)),
        (&[19], (800, 600)),
        (&[20], (1024, 768)),
        (&[21], (1280, 1024)),
    ];
    for mode in 0..30 {
        let size = table.iter().find(|(modes, _)| modes.contains(&mode)).map(|(_, size)| *size);
        assert_eq!(mode_size(mode).ok(), size, "mode {mode}");
    }
    assert_eq!(
        Screen::mode(10).unwrap_err().to_string(),
        "mode is 10, but must be one of 1, 2, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21"
    );
}

fn bad_settings_are_refused_before_any_window_opens(_: Backend) {
    let refusals = [
        (Screen::builder(0, 10), "the size 0x10 is out of range"),
        (Screen::builder(10, 16385), "the size 10x16385 is out of range"),
        (Screen::builder(10, 10).pages(0), "pages is 0"),
        (Screen::builder(10, 10).pages(usize::MAX), "must be from 1 to 65536"),
        (Screen::builder(10, 10).scale(0), "scale is 0"),
    ];
    for (builder, words) in refusals {
        let message = builder.open().unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

fn pages_start_black_and_keep_their_own_pictures(backend: Backend) {
    let mut screen = open(backend);
    assert_eq!((screen.backend(), screen.size(), screen.pages()), (backend, SIZE, 3));
    let pictures = [translucent_noise(SIZE, 1), filled(SIZE, Color::BLACK), noise(SIZE, 2)];
    for page in [0, 2] {
        screen.set_active_page(page).unwrap();
        screen.draw(&(&pictures[page]).into()).unwrap();
        screen.flip().unwrap();
    }
    for (page, picture) in pictures.iter().enumerate() {
        assert_within(0, picture, &screen.read_page(page).unwrap(), page);
    }
    let message = screen.set_active_page(3).unwrap_err().to_string();
    assert_eq!(message, "page is 3, but must be from 0 to 2");
    assert!(screen.set_visible_page(3).is_err() && screen.read_page(3).is_err());
    assert_eq!((screen.active_page(), screen.visible_page()), (2, 0));
}

fn the_backdrop_is_what_the_page_held(backend: Backend) {
    let mut screen = open(backend);
    let mut fader = Fader::new(Frame::BACKDROP, translucent_noise(SIZE, 3)).unwrap();
    fader.seek(90);
    let light = Light::new(300.0, 9.0, Color::RED).unwrap().at(20, 30);
    let mut picture = filled(SIZE, Color::BLACK);
    for frame in [noise(SIZE, 4).into(), fader.frame(), light.frame(Frame::BACKDROP)] {
        screen.draw(&frame).unwrap();
        screen.flip().unwrap();
        picture = expected_on(&frame, &picture);
    }
    assert_within(0, &picture, &screen.read_page(0).unwrap(), "three draws");
}

fn auto_draws_a_shader_and_the_cpu_refuses_it(backend: Backend) {
    let fade = veilfx::Transition::from(Shader::named("fade").unwrap());
    let frame = fade.frame(Color::RED, Color::BLUE, 0.2).unwrap();
    assert!(matches!(open(backend).draw(&frame), Err(Error::NeedsGpu { .. })));
    let mut screen = open(Backend::Auto);
    screen.draw(&frame).unwrap();
    screen.flip().unwrap();
    let mixed = filled(SIZE, Color::rgb(204, 0, 51));
    assert_within(0, &mixed, &screen.read_page(0).unwrap(), "a fifth of the way");
}

fn an_effect_carries_on_after_the_device_is_lost(backend: Backend) {
    let mut screen = open(backend);
    let dissolver = Dissolver::new(noise(SIZE, 5), noise(SIZE, 6)).unwrap();
    let mut dissolver = dissolver.blocks_per_tick(500).unwrap();
    // Lost before a draw, between a draw and a flip, and without the loss being announced.
    for (before_draw, announced) in [(true, true), (false, true), (true, false), (false, false)] {
        let gpu::Context { device, .. } = screen.gpu().unwrap().clone();
        let lose = || {
            device.destroy();
            if announced {
                device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
            }
        };
        dissolver.update();
        before_draw.then(lose);
        screen.draw(&dissolver.frame()).unwrap();
        (!before_draw).then(lose);
        screen.flip().unwrap();
        screen.draw(&dissolver.frame()).unwrap();
        screen.flip().unwrap();
        let case = format!("before the draw: {before_draw}, announced: {announced}");
        assert_within(0, &expected(&dissolver.frame(), SIZE), &screen.read_page(0).unwrap(), case);
    }
}

fn another_thread_gets_an_error(backend: Backend) {
    let _first = open(backend);
    let other = std::thread::spawn(|| Screen::open(8, 8).map(drop)).join().unwrap();
    assert!(matches!(other, Err(Error::Window { .. })), "{other:?}");
}
