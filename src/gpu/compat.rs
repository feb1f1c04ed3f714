//! The few calls that differ between versions of wgpu.

pub(crate) mod since_30 {
    pub const MAPPING_CAN_PANIC: bool = false;

    pub fn mapped<View, Fault: ToString>(view: Result<View, Fault>) -> Result<View, String> {
        view.map_err(|fault| fault.to_string())
    }

    pub fn vertex_buffer<Layout>(layout: Layout) -> Option<Layout> {
        Some(layout)
    }
}

#[cfg(feature = "wgpu29")]
pub(crate) mod only_29 {
    /// Asking for the mapped range of a lost device's buffer has no error to return.
    pub const MAPPING_CAN_PANIC: bool = true;

    pub fn mapped<View>(view: View) -> Result<View, String> {
        Ok(view)
    }

    pub fn vertex_buffer<Layout>(layout: Layout) -> Layout {
        layout
    }
}
