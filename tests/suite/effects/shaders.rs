//! The catalogue and custom WGSL.

use veilfx::*;

use super::{catalogue_frames, lenient_wgsl};
use crate::support::*;

const SIZE: (u32, u32) = (48, 32);

fn on_gpu(
    driver: &mut drivers::Driver,
    shader: &Shader,
    from: impl Into<Frame>,
    to: impl Into<Frame>,
    progress: f32,
) -> Image {
    let mut picture = filled(SIZE, Color::TRANSPARENT);
    let drawn = Transition::from(shader)
        .frame(from, to, progress)
        .and_then(|frame| driver.offscreen.render(&frame, &mut picture));
    drawn.unwrap_or_else(|error| panic!("{} on {}: {error}", shader.name(), driver.name));
    picture
}

/// Bright at the top left, so that any flip shows.
fn slope(blue: u8) -> Image {
    Image::from_fn(SIZE.0, SIZE.1, |x, y| Color::rgb(250 - 5 * x as u8, 250 - 7 * y as u8, blue))
        .unwrap()
}

fn distance(a: &Image, b: &Image) -> u32 {
    a.as_bytes().iter().zip(b.as_bytes()).map(|(a, b)| u32::from(a.abs_diff(*b))).sum()
}

#[test]
fn all_149_render_the_right_way_up_within_webgl2_limits() {
    assert_eq!(Shader::catalogue().len(), 149);
    let (from, to) = (slope(0), slope(255));
    let flipped = |image: &Image| {
        Image::from_fn(SIZE.0, SIZE.1, |x, y| image.pixel(x, SIZE.1 - 1 - y).unwrap()).unwrap()
    };
    for driver in drivers::all().iter_mut().filter(|driver| driver.name.contains("without compute"))
    {
        for shader in Shader::catalogue() {
            let [start, early, middle, late, end] = [1e-6, 0.3, 0.5, 0.7, 1.0 - 1e-6]
                .map(|progress| on_gpu(driver, &shader, &from, &to, progress));
            let case = format!("{} on {}", shader.name(), driver.name);
            assert!(
                distance(&start, &from)
                    < distance(&start, &flipped(&from)).min(distance(&start, &to)),
                "{case} starts wrong"
            );
            assert!(
                distance(&end, &to) < distance(&end, &flipped(&to)).min(distance(&end, &from)),
                "{case} ends wrong"
            );
            assert!(
                [early, middle, late].iter().any(|picture| *picture != from && *picture != to),
                "{case} only cuts"
            );
        }
    }
}

/// `VEILFX_TEST_CATALOGUE` names a file for the first driver's frames, which a browser must match.
#[test]
fn the_catalogue_is_alike_on_every_driver() -> Result<()> {
    let frames = Shader::catalogue()
        .flat_map(|shader| catalogue_frames::frames(&shader).map(|frame| (shader.clone(), frame)));
    let (mut drivers, mut bytes) = (drivers::all(), Vec::new());
    for (shader, frame) in frames {
        let mut first = None;
        for driver in drivers.iter_mut().filter(|driver| driver.name.contains("without compute")) {
            let mut picture = filled(catalogue_frames::SIZE, Color::TRANSPARENT);
            driver.offscreen.render(&frame, &mut picture)?;
            let likeness =
                catalogue_frames::is_alike(first.get_or_insert(picture.clone()), &picture);
            assert_eq!(likeness, Ok(()), "{} on {}", shader.name(), driver.name);
        }
        bytes.extend_from_slice(first.unwrap().as_bytes());
    }
    if let Some(path) = std::env::var_os("VEILFX_TEST_CATALOGUE") {
        std::fs::write(path, bytes).unwrap();
    }
    Ok(())
}

#[test]
fn a_shader_that_hashes_with_sin_is_not_repeatable() -> Result<()> {
    let custom = |noise| {
        Shader::from_wgsl(&format!(
            "fn transition(uv: vec2f) -> vec4f {{ return vec4f({noise}); }}"
        ))
    };
    assert!(!custom("fract(sin(dot(uv, vec2f(12.9, 78.2))) * 43758.5)")?.is_repeatable());
    assert!(custom("fract(2.0 * sin(uv.x))")?.is_repeatable());
    assert!(!Shader::named("RandomSquares")?.is_repeatable());
    assert!(Shader::named("Ripple")?.is_repeatable());
    Ok(())
}

