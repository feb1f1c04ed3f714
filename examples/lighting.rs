//! A lantern on the mouse, among pillars with soft shadows: `cargo run --example lighting`.

use veilfx::screen::Key;
use veilfx::{Color, Lamp, Occluder, Scene, Screen};

fn main() -> veilfx::Result<()> {
    let mut screen = Screen::builder(640, 480).title("Lighting").open()?;
    let mut scene = Scene::new(Scene::CAVE);
    let lantern = Lamp::new([320.0, 240.0], 380.0).color(Color::rgb(255, 217, 160));
    scene.lamps.push(lantern.source_radius(8.0));
    scene.lamps.push(Lamp::new([40.0, 40.0], 320.0).color(Color::rgb(70, 130, 220)));
    for center in [[200.0, 150.0], [440.0, 150.0], [200.0, 330.0]] {
        scene.occluders.push(Occluder::circle(center, 22.0));
    }
    scene.occluders.push(Occluder::rectangle([440.0, 330.0], [70.0, 30.0]).rotation(-0.5));

    while screen.is_open() && !screen.keys_pressed().contains(&Key::Escape) {
        if let Some((x, y)) = screen.mouse() {
            scene.lamps[0].position = [x as f32, y as f32];
        }
        screen.draw(&scene.frame(Color::rgb(220, 210, 195))?)?;
        screen.flip()?;
    }
    Ok(())
}
