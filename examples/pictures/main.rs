//! Draws the pictures of the README and the manual from the demo's artwork. `scripts/pictures`
//! runs it, with the folder to write to as its argument.

#[path = "../../art/mod.rs"]
mod art;
mod recipes;
#[path = "../../src/bin/veilfx/demo/text.rs"]
mod text;

use std::f32::consts::{FRAC_PI_4, TAU};
use std::path::{Path, PathBuf};

use embedded_graphics::mono_font::ascii::FONT_7X13_BOLD;
use veilfx::io::{self, Animation};
use veilfx::{
    Backend, Color, Cone, Curve, Direction, Dissolve, Easing, Fade, Frame, Image, Lamp, Light,
    Mask, Occluder, Offscreen, Order, Pixelate, Push, Scene, Shader, Slide, Transition, Wipe,
};

use self::art::{Dungeon, Easel, NIGHT, SUNSET, landscape};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
type Size = (u32, u32);

fn main() -> Result {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("usage: pictures FOLDER")?);
    hero(&folder.join("hero.gif"))?;
    io::save(&classic()?, folder.join("classic.png"))?;
    io::save(&dungeon()?, folder.join("dungeon.png"))?;
    io::save(&lighting()?, folder.join("lighting.png"))?;
    io::save(&indirect()?, folder.join("indirect.png"))?;
    let recipes = [
        ("hillside.png", recipes::hillside()?),
        ("parallax.png", recipes::parallax()?),
        ("standing.png", recipes::standing()?),
        ("stealth.png", recipes::stealth()?),
        ("tile-map.png", recipes::tile_map()?),
    ];
    for (name, (panels, size)) in recipes {
        io::save(&sheet(&panels, size, panels.len() as u32)?, folder.join(name))?;
    }
    Ok(io::save(&transitions()?, folder.join("transitions.png"))?)
}

fn draw(offscreen: &mut Offscreen, frame: &Frame, (width, height): Size) -> Result<Image> {
    let mut image = Image::new(width, height, Color::BLACK)?;
    offscreen.render(&frame.clone().over(Color::BLACK), &mut image)?;
    Ok(image)
}

fn landscapes(size: Size) -> Result<[Frame; 2]> {
    Ok([landscape(&SUNSET, size)?.into(), landscape(&NIGHT, size)?.into()])
}

fn wipe(mask: Mask, softness: f32) -> Result<Transition> {
    Ok(Wipe::new(mask).softness(softness)?.into())
}

/// Transitions that change each pixel once, and rests between them, keep a GIF small.
fn hero(path: &Path) -> Result {
    const FPS: u32 = 20;
    let size = (640, 360);
    let ([sunset, night], dungeon) = (landscapes(size)?, Dungeon::new(size)?);
    let lit = dungeon.frame(dungeon.scene(LIT_AT), Some(dungeon.lantern(None, LIT_AT)))?;
    let legs = [
        (&sunset, wipe(Mask::clouds(7), 0.03)?, &night),
        (&night, wipe(Mask::iris([0.5, 0.5])?, 0.01)?, &lit),
        (&lit, Dissolve::new().block_size(20)?.order(Order::Shuffle).into(), &sunset),
    ];
    let (rest, moving) = (FPS, 6 * FPS / 5);
    let seconds = f64::from(3 * (rest + moving)) / f64::from(FPS);
    let mut gif = Animation::new(seconds).fps(FPS.into()).create(path, size.0, size.1)?;
    let offscreen = &mut Offscreen::new(Backend::Cpu)?;
    for (from, transition, to) in legs {
        for step in 0..rest + moving {
            let time = (step + 1).saturating_sub(rest) as f32 / moving as f32;
            let frame = transition.frame(from, to, Easing::ease_in_out(Curve::Sine).apply(time))?;
            gif.write(&draw(offscreen, &frame, size)?)?;
        }
    }
    Ok(gif.finish()?)
}

/// A moment at which the dungeon's lantern is beside a pillar.
const LIT_AT: f32 = 0.75;

