//! The few calls that differ between versions of wgpu.

pub(crate) mod v30 {
    pub const MAPPING_CAN_PANIC: bool = false;

    pub fn mapped<View, Fault: ToString>(view: Result<View, Fault>) -> Result<View, String> {
        view.map_err(|fault| fault.to_string())
    }

    pub fn submission<Index>(index: Index) -> Option<Index> {
        Some(index)
    }

    macro_rules! texture_descriptor {
        ($($fields:tt)*) => { wgpu::TextureDescriptor { $($fields)* } };
    }
    pub(crate) use texture_descriptor;
}

#[cfg(feature = "wgpu29")]
pub(crate) mod v29 {
    pub(crate) use super::v30::{submission, texture_descriptor};

    /// Asking for the mapped range of a lost device's buffer has no error to return.
    pub const MAPPING_CAN_PANIC: bool = true;

    pub fn mapped<View>(view: View) -> Result<View, String> {
        Ok(view)
    }
}

#[cfg(feature = "wgpu31")]
pub(crate) mod v31 {
    pub(crate) use std::convert::identity as submission;

    pub(crate) use super::v30::{MAPPING_CAN_PANIC, mapped};

    macro_rules! texture_descriptor {
        ($($fields:tt)*) => {
            wgpu::TextureDescriptor { texture_binding_view_dimension: None, $($fields)* }
        };
    }
    pub(crate) use texture_descriptor;
}