/// Blocks of `color` on a transparent ground whose hidden colour is `hidden`.
fn shapes(color: Color, hidden: Color, shift: u32) -> Image {
    let is_shape = |x: u32, y: u32| ((x + shift) / 9 + (y + shift) / 7).is_multiple_of(2);
    Image::from_fn(SIZE.0, SIZE.1, |x, y| if is_shape(x, y) { color } else { hidden.with_alpha(0) })
        .unwrap()
}

#[test]
fn a_transparent_pixel_lends_the_catalogue_no_colour() {
    // These have colours of their own, whose share depends on how much of each picture there is.
    let painters = ["ColorWrap", "FadeColor", "LightStreaks", "Refraction", "TvRoll"];
    let (mut drivers, mut faults) = (drivers::all(), Vec::new());
    let driver = drivers.iter_mut().find(|driver| driver.name.contains("without compute")).unwrap();
    for shader in Shader::catalogue() {
        let (mut strayed, mut shown) = (0, 1);
        for progress in [0.233, 0.517, 0.771] {
            let [first, second] =
                [[Color::BLACK; 2], [Color::GREEN, Color::RED]].map(|[from, to]| {
                    on_gpu(
                        driver,
                        &shader,
                        shapes(Color::WHITE, from, 0),
                        shapes(Color::WHITE, to, 4),
                        progress,
                    )
                });
            assert_within(0, &first, &second, format_args!("{}'s hidden colours", shader.name()));
            // What shows must have the colour that white alone gets from the shader.
            let white = filled(SIZE, Color::WHITE);
            let solid = on_gpu(driver, &shader, &white, &white, progress);
            for (a, b) in first.pixels().iter().zip(solid.pixels()).filter(|(_, b)| b.a > 0) {
                let difference = a.r.abs_diff(b.r).max(a.g.abs_diff(b.g)).max(a.b.abs_diff(b.b));
                strayed += u32::from(difference) * u32::from(a.a);
                shown += u32::from(a.a);
            }
        }
        if strayed > 2 * shown && !painters.contains(&shader.name()) {
            faults.push((shader.name().to_owned(), strayed / shown));
        }
    }
    assert_eq!(faults, [], "white shapes are off by so many levels on average");
}

#[test]
fn a_catalogue_blend_weighs_colours_by_their_alpha() -> Result<()> {
    let (from, to) = (Color::rgba(255, 0, 0, 200), Color::rgba(0, 0, 255, 50));
    for driver in drivers::all().iter_mut() {
        for name in ["Fade", "LinearBlur"] {
            let halfway = on_gpu(driver, &Shader::named(name)?, from, to, 0.5);
            assert_within(1, &filled(SIZE, Color::rgba(204, 0, 51, 125)), &halfway, name);
        }
    }
    Ok(())
}

#[test]
fn a_custom_transition_reads_straight_alpha_and_no_hidden_colour() -> Result<()> {
    let shifted = Shader::from_wgsl(
        "var<private> by = 0.0;
         fn transition(uv: vec2f) -> vec4f { return to_color(uv + vec2f(by / 48.0, 0.0)); }",
    )?;
    let (color, sheer) = (Color::rgba(200, 100, 50, 200), translucent_noise(SIZE, 1));
    let stripes =
        Image::from_fn(48, 32, |x, _| [Color::GREEN.with_alpha(0), color][x as usize % 2])?;
    let between = Image::from_fn(48, 32, |x, _| color.with_alpha(if x < 47 { 100 } else { 200 }))?;
    let mut visible = sheer.clone();
    visible
        .pixels_mut()
        .iter_mut()
        .filter(|pixel| pixel.a == 0)
        .for_each(|pixel| *pixel = Color::TRANSPARENT);
    for driver in drivers::all().iter_mut() {
        assert_within(
            0,
            &visible,
            &on_gpu(driver, &shifted, Color::RED, &sheer, 0.5),
            &driver.name,
        );
        let by_half = shifted.clone().param("by", 0.5)?;
        assert_within(
            0,
            &between,
            &on_gpu(driver, &by_half, Color::RED, &stripes, 0.5),
            &driver.name,
        );
    }
    Ok(())
}

