use std::fmt::Display;

/// A result whose error is veilfx's [`Error`] unless another is named.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an effect could not be made or drawn. The message names the cause and the value.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter is outside its range, or is NaN or infinite.
    #[error("{name} is {value}, but must be {expected}")]
    #[non_exhaustive]
    InvalidParameter {
        /// The parameter, as the API spells it.
        name: String,
        /// The value given.
        value: String,
        /// What is allowed.
        expected: String,
    },
    /// A width or height is zero, or past [`MAX_SIDE`](crate::MAX_SIDE) or the device's limit.
    #[error("the size {width}x{height} is out of range: each side must be from 1 to {limit}")]
    #[non_exhaustive]
    InvalidSize {
        /// The width given.
        width: u32,
        /// The height given.
        height: u32,
        /// The longest side allowed.
        limit: u32,
    },
    /// Two images that must be of one size are not.
    #[error("the images differ in size: {}x{} and {}x{}", first.0, first.1, second.0, second.1)]
    #[non_exhaustive]
    SizeMismatch {
        /// The first image's width and height.
        first: (u32, u32),
        /// The second image's.
        second: (u32, u32),
    },
    /// A buffer does not hold the pixels that its width, height and stride describe.
    #[error("the buffer's length is {actual}, but its size needs {expected}")]
    #[non_exhaustive]
    BufferLength {
        /// The length needed.
        expected: usize,
        /// The length given.
        actual: usize,
    },
    /// Nothing has this name.
    #[error("there is no {kind} named \"{name}\"{}", hint(nearest))]
    #[non_exhaustive]
    UnknownName {
        /// What was looked for, such as "transition" or "parameter".
        kind: &'static str,
        /// The name given.
        name: String,
        /// The known names that come closest.
        nearest: Vec<String>,
    },
    /// A user's WGSL does not compile.
    #[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
    #[non_exhaustive]
    Shader {
        /// The line in the user's own source, from 1, where the fault has one.
        line: Option<u32>,
        /// The compiler's words.
        message: String,
    },
    /// A texture cannot serve as a source or a target.
    #[error("the texture cannot be used: {reason}")]
    #[non_exhaustive]
    UnusableTexture {
        /// What is wrong with its usage, format or shape.
        reason: String,
    },
    /// A CPU backend was given something that only a GPU can draw.
    #[error("{what} can only be drawn by the GPU backend")]
    #[non_exhaustive]
    NeedsGpu {
        /// The part of the frame that has no CPU twin.
        what: &'static str,
    },
    /// An effect must read [`Frame::BACKDROP`](crate::Frame::BACKDROP), which a draw inside a
    /// render pass cannot.
    #[error(
        "{what} must read the pixels already drawn, which a render pass cannot: \
         use Renderer::render on a texture with COPY_SRC, or a source from Renderer::freeze"
    )]
    #[non_exhaustive]
    UnreadableBackdrop {
        /// The effect.
        what: &'static str,
    },
    /// No GPU adapter was found.
    #[error(
        "no GPU adapter was found{detail}. Install a graphics driver, or a software one \
         (on Debian or Ubuntu: apt install mesa-vulkan-drivers)"
    )]
    #[non_exhaustive]
    NoAdapter {
        /// The settings that narrowed the search, if any.
        detail: String,
    },
    /// The GPU device could not be opened, was lost, or refused some work.
    #[error("the GPU failed: {reason}")]
    #[non_exhaustive]
    Device {
        /// The driver's or wgpu's words.
        reason: String,
    },
    /// A call would have to wait, which would freeze a browser's tab.
    #[error("{call} would freeze the browser: use {call}_async")]
    #[non_exhaustive]
    WouldBlock {
        /// The function, whose name with `_async` does the same job.
        call: &'static str,
    },
    /// A file could not be read or written.
    #[cfg(feature = "io")]
    #[error(transparent)]
    Io(std::sync::Arc<crate::io::Error>),
    /// There is no display to open a window on.
    #[error("there is no display: {reason}")]
    #[non_exhaustive]
    NoDisplay {
        /// The window system's words.
        reason: String,
    },
    /// The window could not be opened or drawn to.
    #[error("the window failed: {reason}")]
    #[non_exhaustive]
    Window {
        /// The window system's words.
        reason: String,
    },
}

impl Error {
    pub(crate) const SHADER_NEEDS_GPU: Self = Self::NeedsGpu { what: "a shader transition" };

    #[cold]
    pub(crate) fn invalid(name: impl Display, value: impl Display, expected: impl Display) -> Self {
        Self::InvalidParameter {
            name: name.to_string(),
            value: value.to_string(),
            expected: expected.to_string(),
        }
    }

    pub(crate) fn texture(reason: impl Display) -> Self {
        Self::UnusableTexture { reason: reason.to_string() }
    }

    /// Fails on the web, where nothing may wait.
    pub(crate) fn may_block(call: &'static str) -> Result<()> {
        match cfg!(all(target_family = "wasm", target_os = "unknown")) {
            true => Err(Self::WouldBlock { call }),
            false => Ok(()),
        }
    }

    pub(crate) fn device(reason: impl Display) -> Self {
        Self::Device { reason: reason.to_string() }
    }
}

fn hint(nearest: &[String]) -> String {
    match nearest {
        [] => String::new(),
        [only] => format!("; did you mean {only}?"),
        [others @ .., last] => format!("; did you mean {} or {last}?", others.join(", ")),
    }
}

/// Refuses NaN and infinity.
#[inline]
pub(crate) fn finite(name: impl Display, value: f32) -> Result<f32> {
    match value.is_finite() {
        true => Ok(value),
        false => Err(Error::invalid(name, value, "a finite number")),
    }
}

/// Refuses a value outside `min..=max`, and NaN.
#[inline]
pub(crate) fn within<T: PartialOrd + Display>(
    name: impl Display,
    value: T,
    min: T,
    max: T,
) -> Result<T> {
    match value >= min && value <= max {
        true => Ok(value),
        false => Err(Error::invalid(name, value, format_args!("from {min} to {max}"))),
    }
}

/// Refuses a negative number, NaN and infinity.
#[inline]
pub(crate) fn non_negative<T: Copy + Display + Into<f64>>(
    name: impl Display,
    value: T,
) -> Result<T> {
    match value.into().is_finite() && value.into() >= 0.0 {
        true => Ok(value),
        false => Err(Error::invalid(name, value, "a finite number, 0 or more")),
    }
}
