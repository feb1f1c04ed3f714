//! veilfx's embedding tests, on wgpu 29.

// The tests ask for `veilfx::gpu` and `veilfx::wgpu`, and so get this version's.
extern crate self as veilfx;
extern crate veilfx as library;

pub use library::{gpu29 as gpu, wgpu29 as wgpu, *};

macro_rules! texture_descriptor {
    ($($fields:tt)*) => { wgpu::TextureDescriptor { $($fields)* } };
}

#[path = "../../../tests/suite/embedding/mod.rs"]
mod embedding;
#[path = "../../../tests/suite/support/mod.rs"]
#[expect(dead_code, reason = "some of it serves the other tests of the suite")]
mod support;