fn dungeon() -> Result<Image> {
    let size = (720, 405);
    let dungeon = Dungeon::new(size)?;
    let frame = dungeon.frame(dungeon.scene(LIT_AT), Some(dungeon.lantern(None, LIT_AT)))?;
    draw(&mut Offscreen::new(Backend::Cpu)?, &frame, size)
}

fn classic() -> Result<Image> {
    let size = (288, 162);
    let [sunset, night] = landscapes(size)?;
    let dissolve = Transition::from(Dissolve::new().block_size(6)?.order(Order::Shuffle));
    let panels = [
        ("Fader", Transition::from(Fade::new()).frame(&sunset, &night, 0.5)?),
        ("Dissolver", dissolve.frame(&sunset, &night, 0.4)?),
        ("Light", Light::new(250.0, 3.6, Color::rgb(255, 226, 170))?.at(140, 84).frame(&night)),
    ];
    sheet(&panels, size, 3)
}

fn lighting() -> Result<Image> {
    let size = (288, 180);
    let (posts, post_radius, chest) = ([[170.0, 64.0], [66.0, 58.0]], 11.0, [160.0, 128.0]);
    let floor = &Image::from_fn(size.0, size.1, |x, y| {
        let from = |[at_x, at_y]: [f32; 2]| (x as f32 + 0.5 - at_x, y as f32 + 0.5 - at_y);
        let on_post = posts.map(from).iter().any(|(x, y)| x.hypot(*y) < post_radius);
        match (from(chest).0.abs().max(from(chest).1.abs()) < 11.0, on_post) {
            (true, _) | (_, true) => Color::rgb(170, 84, 64),
            _ if (x / 18 + y / 18) % 2 == 0 => Color::rgb(226, 218, 204),
            _ => Color::rgb(200, 192, 182),
        }
    })?;
    let lamp = Lamp::new([116.0, 92.0], 210.0).color(Color::rgb(255, 214, 150));
    let with = |lamp: Lamp| {
        let mut scene = Scene::new(Color::rgb(40, 44, 70));
        scene.lamps.push(lamp);
        scene.occluders.extend(posts.map(|at| Occluder::circle(at, post_radius).lit(true)));
        scene.occluders.push(Occluder::rectangle(chest, [22.0; 2]).lit(true));
        scene
    };
    let spot = Lamp::new([24.0, 110.0], 340.0)
        .color(lamp.color)
        .cone(Cone::new(0.2, 0.42))
        .direction(-0.16);
    let rose_window = Image::from_fn(256, 256, |x, y| {
        let (x, y) = (x as f32 / 127.5 - 1.0, y as f32 / 127.5 - 1.0);
        let (radius, petal) = (x.hypot(y), (y.atan2(x) / TAU + 0.5) * 12.0);
        let lead = ((petal.fract() - 0.5).abs() * -2.0 + 1.0) * radius * 0.26;
        let lead =
            [0.22, 0.58, 0.94].iter().fold(lead, |lead, ring| lead.min((radius - ring).abs()));
        let panes = [Color::rgb(255, 200, 90), Color::rgb(255, 90, 110), Color::rgb(90, 170, 255)];
        let pane = panes[(petal as usize + usize::from(radius > 0.58)) % 3];
        pane.with_alpha(if radius < 0.94 { ((lead - 0.012) * 12000.0) as u8 } else { 0 })
    })?;
    let glass = Lamp::new(lamp.position, 150.0).texture(rose_window).strength(1.6).direction(0.1);
    let mut pixel_art = with(lamp.clone());
    (pixel_art.bands, pixel_art.cell_size) = (7, 6);

    let close = Dungeon::new((size.0 * 3, size.1 * 3))?;
    let normals = close.scene(0.0).normal_map.ok_or("the dungeon has no normal map")?;
    let normals = draw(&mut Offscreen::new(Backend::Cpu)?, &normals, (size.0 * 3, size.1 * 3))?;
    let crop = |image: &Image| {
        Image::from_fn(size.0, size.1, |x, y| image.pixel(x + 500, y + 30).unwrap_or(Color::BLACK))
    };
    let mut bumpy = Scene::new(Color::rgb(40, 44, 70));
    bumpy.lamps.push(lamp.clone().strength(3.0).height(26.0));
    bumpy.normal_map = Some(crop(&normals)?.into());

    let panels = [
        ("hard shadows", with(lamp.clone()).frame(floor)?),
        ("soft shadows", with(lamp.clone().source_radius(10.0)).frame(floor)?),
        ("spot", with(spot).frame(floor)?),
        ("texture", with(glass).frame(floor)?),
        ("normal map", bumpy.frame(crop(&close.picture)?)?),
        ("bands and cells", pixel_art.frame(floor)?),
    ];
    sheet(&panels, size, 3)
}

