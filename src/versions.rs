//! The renderer of `gpu`, built again from the same files for other versions of wgpu.

macro_rules! renderer {
    ($feature:literal, $name:ident, $wgpu:ident, $version:ident) => {
        #[doc = concat!("[`gpu`](crate::gpu) for hosts on [`", $feature, "`](crate::", $feature, "). Needs the feature of that name.")]
        ///
        /// Effects and frames are the same types for every version. Only a texture source belongs
        /// to one.
        #[cfg(feature = $feature)]
        #[path = "gpu"]
        #[expect(clippy::duplicate_mod, reason = "each copy is built on another wgpu")]
        #[allow(dead_code, reason = "the window and `Offscreen` use only the copy for wgpu 30")]
        pub mod $name {
            mod faults;
            mod job;
            mod lighting;
            mod memory;
            mod objects;
            mod pipelines;
            mod prepared;
            mod readback;
            mod recorder;
            mod renderer;
            mod resample;
            mod source;
            mod step;
            mod target;
            mod transition;
            mod tree;

            pub use prepared::Prepared;
            pub use readback::{read_texture, read_texture_async};
            pub use renderer::Renderer;
            pub use source::TextureSource;
            pub use target::Target;

            pub use crate::gpu::plain::{Alpha, Stats};
            use crate::gpu::compat::$version as version;
            use crate::$wgpu as wgpu;
        }
    };
}

renderer!("wgpu29", gpu29, wgpu29, v29);
renderer!("wgpu31", gpu31, wgpu31, v31);
