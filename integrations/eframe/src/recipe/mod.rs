//! How to draw what is on the stage without the playground: as a program, and as commands.

mod literal;
mod scene;

use veilfx::Image;

pub use self::literal::{Literal, Settings};

/// Every picture has one name, which is a variable in Rust and the stem of a file for the commands.
pub const RESULT: &str = "frame";

/// The part of a recipe that makes [`RESULT`] from pictures that it has already.
pub struct Step {
    pub rust: String,
    /// What follows `veilfx`, but for the output.
    pub command: String,
}

pub struct Recipe {
    size: (u32, u32),
    statements: String,
    commands: String,
    pub scene_file: Option<String>,
    /// What the code reads, by file name.
    pub files: Vec<(String, Image)>,
}

pub const SCENE_FILE: &str = "scene.toml";

impl Recipe {
    pub fn new(size: (u32, u32)) -> Self {
        let (statements, commands) = Default::default();
        Self { size, statements, commands, scene_file: None, files: Vec::new() }
    }

    pub fn load(&mut self, name: &str, picture: &Image) {
        self.statements += &format!("let {name} = io::load(\"{name}.png\")?;\n");
        self.files.push((format!("{name}.png"), picture.clone()));
    }

    pub fn finish(&mut self, Step { rust, command }: Step) {
        self.statements += &format!("\n{rust}\n");
        self.commands += &format!("veilfx {command} --background black -o {RESULT}.png\n");
    }

    pub fn rust(&self) -> String {
        let (width, height) = self.size;
        let body = format!(
            "{}\nlet mut picture = Image::new({width}, {height}, Color::BLACK)?;\n\
             Offscreen::new(Backend::Gpu)?.render(&{RESULT}.over(Color::BLACK), &mut picture)?;\n\
             io::save(&picture, \"{RESULT}.png\")?;\nOk(())",
            self.statements
        );
        let lines = body.lines().map(|line| format!("    {line}").trim_end().to_owned() + "\n");
        format!(
            "use veilfx::*;\n\nfn main() -> Result<(), Box<dyn std::error::Error>> {{\n{}}}\n",
            lines.collect::<String>()
        )
    }

    /// A flag to a line, so that it can be read in a narrow panel.
    pub fn commands(&self) -> String {
        self.commands.replace(" --", " \\\n  --")
    }
}
