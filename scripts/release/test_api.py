"""Shows that `api.py` catches each kind of break with this toolchain's rustdoc, and no addition."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from api import Json, broken_items, manifest_facts

RELEASED = """
mod inner {
    #[derive(Clone)] pub struct Lamp { pub radius: f32, secret: u8 }
    impl Lamp { pub const fn new(radius: f32) -> Option<Self> { None } }
    impl From<Lamp> for u8 { fn from(_: Lamp) -> u8 { 0 } }
    impl Iterator for Lamp { type Item = u16; fn next(&mut self) -> Option<Self::Item> { None } }
}
pub use inner::Lamp;
pub mod io { pub fn load(path: &str, fit: impl Into<u32>) {} pub const MOST: u32 = 1; }
pub struct Point { pub x: i32 }
pub enum Side { Left, Right }
#[non_exhaustive] pub enum Fault { Size { width: u32 }, Lost }
pub trait Source { fn read(&self); }
"""

BREAKS = [
    ("pub use inner::Lamp;", "pub use inner::Lamp as Light;"),
    ("pub mod io", "mod io"),
    ("pub fn load", "#[doc(hidden)] pub fn load"),
    ("pub fn load", "pub async fn load"),
    ("pub fn load", "pub unsafe fn load"),
    ("path: &str", "path: &mut str"),
    ("path: &str", "path: &'static str"),
    ("path: &str", "path: &str, more: bool"),
    ("Into<u32>", "Into<u32> + Send"),
    ("Option<Self> {", "Option<Box<Self>> {"),
    ("const fn", "fn"),
    ("MOST: u32", "MOST: u64"),
    ("pub radius: f32", "radius: f32"),
    ("pub radius: f32", "pub radius: f64"),
    ("secret: u8", "secret: std::rc::Rc<u8>"),
    ("#[derive(Clone)]", ""),
    ("for u8 { fn from(_: Lamp) -> u8", "for i8 { fn from(_: Lamp) -> i8"),
    ("Item = u16", "Item = u32"),
    ("pub x: i32", "pub x: i32, pub y: i32"),
    ("pub x: i32", "pub x: i32, y: i32"),
    ("pub struct Point", "#[non_exhaustive] pub struct Point"),
    ("Left, Right", "Left, Right, Up"),
    ("Left, Right", "Right, Left"),
    (", Lost", ""),
    ("width: u32", "width: u32, height: u32"),
    ("fn read(&self);", "fn read(&self); fn seek(&self);"),
    ("trait Source", "trait Source: Send"),
]

ADDITIONS = [
    ("inner", "moved"),
    ("path: &str", "file: &str"),
    ("pub fn load", "pub const fn new() {} pub fn load"),
    ("secret: u8", "secret: u8, pub height: f32"),
    (", Lost", ", Lost, Late"),
    ("fn read(&self);", "fn read(&self); fn seek(&self) {}"),
    ("pub use inner::Lamp;", "pub use inner::{Lamp, Lamp as L};"),
    ("pub use inner::Lamp;", "pub use inner::*;"),
]


def document(source: str) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "sample.rs").write_text(source, encoding="utf-8")
        command = "rustdoc --edition 2024 -Awarnings -Zunstable-options --output-format json"
        environment = {**os.environ, "RUSTC_BOOTSTRAP": "1"}
        subprocess.run([*command.split(), "sample.rs"], cwd=folder, env=environment, check=True)
        return json.loads(Path(folder, "doc/sample.json").read_text(encoding="utf-8"))


def manifest(features: dict[str, list[str]], wgpu: str) -> set[str]:
    dependency = {"name": "wgpu", "rename": None, "kind": None, "req": wgpu}
    package = {"name": "a", "features": features, "dependencies": [dependency], "rust_version": ""}
    return manifest_facts({"packages": [package]}, "a", ["wgpu"])


class Changes(unittest.TestCase):
    def test_breaks_are_caught_and_additions_pass(self) -> None:
        released = document(RELEASED)
        for before, after in BREAKS + ADDITIONS:
            with self.subTest(before=before, after=after):
                self.assertIn(before, RELEASED)
                broken = broken_items(released, document(RELEASED.replace(before, after)))
                self.assertEqual(bool(broken), (before, after) in BREAKS, broken)

    def test_features_and_exposed_crates_stay(self) -> None:
        released = manifest({"io": ["cpu"], "cpu": []}, "^30")
        self.assertFalse(released - manifest({"io": ["new"], "new": ["cpu"], "cpu": []}, "^30.1"))
        self.assertTrue(released - manifest({"io": [], "cpu": []}, "^30"))
        self.assertTrue(released - manifest({"cpu": []}, "^30"))
        self.assertTrue(released - manifest({"io": ["cpu"], "cpu": []}, "^31"))


if __name__ == "__main__":
    unittest.main()
