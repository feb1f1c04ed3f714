use std::f32::consts::FRAC_PI_2;

use image::{ImageBuffer, ImageFormat, Luma};
use veilfx::{
    Blend, Color, Direction, Dissolver, Frame, Image, Mask, Order, Pixelate, Push, Slide,
    Transition, Wipe, io,
};

use super::{Shell, a, b, errors};
use crate::io::{assert_near, decoded, encoded, played, y4m_parts};

fn drawn(frame: &Frame) -> Image {
    let mut image = a();
    veilfx::reference::render(frame, &mut image).unwrap();
    image
}

#[test]
fn fade_flags_give_the_alpha_of_the_specification() {
    let cases = [
        ("--tick 0", 0),
        ("--tick 10 --interval 3", 30),
        ("--tick 10 --interval -3", 225),
        ("--tick 10 --interval 3 --init-alpha 100", 130),
        ("--tick 999999999999", 255),
        ("--at 0.5", 128),
        ("--at 0.2 --init-alpha 155", 175),
        ("--at 0.2 --interval -7", 204),
        ("--at 0.5 --easing quad-in", 64),
        ("--at 0.5 --easing cubic-bezier(0.3,0.3,0.6,0.6) --space LINEAR", 188),
    ];
    let shell = Shell::new();
    for (flags, level) in cases {
        let image = shell.picture(&format!("fade black white --size 2x2 --backend cpu {flags}"));
        assert_eq!(image.pixels(), [Color::rgb(level, level, level); 4], "{flags}");
    }
    let dithered = shell.picture("fade black #010101 --size 16x16 --at 0.5 --dither");
    assert!(
        [0, 1].iter().all(|&level| dithered.pixels().contains(&Color::rgb(level, level, level)))
    );
}

#[test]
fn an_animation_runs_from_the_first_picture_to_the_last_on_every_backend() {
    let shell = Shell::new();
    for command in
        ["fade", "dissolve --block-size 3", "wipe --mask clock --softness 0.2", "transition push"]
    {
        let frames = ["auto", "gpu", "cpu", "reference"].map(|backend| {
            let line = format!(
                "--backend {backend} {command} a.png b.png -o out.png --duration 0.5 --fps 12"
            );
            assert_eq!(errors(&shell.succeed(&line)), "");
            played(shell.path("out.png"))
        });
        assert_eq!(
            (frames[0].len(), &frames[0][0].0, &frames[0][5].0),
            (6, &a(), &b()),
            "{command}"
        );
        assert!(frames.iter().all(|other| other == &frames[0]), "{command}");
    }
}

#[test]
fn dissolve_flags_reach_the_dissolver() {
    let shell = Shell::new();
    let flags =
        "--block-size 4 --blocks-per-tick 3 --stop-threshold 2 --blend alpha --seed 9 --tick 7";
    let dissolver =
        Dissolver::new(a(), Color::rgba(255, 0, 0, 128)).unwrap().block_size(4).unwrap();
    let mut dissolver = dissolver.blocks_per_tick(3).unwrap().blend(Blend::Alpha).seed(9);
    dissolver.seek(7);
    assert_eq!(
        shell.picture(&format!("dissolve a.png #ff000080 {flags}")),
        drawn(&dissolver.frame())
    );
    let shuffled = shell.picture(&format!("dissolve a.png #ff000080 {flags} --order shuffle"));
    assert_eq!(shuffled, drawn(&dissolver.order(Order::Shuffle).frame()));

    let quarter = shell.picture("dissolve black white --size 20x20 --order shuffle --at 0.25");
    assert_eq!(quarter.pixels().iter().filter(|&&pixel| pixel == Color::WHITE).count(), 100);
}

#[test]
fn lights_may_lie_outside_the_picture() {
    let line = "light black --size 40x9 --light -3,-4,200,10,red --light 39,8,255,16,rgb(0,0,255)";
    let image = Shell::new().picture(line);
    assert_eq!(image.pixel(0, 0), Some(Color::rgb(150, 0, 0)));
    assert_eq!(image.pixel(39, 8), Some(Color::BLUE));
}

