//! The scene file, version 1.

mod parts;
mod text;
mod value;

use std::path::{Path, PathBuf};

use self::text::Text;
use self::value::{TOP_KEYS, Table, Value};
use super::{Error, Fit, ImageFile, Result, parse_color};
use crate::size::Size;
use crate::{Color, Combine, Frame, Scene};

/// A [`Scene`] and the picture that it lights, from a TOML file.
///
/// The keys are the fields of [`Scene`] and of its lamps, suns, occluders, camera and sight,
/// with angles in degrees and paths relative to the file. `docs/cli.md` lists them. The file may
/// be in any encoding that an editor saves, and have up to 32 MiB.
///
/// ```
/// use veilfx::io::{Fit, SceneFile};
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("room.toml");
/// std::fs::write(&path, r#"
///     version = 1
///     base = "tan"
///     size = [160, 90]
///     ambient = "cave"
///
///     [[lamp]]
///     position = [40, 45]
///     radius = 100
/// "#)?;
///
/// let file = SceneFile::open(&path)?;
/// let (width, height) = (file.width(), file.height());
/// let (scene, base) = file.fit(width, height, Fit::Cover)?;
/// let frame = scene.frame(base)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct SceneFile {
    path: PathBuf,
    scene: Scene,
    size: (u32, u32),
    base: Layer,
    normal_map: Option<Picture>,
    emission: Option<Layer>,
    surface_map: Option<Picture>,
}

#[derive(Debug)]
enum Layer {
    Color(Color),
    Picture(Picture),
}

/// An image still to be fitted, and the line that names it.
#[derive(Debug)]
struct Picture {
    file: ImageFile,
    line: u32,
}

impl SceneFile {
    /// Reads and checks a scene file.
    ///
    /// # Errors
    /// It cannot be read or is too large; or [`Error::Scene`], with the line and the cause.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let text = Text::read(path.as_ref())?;
        let entries = value::parse(&text)?;
        let root = Table::root(&text, &entries);
        // A newer file should be told so, and not that its new keys are unknown.
        if let Some(version) = root.get("version").filter(|version| version.whole().ok() != Some(1))
        {
            return Err(version.refuse("the number 1: this release reads no other version"));
        }
        if root.allow(TOP_KEYS)?.get("version").is_none() {
            return Err(root.error("a scene file must start with `version = 1`"));
        }

        let base = layer(root.require("base")?)?;
        let emission = root.get("emission").map(layer).transpose()?;
        let surface_map = root.get("surface_map").map(Picture::open).transpose()?;
        let normal_map = root.get("normal_map").map(Picture::open).transpose()?;
        let pictures = [
            base.picture(),
            normal_map.as_ref(),
            emission.as_ref().and_then(Layer::picture),
            surface_map.as_ref(),
        ];
        let size = match (root.get("size"), pictures.into_iter().flatten().next()) {
            (Some(size), _) => {
                let [width, height] = size.pair("[width, height]", Value::whole)?;
                Size::new(width, height).map_err(|error| size.error(error))?.pair()
            }
            (_, Some(Picture { file, .. })) => (file.width(), file.height()),
            _ => (640, 480),
        };
        Ok(Self {
            path: text.path.clone(),
            scene: scene(root)?,
            size,
            base,
            normal_map,
            emission,
            surface_map,
        })
    }

    /// The width that the file gives; or else that of its base or its first map; or else 640.
    pub fn width(&self) -> u32 {
        self.size.0
    }

    /// The height that the file gives; or else that of its base or its first map; or else 480.
    pub fn height(&self) -> u32 {
        self.size.1
    }

    /// The scene and its base, with the base and the maps fitted to a size. Lamps and
    /// occluders stay where the file puts them.
    ///
    /// # Errors
    /// The size is out of range, or an image is damaged.
    pub fn fit(self, width: u32, height: u32, fit: Fit) -> Result<(Scene, Frame)> {
        let size = Size::new(width, height)?;
        let Self { path, mut scene, base, normal_map, emission, surface_map, .. } = self;
        let at_line = |line| {
            let path = path.clone();
            move |error: Error| Error::Scene { path, line: Some(line), message: error.to_string() }
        };
        let fitted = |file: ImageFile, line| {
            file.fit(width, height, fit).map(Frame::from).map_err(at_line(line))
        };
        let frame = |layer| match layer {
            Layer::Color(color) => Ok(color.into()),
            Layer::Picture(Picture { file, line }) => fitted(file, line),
        };
        let normals =
            |Picture { file, line }| fitted(file.without_profile().bars(Color::TRANSPARENT), line);
        let data = |Picture { file, line }| {
            let (width, height) = (file.width(), file.height());
            let whole =
                file.without_profile().fit(width, height, Fit::Stretch).map_err(at_line(line))?;
            Ok::<_, Error>(fit.unfiltered(&whole, size).into())
        };
        scene.normal_map = normal_map.map(normals).transpose()?;
        scene.emission = emission.map(frame).transpose()?;
        scene.surface_map = surface_map.map(data).transpose()?;
        Ok((scene, frame(base)?))
    }
}

