//! Indirect light on the GPU, as the passes that trace rays read it.

use super::face::Faces;
use super::memory::Lease;
use super::source::Input;
use super::step::Step;
use crate::lighting::probes::SPOTS;

pub(super) struct Field {
    pub faces: Faces,
    pub emission: Input,
    /// Where each probe stands.
    pub stations: Lease,
    /// The light at each, as of the last round.
    pub light: Lease,
}

impl Field {
    /// Gives a step what `probe.wgsl`, `cover.wgsl` and `trace.wgsl` need.
    pub fn tracing(&self, step: Step) -> Step {
        self.faces
            .given_to(step)
            .number("SPOTS", SPOTS as u32)
            .map("emission", self.emission.clone())
    }

    /// The same, with the probes.
    pub fn given_to(&self, step: Step) -> Step {
        self.tracing(step)
            .texture("stations", self.stations.clone())
            .texture("field", self.light.clone())
    }
}
