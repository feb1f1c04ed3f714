//! Image, animation and scene files.