impl Layer {
    fn picture(&self) -> Option<&Picture> {
        match self {
            Self::Picture(picture) => Some(picture),
            Self::Color(_) => None,
        }
    }
}

impl Picture {
    fn open(value: Value) -> Result<Self> {
        let file = ImageFile::open(value.path()?).map_err(|error| value.error(error))?;
        Ok(Self { file, line: value.line() })
    }
}

fn layer(value: Value) -> Result<Layer> {
    let (written, is_file) = (value.string()?, value.path()?.is_file());
    match parse_color(written) {
        Ok(color) if !is_file => Ok(Layer::Color(color)),
        Err(_) if !is_file && !written.contains(['.', '/', '\\']) => {
            Err(value.refuse("a colour, or an image file that exists"))
        }
        _ => Picture::open(value).map(Layer::Picture),
    }
}

fn ambient(value: Value) -> Result<Color> {
    let presets = [
        ("cave", Scene::CAVE),
        ("night", Scene::NIGHT),
        ("dusk", Scene::DUSK),
        ("day", Scene::DAY),
    ];
    let color = value.choice("preset", presets).or_else(|_| value.color());
    color.map_err(|_| {
        value.refuse("a CSS colour in quotes, or \"cave\", \"night\", \"dusk\" or \"day\"")
    })
}

fn scene(root: Table) -> Result<Scene> {
    let mut scene = Scene::default();
    root.set("ambient", &mut scene.ambient, ambient)?;
    let combines = [("add", Combine::Add), ("max", Combine::Max)];
    root.set("combine", &mut scene.combine, |value| value.choice("way to combine", combines))?;
    root.set("dither", &mut scene.dither, Value::switch)?;
    root.set("bands", &mut scene.bands, Value::whole)?;
    root.set("cell_size", &mut scene.cell_size, Value::whole)?;
    root.set("green_down", &mut scene.green_down, Value::switch)?;
    root.set("antialias", &mut scene.antialias, Value::switch)?;
    root.set("emission_strength", &mut scene.emission_strength, Value::number)?;
    root.set("lean", &mut scene.lean, Value::number)?;
    check(&scene, root)?;
    if let Some(camera) = root.get("camera") {
        let camera = camera.table()?.allow(&["offset", "zoom", "rotation"])?;
        camera.set("offset", &mut scene.camera.offset, Value::point)?;
        camera.set("zoom", &mut scene.camera.zoom, Value::number)?;
        camera.set("rotation", &mut scene.camera.rotation, Value::angle)?;
        check(&scene, camera)?;
    }
    if let Some(table) = root.get("indirect").map(Value::table).transpose()? {
        scene.indirect = Some(parts::indirect(table)?);
        check(&scene, table)?;
    }

    // Each part is checked in a scene of its own, so that a fault is known to be its table's.
    let (empty, mut names) = (scene.clone(), parts::Names::default());
    for table in root.tables("occluder")? {
        let mut alone =
            Scene { occluders: vec![parts::occluder(table, &mut names)?], ..empty.clone() };
        check(&alone, table)?;
        scene.occluders.append(&mut alone.occluders);
    }
    for table in root.tables("lamp")? {
        let mut alone = Scene { lamps: vec![parts::lamp(table, &mut names)?], ..empty.clone() };
        check(&alone, table)?;
        scene.lamps.append(&mut alone.lamps);
    }
    for table in root.tables("sun")? {
        let mut alone = Scene { suns: vec![parts::sun(table, &names)?], ..empty.clone() };
        check(&alone, table)?;
        scene.suns.append(&mut alone.suns);
    }
    if let Some(table) = root.get("sight").map(Value::table).transpose()? {
        scene.sight = Some(parts::sight(table, &names)?);
        check(&Scene { sight: scene.sight.clone(), ..empty }, table)?;
    }
    Ok(scene)
}

/// Runs the library's own checks, and puts a fault at the key of that name in `table`.
fn check(scene: &Scene, table: Table) -> Result<()> {
    scene.check().map_err(|error| {
        if let crate::Error::InvalidParameter { name, expected, .. } = &error
            && let Some(value) = name.rsplit(['.', ' ']).next().and_then(|key| table.get(key))
        {
            return value.refuse(expected);
        }
        table.error(error)
    })
}
