//! The frames of the engines other than PSOLA, all made from one envelope a frame.

use ovpack_format::{FormantFrame, LpcFrame, Packet};
use serde::{Deserialize, Serialize};

use crate::spectral::envelope;
use crate::spectral::formants;
use crate::spectral::lpc;
use crate::spectral::packets;
use crate::spectral::signal::PitchedSignal;
use crate::storage::pod_array;

/// Which kinds of frame to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FrameKinds {
    pub packets: bool,
    pub lpc: bool,
    pub formants: bool,
}

/// One of each wanted kind for each of the signal's frames. The other kinds are empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct EngineFrames {
    #[serde(with = "pod_array")]
    pub packets: Vec<Packet>,
    #[serde(with = "pod_array")]
    pub lpc: Vec<LpcFrame>,
    #[serde(with = "pod_array")]
    pub formants: Vec<FormantFrame>,
}

pub(crate) fn analyse(signal: &PitchedSignal, wanted: FrameKinds) -> EngineFrames {
    if wanted == FrameKinds::default() {
        return EngineFrames::default();
    }
    let envelopes: Vec<_> = envelope::analyse(signal).collect();
    EngineFrames {
        packets: if wanted.packets { packets::analyse(&envelopes) } else { Vec::new() },
        lpc: if wanted.lpc { lpc::analyse(&envelopes) } else { Vec::new() },
        formants: if wanted.formants { formants::analyse(signal, &envelopes) } else { Vec::new() },
    }
}
