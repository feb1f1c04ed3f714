//! Every test of the plugin, in one binary so that Bevy is linked once.

mod clock;
mod game;
mod lighting;
mod transitions;
