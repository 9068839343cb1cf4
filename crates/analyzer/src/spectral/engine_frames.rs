//! The frames of the engines other than PSOLA, all made from one envelope a frame.

use bytemuck::{cast_slice, pod_collect_to_vec};
use ovpack_format::FormantFrame;
use ovpack_format::quantised::{QuantisedFormants, QuantisedLpc};
use serde::{Deserialize, Serialize};

use crate::spectral::envelope;
use crate::spectral::formants;
use crate::spectral::lpc;
use crate::spectral::packets;
use crate::spectral::signal::PitchedSignal;
use crate::spectral::thinning;
use crate::storage::pod_array;
use crate::storage::record_bytes::record_bytes;

/// Which kinds of frame to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct FrameKinds {
    pub packets: bool,
    pub lpc: bool,
    pub formants: bool,
}

/// The pack's bytes for each of the signal's frames, of each wanted kind. The others are empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct EngineFrames {
    is_quantised: bool,
    #[serde(with = "pod_array")]
    pub packets: Vec<u8>,
    #[serde(with = "pod_array")]
    pub lpc: Vec<u8>,
    #[serde(with = "pod_array")]
    pub formants: Vec<u8>,
}

impl EngineFrames {
    pub(crate) fn formant_frames(&self) -> Vec<FormantFrame> {
        match self.is_quantised {
            true => cast_slice::<_, QuantisedFormants>(&self.formants)
                .iter()
                .map(|&it| it.into())
                .collect(),
            false => pod_collect_to_vec(&self.formants),
        }
    }
}

pub(crate) fn analyse(
    signal: &PitchedSignal,
    wanted: FrameKinds,
    is_quantised: bool,
) -> EngineFrames {
    let mut frames = EngineFrames { is_quantised, ..EngineFrames::default() };
    if wanted == FrameKinds::default() {
        return frames;
    }
    let envelopes: Vec<_> = envelope::analyse(signal).collect();
    if wanted.packets {
        frames.packets = match is_quantised {
            true => pod_collect_to_vec(&thinning::thin(&envelopes)),
            false => pod_collect_to_vec(&packets::analyse(&envelopes)),
        };
    }
    if wanted.lpc {
        frames.lpc = record_bytes::<_, QuantisedLpc>(&lpc::analyse(&envelopes), is_quantised);
    }
    if wanted.formants {
        frames.formants = record_bytes::<_, QuantisedFormants>(
            &formants::analyse(signal, &envelopes),
            is_quantised,
        );
    }
    frames
}