#[test]
fn shapes_and_built_in_transitions_take_their_options() {
    let wipe = |mask: veilfx::Result<Mask>| Transition::from(Wipe::new(mask.unwrap()));
    let soft = Wipe::new(Mask::clouds(5)).softness(0.3).unwrap().invert(true);
    let cases = [
        ("wipe --mask linear --angle -90", wipe(Mask::linear(-FRAC_PI_2))),
        ("wipe --mask Blinds --count 3 --angle 90", wipe(Mask::blinds(3, FRAC_PI_2))),
        ("wipe --mask iris --center -0.1,0.7", wipe(Mask::iris([-0.1, 0.7]))),
        ("wipe --mask diamond", wipe(Mask::diamond([0.5, 0.5]))),
        ("wipe --mask clock --angle 90", wipe(Mask::clock(FRAC_PI_2))),
        ("wipe --mask checker --count 4", wipe(Mask::checker(4))),
        ("wipe --mask clouds --seed 5 --softness 0.3 --invert", soft.into()),
        ("transition push --param direction=up", Push::new(Direction::Up).into()),
        ("transition Slide", Slide::new(Direction::Left).into()),
        ("transition pixelate --param block_size=6", Pixelate::new().block_size(6).unwrap().into()),
    ];
    let shell = Shell::new();
    for (command, transition) in cases {
        let expected = drawn(&transition.frame(a(), b(), 0.4).unwrap());
        assert_eq!(
            shell.picture(&format!("{command} a.png b.png --at 0.4 --backend cpu")),
            expected,
            "{command}"
        );
    }
    let ticked = shell.picture("wipe a.png b.png --mask linear --fps 11 --tick 4");
    assert_eq!(ticked, shell.picture("wipe a.png b.png --mask linear --at 0.4"));
}

#[test]
fn a_mask_keeps_its_sixteen_bits() {
    let shell = Shell::new();
    let mask = ImageBuffer::from_fn(2, 1, |x, _| Luma([32_700 + 100 * x as u16]));
    shell.write("iris", encoded(&mask.into(), ImageFormat::Png));
    let image = shell.picture("wipe black white --mask iris --at 0.5");
    assert_eq!(image.pixels(), [Color::WHITE, Color::BLACK]);
}

#[test]
fn shaders_take_numbers_colours_and_images() {
    let shell = Shell::new();
    let source = "\u{feff}var<private> tint: vec3f = vec3f(0.0);\r\nvar<private> gain: f32 = 0.0;\r\n\
                  var<private> on: bool = false;\r\n\
                  fn transition(uv: vec2f) -> vec4f { return vec4f(tint * gain * f32(on), 1.0); }";
    shell.write("own.wgsl", source);
    for tint in ["#ff6600", "1,0.4,0"] {
        let line = format!(
            "transition own.wgsl a.png b.png --at 0.5 --param tint={tint} --param gain=1 --param on=true"
        );
        assert_near(shell.picture(&line).pixels()[0], Color::rgb(255, 102, 0), 1);
    }
    assert_eq!(shell.text("transition own.wgsl --list"), "tint=0,0,0\ngain=0\non=false\n");

    let halves = Image::from_fn(32, 24, |_, y| if y < 12 { Color::BLACK } else { Color::WHITE });
    io::save(&halves.unwrap(), shell.path("halves.png")).unwrap();
    let image = shell
        .picture("transition luma-wipe red blue --size 32x24 --at 0.5 --param luma=halves.png");
    assert_eq!([image.pixel(9, 2), image.pixel(9, 21)], [Some(Color::BLUE), Some(Color::RED)]);
}

#[test]
fn the_list_says_which_transitions_differ_between_drivers() {
    let shell = Shell::new();
    let notice = super::errors(&shell.succeed("transition --list"));
    assert!(notice.contains("RandomSquares") && !notice.contains("Cube"), "{notice}");
    let is_marked = |name| shell.text(&format!("transition {name} --list")).contains("# differs");
    assert!(is_marked("RandomSquares") && !is_marked("Cube"));
}

#[test]
fn the_list_names_each_transition_once() {
    let list = Shell::new().text("transition --list").to_lowercase().replace(['-', '_'], "");
    let names: std::collections::HashSet<_> = list.lines().collect();
    assert_eq!((list.lines().count(), names.len()), (152, 152));
    assert!(["push", "slide", "pixelate", "cube"].iter().all(|name| names.contains(name)));
}

#[test]
fn a_scene_follows_the_formula() {
    let shell = Shell::new();
    let lamp = "[[lamp]]\nposition = [0.5, 0.5]\nradius = 20\nfalloff = 'linear'";
    let wall = "[[occluder]]\npolygon = [[0, 4], [9, 4], [9, 5], [0, 5]]";
    shell.write("s.toml", format!("version = 1\nbase = 'white'\nsize = [12, 12]\n{lamp}\n{wall}"));
    let image = shell.picture("scene s.toml");
    assert_near(image.pixel(10, 0).unwrap(), Color::rgb(188, 188, 188), 1);
    assert_eq!(image.pixel(1, 8), Some(Color::BLACK));
    assert_eq!(shell.picture("scene s.toml --size 30x20").width(), 30);
}

