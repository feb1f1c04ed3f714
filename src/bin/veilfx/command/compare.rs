//! Every effect, drawn by the GPU and by the fast CPU path, against the reference.

use veilfx::{
    Backend, Blend, Color, Comparison, Cone, Direction, Dissolve, Fade, Frame, Image, Lamp, Light,
    Mask, Occluder, Offscreen, Order, Pixelate, Push, Scene, Slide, Space, Transition, Wipe,
};

use crate::args::Settings;
use crate::failure::{Failure, Result, print};

/// Odd, so that the ragged ends of rows and tiles are drawn too.
const SIZE: (u32, u32) = (321, 181);

struct Case {
    name: &'static str,
    frame: Frame,
    /// The levels by which backends may differ.
    allowed: u8,
}

pub fn run(settings: Settings) -> Result {
    let (width, height) = settings.size.unwrap_or(SIZE);
    let mut gpu = Offscreen::new(Backend::Gpu)?;
    let (mut cpu, mut reference) =
        (Offscreen::new(Backend::Cpu)?, Offscreen::new(Backend::Reference)?);
    let adapter = gpu.adapter_info().as_ref().map(super::info::name).unwrap_or_default();
    print(format_args!(
        "GPU: {adapter}\nCPU: {}\n\n",
        veilfx::cpu::Renderer::new().vector_level()
    ))?;
    print(format_args!("Largest difference from the reference at {width}x{height}, in levels:\n"))?;
    print(format_args!("{:<26} {:>4} {:>4} {:>8}\n", "effect", "GPU", "CPU", "allowed"))?;

    let mut mismatches = 0;
    for Case { name, frame, allowed } in cases(width, height)? {
        let draw = |backend: &mut Offscreen| {
            let mut image = Image::new(width, height, Color::TRANSPARENT)?;
            backend.render(&frame, &mut image).map(|()| image)
        };
        let expected = draw(&mut reference)?;
        let on_gpu = Comparison::new(&expected, &draw(&mut gpu)?)?;
        let on_cpu = Comparison::new(&expected, &draw(&mut cpu)?)?;
        let [gpu_levels, cpu_levels] = [&on_gpu, &on_cpu].map(Comparison::max_difference);
        let verdict = match [on_gpu, on_cpu].iter().find(|found| found.max_difference() > allowed) {
            Some(mismatch) => {
                mismatches += 1;
                format!("MISMATCH: {mismatch}")
            }
            None => "ok".to_owned(),
        };
        print(format_args!(
            "{name:<26} {gpu_levels:>4} {cpu_levels:>4} {allowed:>8}  {verdict}\n"
        ))?;
    }
    match mismatches {
        0 => Ok(()),
        _ => Err(Failure::Failed(format!(
            "the backends differ by more than is allowed in {mismatches} of the effects"
        ))),
    }
}

fn cases(width: u32, height: u32) -> veilfx::Result<Vec<Case>> {
    // Noise reaches far more combinations of levels than a picture would.
    let noise = |seed, alpha_floor: u8| {
        let mut numbers = veilfx::rnd::Rnd::new();
        numbers.reseed(seed);
        Image::from_fn(width, height, |_, _| {
            let color = Color::from(((numbers.number() * 2f64.powi(32)) as u32).to_le_bytes());
            color.with_alpha(color.a.max(alpha_floor))
        })
    };
    let (a, b, sheer) = (noise(1, 255)?, noise(2, 255)?, noise(3, 0)?);
    let keyed = Light::new(400.0, 4.0, Color::MAGENTA)?.frame(&b);
    let between = |name, look: Transition, to: Frame, allowed| {
        look.frame(&a, to, 0.37).map(|frame| Case { name, frame, allowed })
    };
    let exact = |name, look: Transition| between(name, look, (&b).into(), 0);
    let wipe = |name, mask| exact(name, Wipe::new(mask).softness(0.2)?.into());
    let blocks = || Dissolve::new().block_size(5);
    let glow = Light::new(300.0, 1.5, Color::rgb(255, 200, 120))?.at(width as i32 / 3, -9);
    let lit = |name, scene: Scene| scene.frame(&a).map(|frame| Case { name, frame, allowed: 1 });
    let mut bumpy = scene(width, height, 0.0);
    bumpy.normal_map = Some((&b).into());

    Ok(vec![
        exact("fade", Fade::new().into())?,
        between("fade, to a colour", Fade::new().into(), Color::rgb(200, 90, 10).into(), 0)?,
        between("fade, with alpha", Fade::new().into(), (&sheer).into(), 0)?,
        between("fade, linear", Fade::new().space(Space::Linear).into(), (&b).into(), 1)?,
        between("fade, dithered", Fade::new().dither(true).into(), (&b).into(), 1)?,
        exact("dissolve, random", Dissolve::new().into())?,
        exact("dissolve, shuffle", blocks()?.order(Order::Shuffle).into())?,
        between("dissolve, trans", blocks()?.blend(Blend::Trans).into(), keyed, 0)?,
        between("dissolve, alpha", blocks()?.blend(Blend::Alpha).into(), (&sheer).into(), 0)?,
        Case { name: "light", frame: glow.frame(&sheer), allowed: 0 },
        wipe("wipe, linear", Mask::linear(0.5)?)?,
        wipe("wipe, blinds", Mask::blinds(7, 1.0)?)?,
        wipe("wipe, iris", Mask::iris([0.3, 0.6])?)?,
        wipe("wipe, diamond", Mask::diamond([0.5, 0.5])?)?,
        wipe("wipe, clock", Mask::clock(0.0)?)?,
        wipe("wipe, checker", Mask::checker(8)?)?,
        wipe("wipe, clouds", Mask::clouds(0))?,
        wipe("wipe, image", Mask::from(&sheer))?,
        exact("push", Push::new(Direction::Left).into())?,
        exact("slide", Slide::new(Direction::Down).into())?,
        exact("pixelate", Pixelate::new().into())?,
        lit("scene, hard shadows", scene(width, height, 0.0))?,
        lit("scene, soft shadows", scene(width, height, 0.02))?,
        lit("scene, normal map", bumpy)?,
    ])
}

/// `source_radius` is a share of the width.
fn scene(width: u32, height: u32, source_radius: f32) -> Scene {
    let (width, height) = (width as f32, height as f32);
    let at = |x: f32, y: f32| [x * width, y * height];
    let lamp = |x, y| Lamp::new(at(x, y), 0.7 * width).source_radius(source_radius * width);
    let mut scene = Scene::new(Scene::CAVE);
    scene.lamps = vec![
        lamp(0.3, 0.4).color(Color::rgb(255, 217, 160)),
        lamp(1.05, 0.9).cone(Cone::new(0.2, 0.5)).direction(3.5),
    ];
    scene.occluders = vec![
        Occluder::rectangle(at(0.5, 0.5), at(0.06, 0.2)).rotation(0.3),
        Occluder::circle(at(0.75, 0.75), 0.03 * width).lit(true),
        Occluder::line([at(0.1, 0.7), at(0.2, 0.8), at(0.35, 0.75)]),
    ];
    scene
}
