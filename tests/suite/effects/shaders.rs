//! The catalogue and custom WGSL.

use veilfx::*;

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