#[test]
fn the_size_is_the_first_images_and_a_file_wins_over_a_colour() {
    let shell = Shell::new();
    assert_eq!(shell.picture("fade red blue --at 0"), Image::new(640, 480, Color::RED).unwrap());
    assert_eq!(shell.picture("fade red b.png --at 1"), b());
    let barred = shell.picture("fade a.png red --at 0 --size 64x24 --fit contain");
    assert_eq!([barred.pixel(15, 0), barred.pixel(16, 0)], [Some(Color::BLACK), a().pixel(0, 0)]);
    std::fs::copy(shell.path("a.png"), shell.path("red")).unwrap();
    assert_eq!(shell.picture("fade red blue --at 0"), a());
}

#[test]
fn names_are_just_names_and_out_may_be_an_input() {
    let shell = Shell::new();
    let name = "-my photo: 100% ж.png".replace(':', if cfg!(windows) { "" } else { ":" });
    std::fs::copy(shell.path("a.png"), shell.path(&name)).unwrap();
    let run =
        |words: [&str; 6]| assert!(shell.command("fade").args(words).status().unwrap().success());
    run([&name, "b.png", "--at", "0", "-o", "-new.png"]);
    run([&name, "b.png", "--at", "1", "-o", &name]);
    assert_eq!([decoded(shell.path("-new.png")), decoded(shell.path(&name))], [a(), b()]);
}

#[test]
fn slices_of_a_stream_join_up() {
    let shell = Shell::new();
    let frames = |slice| {
        let line = format!("dissolve a.png b.png -o - --easing ease --hold 0.1 --frames {slice}");
        y4m_parts(&shell.succeed(&line).stdout).1.to_vec()
    };
    assert_eq!(frames("..").len(), 36 * (6 + 32 * 24 * 3 / 2));
    assert_eq!(["..10", "10..=19", "20.."].map(frames).concat(), frames(".."));
}

#[test]
fn what_is_changed_gets_a_notice() {
    let shell = Shell::new();
    assert!(
        errors(&shell.succeed("fade a.png b.png -o a.gif --fps 60 --no-loop")).contains("50 of 60")
    );
    assert!(errors(&shell.succeed("fade a.png b.png -o - --size 5x3")).contains("padded to 6x4"));
    assert!(errors(&shell.succeed("light a.png -o a.bmp --light 0,0,9999,1,red")).contains("2047"));
}

#[test]
fn compare_and_info_report_on_this_machine() {
    let shell = Shell::new();
    let table = shell.text("compare --size 63x65");
    assert!(
        ["fade", "dissolve", "light", "wipe", "scene"].iter().all(|effect| table.contains(effect))
    );
    assert!(!table.contains("MISMATCH"), "{table}");
    let info = shell.text("info");
    assert!(info.contains("vector level") && info.contains("largest texture"), "{info}");
}

#[test]
fn a_background_fills_holes_and_bars_and_lost_transparency_is_noticed() {
    let shell = Shell::new();
    shell.write("clear.toml", "version = 1\nbase = 'transparent'");
    let lines = [
        "fade transparent red --at 0",
        "dissolve transparent red --at 0",
        "wipe transparent red --mask iris --at 0.1",
        "transition cube transparent transparent --at 0.5",
        "light transparent --light 50,50,10,5,red",
        "scene clear.toml",
        "fade a.png b.png --at 0.5 --fit contain",
    ];
    for line in lines {
        let picture = shell.picture(&format!("{line} --size 64x16 --background #123456"));
        assert!(picture.is_opaque(), "{line}");
        assert_eq!(picture.pixel(0, 0), Some(Color::rgb(0x12, 0x34, 0x56)), "{line}");
    }

    let said = |flags| {
        super::errors(&shell.succeed(&format!("fade a.png transparent -o out.gif {flags}")))
    };
    assert!(said("").starts_with("notice: transparent parts were flattened"));
    assert_eq!((said("--background white"), said("--transparent")), (String::new(), String::new()));
    let (last, _) = crate::io::played(shell.path("out.gif")).pop().unwrap();
    assert!(last.pixels().iter().all(|pixel| pixel.a == 0));
}