#[test]
fn wgsl_that_only_browsers_mind_runs() -> Result<()> {
    for (name, source) in lenient_wgsl::sources() {
        let shader = Shader::from_wgsl(&source)?;
        for driver in drivers::all().iter_mut() {
            let picture = on_gpu(driver, &shader, Color::RED, Color::BLUE, 0.5);
            assert_within(
                0,
                &filled(SIZE, Color::BLUE),
                &picture,
                format_args!("{name} on {}", driver.name),
            );
        }
    }
    Ok(())
}

#[test]
fn a_call_that_writes_to_a_variable_may_reach_it_in_one_way_only() {
    let refused_line = |call: &str| {
        let source = format!(
            "var<private> total: f32;
             fn add(to: ptr<function, f32>, more: ptr<function, f32>) {{ *to += *more; }}
             fn pass_on(a: ptr<function, f32>, b: ptr<function, f32>) {{ add(a, b); }}
             fn sum(a: ptr<function, f32>, b: ptr<function, f32>) -> f32 {{ return *a + *b; }}
             fn grow(more: ptr<private, f32>) {{ total += *more; }}
             fn transition(uv: vec2f) -> vec4f {{ var x = 1.0; var y = 2.0;
                 if uv.x > 0.5 {{ {call}; }}
                 return vec4f(x); }}"
        );
        match Shader::from_wgsl(&source) {
            Err(Error::Shader { line, message, .. }) if message.contains("two ways") => line,
            other => other.map(|_| None).unwrap(),
        }
    };
    assert_eq!(["add(&x, &x)", "pass_on(&y, &y)", "grow(&total)"].map(refused_line), [Some(7); 3]);
    assert_eq!(["add(&x, &y)", "x = sum(&y, &y)", "grow(&progress)"].map(refused_line), [None; 3]);
}

#[test]
fn parameters_and_extra_textures_reach_the_catalogue() -> Result<()> {
    let through_red =
        Shader::named("fade-color")?.param("color", Color::RED)?.param("colorphase", 0)?;
    let top_first = Image::from_fn(1, 32, |_, y| if y < 16 { Color::BLACK } else { Color::WHITE })?;
    let luma = Shader::named("LumaWipe")?;
    for driver in drivers::all().iter_mut() {
        assert_within(
            1,
            &filled(SIZE, Color::rgb(128, 0, 0)),
            &on_gpu(driver, &through_red, Color::BLACK, Color::BLACK, 0.5),
            &driver.name,
        );
        let wiped = on_gpu(
            driver,
            &luma.clone().param("luma", top_first.clone())?,
            Color::RED,
            Color::BLUE,
            0.5,
        );
        assert_eq!([wiped.pixel(9, 3), wiped.pixel(9, 28)], [Some(Color::BLUE), Some(Color::RED)]);
        let by_default = on_gpu(driver, &luma, Color::RED, Color::BLUE, 0.5);
        assert!(
            by_default.pixels().contains(&Color::RED) && by_default.pixels().contains(&Color::BLUE)
        );
        let downwards = on_gpu(driver, &Shader::named("WipeDown")?, Color::RED, Color::BLUE, 0.5);
        assert_eq!(
            [downwards.pixel(9, 3), downwards.pixel(9, 28)],
            [Some(Color::BLUE), Some(Color::RED)]
        );
    }
    Ok(())
}

