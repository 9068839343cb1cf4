//! Which packets sound, and what the samplers and the shaker read from them.

use ovpack_format::{PackView, Packet};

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

/// The packets that sound `ahead` seconds into the tick, where the position controls put them.
#[inline(always)]
pub(super) fn packets_at<'a>(
    pack: &PackView<'a>,
    parameters: &Parameters,
    ahead: f32,
) -> Blend<'a, Packet> {
    let position = parameters.controls[Control::PacketPosition];
    let scan = parameters.controls[Control::PacketScan];
    let sources = parameters.sources.map(|source| {
        let [start, end] = source.bounds;
        let from_middle = source.time + source.speed * ahead - start.midpoint(end);
        let time = start + position * (end - start) + scan * from_middle;
        Source { time: time.max(start).min(end), ..source }
    });
    Blend::new(pack, &sources, |clip| clip.packets)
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
