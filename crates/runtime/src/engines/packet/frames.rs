//! Which packets sound, and what the samplers and the shaker read from them.

use bytemuck::Zeroable;
use ovpack_format::{ClipView, PackView, Packet, quantised::PacketDecoder, recent::Recent};

use crate::{
    Control,
    control::Controls,
    engines::{
        blend::Blend,
        interface::{Parameters, Source},
    },
};

/// The highest frequency in a packet, in hertz.
pub(super) const NYQUIST: f32 = Packet::RATE / 2.0;

/// Enough that two sources seldom fall on the same slots, and that a held vowel is mostly found.
const KEPT_PACKETS: usize = 64;

/// Reads a pack's packets, and decodes those that are stored as envelopes.
pub(super) struct PacketReader {
    decoder: PacketDecoder,
    decoded: Recent<Packet, KEPT_PACKETS>,
}

impl PacketReader {
    pub(super) fn new() -> Self {
        Self { decoder: PacketDecoder::default(), decoded: Recent::new(Packet::zeroed()) }
    }

    /// The packets that sound `ahead` seconds into the tick, where the position controls put them.
    #[inline(always)]
    pub(super) fn at(
        &mut self,
        pack: &PackView,
        parameters: &Parameters,
        ahead: f32,
    ) -> Blend<Packet> {
        let position = parameters.controls[Control::PacketPosition];
        let scan = parameters.controls[Control::PacketScan];
        let sources = parameters.sources.map(|source| {
            let [start, end] = source.bounds;
            let from_middle = source.time + source.speed * ahead - start.midpoint(end);
            let time = start + position * (end - start) + scan * from_middle;
            Source { time: time.max(start).min(end), ..source }
        });
        Blend::new(pack, &sources, |number, clip, frame| self.read(pack, number, clip, frame))
    }

    fn read(
        &mut self,
        pack: &PackView,
        number: u32,
        clip: &ClipView,
        frame: usize,
    ) -> Option<Packet> {
        let Some(envelope) = clip.quantised.envelopes.get(frame) else {
            return clip.packets.get(frame).copied();
        };
        let key = pack.clips.get(number as usize)?.first_frame as usize + frame;
        let [packet] = self.decoded.get([key], |_, packet| *packet = self.decoder.decode(envelope));
        Some(*packet)
    }
}

/// The ratio by which the packets' spectrum is moved.
#[inline(always)]
pub(super) fn centre(controls: &Controls) -> f32 {
    controls[Control::PacketCentre] * controls[Control::FormantShift]
}

/// The share of the level that is voiced, and the frequency in hertz up to which it is.
#[inline(always)]
pub(super) fn voicing(packets: &Blend<Packet>) -> (f32, f32) {
    let [share, edge] =
        packets.mean(|packet| [f32::from(packet.voiced_up_to > 0), f32::from(packet.voiced_up_to)]);
    (share.min(1.0), if share > 0.0 { edge / share } else { NYQUIST })
}