#[test]
fn a_custom_transition_gets_its_inputs_and_typed_parameters() -> Result<()> {
    let shader = Shader::from_wgsl(
        "var<private> tint = vec3f(0.0, 0.2, 0.0);
         var<private> columns: i32 = 3;
         var<private> mirrored = false;
         var<private> scratch: f32;
         fn transition(uv: vec2f) -> vec4f {
             if uv.x * 48.0 < f32(columns) { return vec4f(tint.rg, ratio * progress, 1.0); }
             if uv.y < 0.5 { return from_color(select(uv, 1.0 - uv, mirrored)); }
             return to_color(uv);
         }",
    )?;
    let defaults: Vec<_> = shader
        .params()
        .iter()
        .map(|param| format!("{}={}", param.name(), param.default_value()))
        .collect();
    assert_eq!(defaults, ["tint=0,0.2,0", "columns=3", "mirrored=false"]);
    let changed = shader
        .clone()
        .param("tint", [1.0, 0.0, 0.0])?
        .param("columns", 5)?
        .param("mirrored", true)?;
    let (from, to) = (slope(0), slope(255));
    let wanted = |columns, stripe: Color, mirrored| {
        Image::from_fn(48, 32, |x, y| match (x < columns, y < 16) {
            (true, _) => stripe,
            (_, true) if mirrored => from.pixel(47 - x, 31 - y).unwrap(),
            (_, is_top) => if is_top { &from } else { &to }.pixel(x, y).unwrap(),
        })
    };
    for driver in drivers::all().iter_mut() {
        assert_within(
            0,
            &wanted(3, Color::rgb(0, 51, 153), false)?,
            &on_gpu(driver, &shader, &from, &to, 0.4),
            &driver.name,
        );
        assert_within(
            0,
            &wanted(5, Color::rgb(255, 0, 153), true)?,
            &on_gpu(driver, &changed, &from, &to, 0.4),
            &driver.name,
        );
    }
    Ok(())
}

#[test]
fn a_fault_in_custom_wgsl_names_the_users_own_line() {
    let cases = [
        (
            "fn transition(uv: vec2f) -> vec4f {\n  let a = 1.0\n  return vec4f(a);\n}",
            Some(3),
            "expected",
        ),
        (
            "// é\r\nfn transition(uv: vec2f) -> vec4f {\r\n  return blend(uv);\r\n}",
            Some(3),
            "blend",
        ),
        (
            "\nfn transition(uv: vec2f) -> vec4f {\n\n  return uv * 2.0;\n}",
            Some(4),
            "does not match the declared return type",
        ),
        ("fn transition(uv: vec2f) -> vec4f {\n  return vec4f(1.0);\n\n", Some(2), "expected"),
        (
            "\nvar<private> progress = 1.0;\nfn transition(uv: vec2f) -> vec4f { return vec4f(); }",
            Some(2),
            "progress",
        ),
        (
            "\n@group(1) @binding(0) var mine: sampler;\nfn transition(uv: vec2f) -> vec4f { return vec4f(); }",
            Some(2),
            "bindings",
        ),
        (
            "override speed: f32;\nfn transition(uv: vec2f) -> vec4f { return vec4f(speed); }",
            Some(1),
            "var<private>",
        ),
        ("", None, "must define `fn transition"),
    ];
    for (source, wanted_line, words) in cases {
        match Shader::from_wgsl(source) {
            Err(Error::Shader { line, message, .. }) => assert!(
                line == wanted_line && message.contains(words),
                "{source:?}: {line:?}, {message}"
            ),
            other => panic!("{source:?}: {other:?}"),
        }
    }
    assert_error(
        Shader::from_wgsl("fn transition(uv: vec3f) -> f32 { return 1.0; }"),
        "fn transition(uv: vec2f) -> vec4f",
    );
}

#[test]
fn wrong_names_and_values_are_explained() -> Result<()> {
    assert_error(Shader::named("crosswrap"), "did you mean CrossWarp");
    assert_error(Shader::named("Cube")?.param("reflexion", 0.5), "did you mean reflection");
    assert_error(
        Shader::named("Cube")?.param("reflection", true),
        "reflection is true, but must be a number",
    );
    assert_error(Shader::named("Cube")?.param("reflection", f32::NAN), "reflection is NaN");
    Ok(())
}

#[test]
fn the_cpu_refuses_a_shader_and_auto_finds_an_adapter_for_it() -> Result<()> {
    let _turn = drivers::all();
    let frame = Transition::from(Shader::named("Fade")?).frame(Color::RED, Color::BLUE, 0.2)?;
    let mut picture = filled((4, 4), Color::GREEN);
    for backend in [Backend::Cpu, Backend::Reference] {
        assert_error(
            Offscreen::new(backend)?.render(&frame, &mut picture),
            "a shader transition can only be drawn by the GPU",
        );
    }
    Offscreen::new(Backend::Auto)?.render(&frame, &mut picture)?;
    assert_eq!(picture, filled((4, 4), Color::rgb(204, 0, 51)));
    Ok(())
}
