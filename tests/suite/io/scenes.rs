use std::f32::consts::PI;

use rand::RngExt;
use veilfx::io::{self, Error, Fit, SceneFile};
use veilfx::{
    Camera, Color, Combine, Cone, Falloff, Frame, Image, Indirect, Lamp, Layers, Occluder, Scene,
    Sight, Sun, Tiles,
};

use super::{Folder, ramps};

const VERSION_1: &str = include_str!("scene-v1.toml");

fn bumps() -> Image {
    Image::from_fn(48, 32, |x, y| Color::rgb(100 + x as u8, 100 + y as u8 * 2, 240)).unwrap()
}

fn folder_with_art() -> Folder {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("art")).unwrap();
    io::save(&ramps(48, 32), folder.path("art/nook.png")).unwrap();
    io::save(&bumps(), folder.path("art/bumps é.png")).unwrap();
    folder
}

fn read(folder: &Folder, bytes: impl AsRef<[u8]>) -> io::Result<(Scene, Frame)> {
    let file = SceneFile::open(folder.write("scene.toml", bytes))?;
    let (width, height) = (file.width(), file.height());
    file.fit(width, height, Fit::Cover)
}

fn picture((scene, base): (Scene, Frame)) -> Image {
    let mut image = Image::new(48, 32, Color::TRANSPARENT).unwrap();
    veilfx::reference::render(&scene.frame(base).unwrap(), &mut image).unwrap();
    image
}

#[test]
fn every_key_of_version_1_keeps_its_meaning() {
    let mut expected = Scene::new(Color::rgb(0x20, 0x20, 0x30));
    (expected.combine, expected.dither, expected.green_down) = (Combine::Max, true, true);
    (expected.bands, expected.cell_size) = (12, 2);
    (expected.normal_map, expected.camera) = (Some(bumps().into()), Camera::new([-4.0, 2.5], 0.5));
    let spot = Lamp::new([70.5, 30.0], 60.0)
        .color(Color::rgb(0xff, 0xd9, 0xa0))
        .strength(-0.5)
        .falloff(Falloff::Linear)
        .source_radius(3.0)
        .height(9.0)
        .direction(PI)
        .cone(Cone::new(PI / 4.0, PI / 2.0))
        .texture(ramps(48, 32))
        .shadows(false)
        .ignores([1, 2]);
    let flat = Lamp::new([0.0, 60.0], 30.0).falloff(Falloff::Flat);
    expected.lamps = vec![Lamp::new([20.0, 12.0], 80.0), spot, flat];
    expected.occluders = vec![
        Occluder::polygon([[26.0, 10.0], [30.0, 10.0], [30.0, 16.0]]),
        Occluder::line([[0.0, 0.0], [9.0, 3.0]]).position([40.0, 40.0]).group(1),
        Occluder::rectangle([50.0, 20.0], [8.0, 4.0]).rotation(PI / 2.0).lit(true).group(2),
        Occluder::circle([10.0, 40.0], 5.0),
    ];

    let (scene, base) = read(&folder_with_art(), VERSION_1).unwrap();
    assert_eq!((&scene.lamps, &scene.occluders), (&expected.lamps, &expected.occluders));
    assert_eq!(picture((scene, base)), picture((expected, ramps(48, 32).into())));
}

