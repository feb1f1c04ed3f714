/// A way in which a file will differ from what was asked or expected. It displays as a line for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// Browsers slow down a GIF of over 50 frames a second, so it has fewer frames.
    #[non_exhaustive]
    FramesDropped {
        /// The frames that the rate asks for.
        asked: u32,
        /// The frames that the whole GIF has.
        kept: u32,
    },
    /// Video needs an even width and height, so the last column or row is repeated.
    #[non_exhaustive]
    Padded {
        /// The video's width.
        width: u32,
        /// The video's height.
        height: u32,
    },
    /// An MP4 or a WebM is larger than 4K, which many phones and browsers cannot play.
    Oversized,
    /// A picture written so far was not opaque, and the file has it flattened onto black.
    TransparencyLost,
    /// Sound was asked for, and the format holds none.
    SoundLost,
}

impl std::fmt::Display for Notice {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::FramesDropped { asked, kept } => write!(
                f,
                "a GIF plays at most 50 frames a second, so frames are dropped: it has {kept} of \
                 {asked}, and lasts as long"
            ),
            Self::Oversized => f.write_str(
                "many phones and browsers cannot play video past 4096x2304; a size of 1920x1080 \
                 plays everywhere",
            ),
            Self::TransparencyLost => f.write_str("transparent parts were flattened onto black"),
            Self::SoundLost => {
                f.write_str("the sound is left out, since only MP4 and WebM hold it")
            }
            Self::Padded { width, height } => {
                write!(
                    f,
                    "video needs an even width and height, so it is padded to {width}x{height}"
                )
            }
        }
    }
}
