//! A scene as Rust and as a scene file. It writes the properties that the playground can set.

use veilfx::{Color, Image, Indirect, Lamp, Occluder, Scene, Sun};

use super::{Literal, Recipe, SCENE_FILE, Settings};
use crate::art::Shape;

impl Recipe {
    /// Lights `base`, as the picture `name`. `shapes` are the occluders', and `maps` the images
    /// that the scene has in the fields of those names.
    pub fn light(
        &mut self,
        name: &str,
        scene: &Scene,
        base: &Image,
        shapes: &[Shape],
        maps: &[(&str, &Image)],
    ) {
        self.load("base", base);
        let (ambient, fields) = (Literal::from(scene.ambient), fields(scene));
        let mut rust = format!("\nlet mut scene = Scene::new({});\n", ambient.rust);
        let mut toml = format!("version = 1\nbase = \"base.png\"\nambient = {}\n", ambient.toml);
        for (field, image) in maps {
            self.load(field, image);
            rust += &format!("scene.{field} = Some({field}.into());\n");
            toml += &format!("{field} = \"{field}.png\"\n");
        }
        let camera =
            Settings::default().with("offset", scene.camera.offset).with("zoom", scene.camera.zoom);
        rust += &(fields.assignments("scene") + &camera.assignments("scene.camera"));
        toml += &format!("{}\n[camera]\n{}", fields.keys(), camera.keys());
        if let Some(indirect) = scene.indirect.map(indirect) {
            rust += &format!("scene.indirect = Some(Indirect::new(){});\n", indirect.calls());
            toml += &format!("\n[indirect]\n{}", indirect.keys());
        }
        let occluders = scene.occluders.iter().zip(shapes).map(occluder);
        for Part { list, start, required, rest } in
            scene.suns.iter().map(sun).chain(scene.lamps.iter().map(lamp)).chain(occluders)
        {
            rust += &format!("scene.{list}s.push({start}{});\n", rest.calls());
            toml += &format!("\n[[{list}]]\n{required}\n{}", rest.keys());
        }
        self.statements += &format!("{rust}let {name} = scene.frame(&base)?;\n");
        self.commands += &format!("veilfx scene {SCENE_FILE} -o {name}.png\n");
        self.scene_file = Some(toml);
    }
}

/// A member of one of the scene's lists.
struct Part {
    list: &'static str,
    /// The call that makes it, and the same as keys.
    start: String,
    required: String,
    rest: Settings,
}

fn fields(scene: &Scene) -> Settings {
    let plain = Scene::new(Color::BLACK);
    let combine = |scene: &Scene| Literal::choice("Combine", scene.combine);
    Settings::default()
        .unless("combine", combine(scene), combine(&plain))
        .unless("dither", scene.dither, plain.dither)
        .unless("antialias", scene.antialias, plain.antialias)
        .unless("bands", scene.bands, plain.bands)
        .unless("cell_size", scene.cell_size, plain.cell_size)
        .unless("emission_strength", scene.emission_strength, plain.emission_strength)
}

fn indirect(indirect: Indirect) -> Settings {
    let plain = Indirect::new();
    Settings::default()
        .unless("cell_size", indirect.cell_size, plain.cell_size)
        .unless("bounces", indirect.bounces, plain.bounces)
        .unless("sky", indirect.sky, plain.sky)
        .unless("margin", indirect.margin, plain.margin)
}

fn sun(sun: &Sun) -> Part {
    let (plain, direction) = (Sun::new(0.0), Literal::angle(sun.direction));
    Part {
        list: "sun",
        start: format!("Sun::new({})", direction.rust),
        required: format!("direction = {}", direction.toml),
        rest: Settings::default()
            .unless("color", sun.color, plain.color)
            .unless("strength", sun.strength, plain.strength)
            .unless("elevation", Literal::angle(sun.elevation), Literal::angle(plain.elevation))
            .unless("spread", Literal::angle(sun.spread), Literal::angle(plain.spread)),
    }
}

fn lamp(lamp: &Lamp) -> Part {
    let plain = Lamp::new([0.0; 2], 0.0);
    let [position, radius]: [Literal; 2] = [lamp.position.into(), lamp.radius.into()];
    let falloff = |lamp: &Lamp| Literal::choice("Falloff", lamp.falloff);
    Part {
        list: "lamp",
        start: format!("Lamp::new({}, {})", position.rust, radius.rust),
        required: format!("position = {}\nradius = {}", position.toml, radius.toml),
        rest: Settings::default()
            .unless("color", lamp.color, plain.color)
            .unless("strength", lamp.strength, plain.strength)
            .unless("falloff", falloff(lamp), falloff(&plain))
            .unless("source_radius", lamp.source_radius, plain.source_radius)
            .some("height", lamp.height)
            .some("cone", lamp.cone)
            .some("direction", lamp.cone.map(|_| Literal::angle(lamp.direction)))
            .unless("shadows", lamp.shadows, plain.shadows),
    }
}

fn occluder((occluder, shape): (&Occluder, &Shape)) -> Part {
    let (plain, at) = (Occluder::circle([0.0; 2], 0.0), Literal::from(occluder.position));
    let centered = |kind: &str, size: Literal| {
        let keys = format!("{kind} = {}\nposition = {}", size.toml, at.toml);
        (format!("Occluder::{kind}({}, {})", at.rust, size.rust), keys, Settings::default())
    };
    let (start, required, placed) = match shape {
        &Shape::Circle(radius) => centered("circle", radius.into()),
        &Shape::Rectangle(size) => centered("rectangle", size.into()),
        Shape::Tiles(rows) => {
            let quoted: String = rows.iter().map(|row| format!("    {row:?},\n")).collect();
            (
                format!("Occluder::tiles(Tiles::from_rows([\n{quoted}])?)"),
                format!("tiles = \"\"\"\n{}\n\"\"\"", rows.join("\n")),
                Settings::default().unless("position", occluder.position, plain.position),
            )
        }
    };
    let rest = placed
        .unless("tile_size", occluder.tile_size, plain.tile_size)
        .unless("rotation", Literal::angle(occluder.rotation), Literal::angle(plain.rotation))
        .unless("lit", occluder.lit, plain.lit)
        .some("height", occluder.height)
        .unless("color", occluder.color, plain.color);
    Part { list: "occluder", start, required, rest }
}