#[test]
fn a_file_as_editors_save_it_gives_the_same_picture() {
    let marked = format!("\u{feff}{VERSION_1}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let replaced = |from, to| VERSION_1.replace(from, to).into_bytes();
    let variants: [Vec<u8>; 18] = [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(VERSION_1, u16::to_le_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
        encoding_rs::WINDOWS_1252.encode(VERSION_1).0.into_owned(),
        encoding_rs::MACINTOSH.encode(VERSION_1).0.into_owned(),
        replaced("\n", "\r\n"),
        replaced("\n", "\r"),
        replaced("art/", "art\\"),
        replaced("art/", "art\\\\"),
        replaced("é.png", "\\u00e9.png"),
        replaced("\"max\"", "“MAX”"),
        replaced("é", "e\u{301}"),
        [VERSION_1.as_bytes(), b"# \xff"].concat(),
        replaced("true", "True"),
        replaced(" = ", "\u{a0}=\t"),
        replaced("bands = 12", "bands = 12.0"),
    ];
    let folder = folder_with_art();
    let clean = picture(read(&folder, VERSION_1).unwrap());
    for (index, variant) in variants.into_iter().enumerate() {
        let read =
            read(&folder, variant).unwrap_or_else(|error| panic!("variant {index}: {error}"));
        assert_eq!(picture(read), clean, "variant {index}");
    }
}

#[test]
fn the_files_on_disk_settle_a_code_page_or_the_message_says_why_not() {
    let folder = Folder::new();
    let text = |page: &'static encoding_rs::Encoding, name: &str| {
        page.encode(&format!("version = 1\nbase = \"{name}\"\nambient = \"day\"")).0.into_owned()
    };
    // The second byte of 表 in Shift JIS is a backslash.
    for (page, name) in [(encoding_rs::WINDOWS_1251, "ж.png"), (encoding_rs::SHIFT_JIS, "表.png")]
    {
        io::save(&ramps(48, 32), folder.path(name)).unwrap();
        assert_eq!(picture(read(&folder, text(page, name)).unwrap()), ramps(48, 32));
    }
    io::save(&bumps(), folder.path("æ.png")).unwrap();
    let message = read(&folder, text(encoding_rs::WINDOWS_1251, "ж.png")).unwrap_err().to_string();
    assert!(message.contains("line 2") && message.contains("save the scene as UTF-8"), "{message}");
}

#[test]
fn a_fault_is_given_with_its_line_and_cause() {
    let faults = [
        ("version = 1", "version = 2", 2, "version is 2"),
        ("base = \"art/nook.png\"", "base = \"art/gone.png\"", 3, "gone.png"),
        ("base = \"art/nook.png\"", "base = \"blurple\"", 3, "blurple"),
        ("[48, 32]", "[48, 0]", 4, "48x0"),
        ("[48, 32]", "[48.5, 32]", 4, "whole number"),
        ("\"#202030\"", "\"gloom\"", 5, "\"dusk\""),
        ("\"#202030\"", "#202030", 5, "ambient = "),
        ("\"max\"", "\"min\"", 6, "\"min\""),
        ("bands = 12", "bands = 999", 8, "from 0 to 256"),
        ("zoom = 0.5", "zoom = 0", 15, "zoom is 0"),
        ("radius = 80.0", "raduis = 80.0", 19, "\"raduis\" in the lamp; did you mean radius?"),
        ("radius = 80.0", "", 17, "the lamp needs the key radius"),
        ("radius = 80.0", "radius = nan", 19, "radius is nan"),
        ("radius = 80.0", "radius = -1", 19, "radius is -1"),
        ("radius = 80.0", "radius = 80,5", 19, "80,5"),
        ("radius = 80.0", "radius = 80\nradius = 8", 20, "duplicate"),
        ("height = 9", "dither = true", 28, "top of the file"),
        ("[45, 90]", "[90, 45]", 30, "inner <= outer"),
        ("[\"hero\", 7]", "\"herp\"", 33, "did you mean hero"),
        ("[30, 16]]", "[30]]", 41, "[x, y]"),
        ("circle = 5", "circle = 5\nline = []", 55, "exactly one"),
    ];
    let folder = folder_with_art();
    for (from, to, expected_line, words) in faults {
        let error = read(&folder, VERSION_1.replacen(from, to, 1)).unwrap_err();
        assert!(
            matches!(error, Error::Scene { line, .. } if line == Some(expected_line)),
            "{error}"
        );
        assert!(error.to_string().contains(words), "{error}");
    }
    let not_scenes = [(vec![], "version = 1"), (vec![b' '; (32 << 20) + 1], "32 MiB")];
    let picture = (std::fs::read(folder.path("art/nook.png")).unwrap(), "not a text file");
    for (bytes, words) in not_scenes.into_iter().chain([picture]) {
        assert!(read(&folder, bytes).unwrap_err().to_string().contains(words));
    }
}

#[test]
fn presets_have_names_and_the_size_has_defaults() {
    let folder = folder_with_art();
    for (name, color) in [("Cave", Scene::CAVE), ("night", Scene::NIGHT), ("DUSK", Scene::DUSK)] {
        let text = format!("version = 1\nbase = 'white'\nambient = '{name}'");
        assert_eq!(read(&folder, text).unwrap().0.ambient, color);
    }
    for (base, size) in [("red", (640, 480)), ("art\\nook.png", (48, 32))] {
        let path = folder.write("scene.toml", format!("version = 1\nbase = '{base}'"));
        let file = SceneFile::open(path).unwrap();
        assert_eq!((file.width(), file.height()), size);
    }
}

const GAME: &str = r##"version = 1
base = "white"
size = [48, 32]
emission = "art/nook.png"
emission_strength = 0.25
surface_map = "art/bumps é.png"
lean = 0.125
antialias = true

[camera]
rotation = 90

[sight]
position = [-9, 9]
unseen = "gray"
radius = 30
direction = 90
cone = [45, 90]
source_radius = 2
ignores = "hero"

[[sun]]
direction = 180
color = "red"
strength = 2
elevation = 90
spread = 45
shadow_length = 9
shadows = false
ignores = ["hero"]
layers = [0, 31]

[[lamp]]
position = [-20, 12]
radius = 80
layers = 3

[[occluder]]
tile_size = 4
depth = 6
tiles = """
  #"#
\# # not a comment
"""

[[occluder]]
mask = "art/nook.png"
scale = [-1, 2]
height = 7
tint = "blue"
layers = "all"
group = "hero"

[[occluder]]
polygon = [[0, 0], [9, 0], [0, 9]]
holes = [[[1, 1], [3, 1], [1, 3]]]
"##;

#[test]
fn the_keys_for_games_set_the_fields_of_their_names() -> veilfx::Result<()> {
    let (scene, _) = read(&folder_with_art(), GAME).unwrap();
    let sun = Sun::new(PI).color(Color::RED).strength(2.0).elevation(PI / 2.0).spread(PI / 4.0);
    assert_eq!(
        scene.suns,
        [sun.shadow_length(9.0).shadows(false).ignores([1]).layers(Layers::only([0, 31])?)]
    );
    let eye =
        Sight::new([-9.0, 9.0]).unseen(Color::rgb(128, 128, 128)).radius(30.0).direction(PI / 2.0);
    assert_eq!(
        scene.sight,
        Some(eye.cone(Cone::new(PI / 4.0, PI / 2.0)).source_radius(2.0).ignores([1]))
    );
    let occluders = [
        Occluder::tiles(Tiles::from_rows(["..###", "##.#.###.#.#######"])?)
            .tile_size(4.0)
            .depth(6.0),
        Occluder::mask(&ramps(48, 32)).scale([-1.0, 2.0]).height(7.0).tint(Color::BLUE).group(1),
        Occluder::polygon_with_holes(
            [[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]],
            [[[1.0, 1.0], [3.0, 1.0], [1.0, 3.0]]],
        ),
    ];
    assert_eq!(scene.occluders, occluders);
    assert_eq!((scene.lamps[0].layers, scene.camera.rotation), (Layers::only([3])?, PI / 2.0));
    assert_eq!((scene.emission_strength, scene.lean, scene.antialias), (0.25, 0.125, true));
    let shown = |map: Option<Frame>| picture((Scene::new(Scene::DAY), map.unwrap()));
    assert_eq!([shown(scene.emission), shown(scene.surface_map)], [ramps(48, 32), bumps()]);
    Ok(())
}

#[test]
fn the_keys_of_indirect_light_set_the_fields_of_their_names() {
    let (folder, start) = (Folder::new(), "version = 1\nbase = 'red'\n[indirect]\n");
    let plain = Indirect::new().cell_size(4).bounces(1).sky(Color::BLACK).margin(64);
    assert_eq!(read(&folder, start).unwrap().0.indirect, Some(plain));
    let keys = "cell_size = 9\nbounces = 3\nsky = 'blue'\nmargin = 5\n[[occluder]]\nline = [[0, 0], [1, 1]]\nemission = 'red'\ncolor = 'blue'";
    let (scene, _) = read(&folder, format!("{start}{keys}")).unwrap();
    assert_eq!(scene.indirect, Some(plain.cell_size(9).bounces(3).sky(Color::BLUE).margin(5)));
    assert_eq!(
        scene.occluders,
        [Occluder::line([[0.0; 2], [1.0; 2]]).emission(Color::RED).color(Color::BLUE)]
    );
    let error = read(&folder, format!("{start}bounces = 5")).unwrap_err();
    assert!(
        matches!(error, Error::Scene { line: Some(4), .. })
            && error.to_string().contains("bounces is 5"),
        "{error}"
    );
}

#[test]
fn a_tile_is_one_character_or_the_message_says_why_that_is_unknown() {
    let (folder, start) = (Folder::new(), "version = 1\nbase = 'red'\n[[occluder]]\ntiles = ");
    let (scene, _) = read(&folder, format!("{start}['e\u{301}.墙', '#']")).unwrap();
    assert_eq!(scene.occluders, [Occluder::tiles(Tiles::from_rows(["#.#", "#"]).unwrap())]);
    let legacy = encoding_rs::GBK.encode(&format!("{start}'洞.#'")).0.into_owned();
    assert!(read(&folder, legacy).unwrap_err().to_string().contains("save the scene as UTF-8"));
}

#[test]
fn a_surface_map_is_fitted_with_no_filter() {
    let folder = Folder::new();
    io::save(
        &Image::from_fn(3, 2, |x, _| Color::rgb(100 * x as u8, 7, 0)).unwrap(),
        folder.path("map.png"),
    )
    .unwrap();
    let (scene, _) =
        read(&folder, "version = 1\nbase = 'red'\nsize = [48, 32]\nsurface_map = 'map.png'")
            .unwrap();
    let wanted = Image::from_fn(48, 32, |x, _| Color::rgb(100 * (x / 16) as u8, 7, 0)).unwrap();
    assert_eq!(picture((Scene::new(Scene::DAY), scene.surface_map.unwrap())), wanted);
}

#[test]
fn a_fault_in_a_games_keys_is_named() {
    let faults = [
        ("layers = 3", "layers = 32", "layers is 32, but must be a layer from 0 to 31"),
        ("depth = 6", "depth = -6", "depth is -6"),
        ("depth = 6", "depth = nan", "depth is nan"),
        ("elevation = 90", "elevation = 91", "from 0 to 90 degrees"),
        ("direction = 180\n", "", "the sun needs the key direction"),
        ("tile_size = 4", "tile_size = 0", "tile_size is 0"),
        ("holes =", "tile_size = 2\nholes =", "only with tiles or mask"),
        ("radius = 30", "radius = -30", "radius is -30"),
    ];
    let folder = folder_with_art();
    for (from, to, words) in faults {
        let error = read(&folder, GAME.replacen(from, to, 1)).unwrap_err();
        assert!(
            matches!(error, Error::Scene { line: Some(_), .. })
                && error.to_string().contains(words),
            "{error}"
        );
    }
}

#[test]
fn damaged_text_is_read_or_refused_and_never_panics() {
    let (folder, rng) = (folder_with_art(), &mut crate::support::seeded(16));
    let scraps = [
        "\"", "'''", "\"\"\"", "\\", "\\u", "[", "]]", "\n", "#", "=", "“", "-", "9e99", "\0", "é",
        "[[sun]]",
    ];
    let mut refused = 0;
    for round in 0..1500 {
        let mut bytes = [GAME, VERSION_1][round % 2].as_bytes().to_vec();
        for _ in 0..rng.random_range(1..4) {
            let start = rng.random_range(0..bytes.len());
            let end = bytes.len().min(start + rng.random_range(0..6));
            let scrap = scraps[rng.random_range(0..scraps.len())].as_bytes();
            bytes
                .splice(start..end, if rng.random() { scrap.to_vec() } else { vec![rng.random()] });
        }
        if round % 5 == 0 {
            bytes.truncate(rng.random_range(0..bytes.len()));
        }
        match SceneFile::open(folder.write("scene.toml", bytes)) {
            Ok(file) => assert!(file.width() > 0),
            Err(error) => refused += usize::from(matches!(error, Error::Scene { .. })),
        }
    }
    assert!((1000..1500).contains(&refused), "{refused}");
}