fn indirect() -> Result<Image> {
    let size = (440, 248);
    let mut easel = Easel::new(size)?;
    // Dither would double the file's size.
    easel.scene.dither = false;
    let with = easel.frame()?;
    easel.scene.indirect = None;
    sheet(&[("without", easel.frame()?), ("with indirect light", with)], size, 2)
}

fn transitions() -> Result<Image> {
    let size = (176, 99);
    let [sunset, night] = landscapes(size)?;
    let mut all: Vec<(&str, Transition, f32)> = vec![
        ("linear", wipe(Mask::linear(0.4)?, 0.1)?, 0.5),
        ("iris", wipe(Mask::iris([0.5, 0.5])?, 0.04)?, 0.42),
        ("clock", wipe(Mask::clock(0.0)?, 0.01)?, 0.36),
        ("blinds", wipe(Mask::blinds(8, FRAC_PI_4)?, 0.1)?, 0.5),
        ("checker", wipe(Mask::checker(8)?, 0.0)?, 0.42),
        ("diamond", wipe(Mask::diamond([0.5, 0.5])?, 0.02)?, 0.4),
        ("clouds", wipe(Mask::clouds(7), 0.12)?, 0.5),
        ("push", Push::new(Direction::Left).into(), 0.45),
        ("slide", Slide::new(Direction::Up).into(), 0.5),
        ("pixelate", Pixelate::new().block_size(11)?.into(), 0.4),
    ];
    let catalogue = [
        ("Cube", 0.45),
        ("Doorway", 0.45),
        ("InvertedPageCurl", 0.4),
        ("Swap", 0.35),
        ("DoomMelt", 0.17),
        ("Swirl", 0.25),
        ("HeartWipe", 0.4),
        ("PolkaDotsCurtain", 0.35),
        ("GridFlip", 0.45),
        ("WindowSlices", 0.5),
    ];
    for (name, progress) in catalogue {
        all.push((name, Shader::named(name)?.into(), progress));
    }
    let panel = |(name, transition, progress): (_, Transition, _)| {
        Ok((name, transition.frame(&sunset, &night, progress)?))
    };
    sheet(&all.into_iter().map(panel).collect::<Result<Vec<_>>>()?, size, 5)
}

/// Panels in a grid, each with its label below.
fn sheet(panels: &[(&str, Frame)], (width, height): Size, columns: u32) -> Result<Image> {
    let (gap, label) = (6, 20);
    let (across, down, rows) =
        (width + gap, height + label, (panels.len() as u32).div_ceil(columns));
    let mut sheet = Image::new(columns * across + gap, rows * down + gap, Color::rgb(18, 16, 30))?;
    let (stride, offscreen) = (sheet.width() as usize, &mut Offscreen::new(Backend::Auto)?);
    for (index, (name, frame)) in (0..).zip(panels) {
        let (left, top) = (gap + index % columns * across, gap + index / columns * down);
        let panel = draw(offscreen, frame, (width, height))?;
        let rows = sheet.pixels_mut().chunks_mut(stride).skip(top as usize);
        for (row, pixels) in rows.zip(panel.pixels().chunks(width as usize)) {
            row[left as usize..][..pixels.len()].copy_from_slice(pixels);
        }
        let x = left as i32 + (width as i32 - text::measure(name, &FONT_7X13_BOLD)[0]) / 2;
        let at = [x, (top + height + 3) as i32];
        text::Pen::new(&mut sheet, 1).write(name, at, &FONT_7X13_BOLD, Color::rgb(228, 224, 240));
    }
    Ok(sheet)
}
