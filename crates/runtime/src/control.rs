//! The controls, with their names, ranges and defaults.

use std::{
    fmt,
    ops::{Index, RangeInclusive},
};

use crate::EngineKind;

struct Row {
    name: &'static str,
    range: RangeInclusive<f32>,
    default: f32,
    help: &'static str,
}

macro_rules! controls {
    ($($control:ident $name:literal, $range:expr, $default:expr, $help:literal;)*) => {
        /// A number that shapes the singing, and may change while it sounds.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Control {
            $(#[doc = $help] $control,)*
        }

        impl Control {
            /// Every control.
            pub const ALL: &'static [Self] = &[$(Self::$control,)*];
        }

        const ROWS: &[Row] = &[$(Row { name: $name, range: $range, default: $default, help: $help },)*];
    };
}

controls! {
    Volume "volume", 0.0..=2.0, 1.0, "Amplitude, as a ratio";
    PitchBend "pitch_bend", -24.0..=24.0, 0.0, "Semitones added to the pitch";
    FormantShift "formant_shift", 0.5..=2.0, 1.0, "Ratio by which the formants move";
    PhonemeSpeed "phoneme_speed", 0.25..=4.0, 1.0, "Speed of the consonants, as a ratio";
    Legato "legato", 0.0..=1.0, 1.0, "1 sings one unbroken line; less parts the words";
    SungSchwa "sung_schwa", 0.0..=10.0, 0.3, "Seconds from which a schwa takes its spelled vowel";
    VibratoDepth "vibrato_depth", 0.0..=200.0, 25.0, "Cents either side of the note";
    VibratoRate "vibrato_rate", 0.5..=12.0, 5.5, "Vibrato cycles a second";
    VibratoDelay "vibrato_delay", 0.0..=2.0, 0.25, "Seconds into a note at which vibrato starts";
    VibratoWander "vibrato_wander", 0.0..=1.0, 0.3, "Share by which the depth of vibrato wanders";
    Drift "drift", 0.0..=100.0, 6.0, "Cents of slow pitch noise";
    Jitter "jitter", 0.0..=100.0, 3.0, "Cents of fast pitch noise";
    Portamento "portamento", 0.0..=4.0, 1.0, "Length of the glide between notes, as a ratio";
    Preparation "preparation", 0.0..=3.0, 1.0, "Dip before a step up, as a ratio";
    Overshoot "overshoot", 0.0..=3.0, 1.0, "Dip after a step down, as a ratio";
    NoiseLevel "noise_level", 0.0..=4.0, 1.0, "All but psola: amplitude of unvoiced sound, as a ratio";
    PacketCentre "packet_centre", 0.25..=4.0, 1.0, "packet: centre frequency, as a ratio";
    PacketBandwidth "packet_bandwidth", 1.0..=16.0, 1.0, "packet: narrows the window, widening the formants";
    PacketPosition "packet_position", 0.0..=1.0, 0.5, "packet: the place in each take on which the scan is centred";
    PacketScan "packet_scan", -2.0..=2.0, 1.0, "packet: speed through each take; 0 freezes, -1 reverses";
    PacketShift "packet_shift", -2.0..=2.0, 0.0, "packet: frequency shift, in multiples of the pitch";
    ShakerBalance "shaker_balance", 0.0..=1.0, 0.5, "packet: 0 is the pitched part, 1 the shaken, 0.5 both";
    ShakerPitchedCutoff "shaker_pitched_cutoff", 20.0..=20_000.0, 20_000.0, "packet: hertz below which sound stays pitched";
    ShakerNoiseCutoff "shaker_noise_cutoff", 0.0..=20_000.0, 20_000.0, "packet: hertz above which sound is shaken";
    ShakerRate "shaker_rate", 1.0..=2_000.0, 200.0, "packet: bandwidth of the shaker's noise, in hertz";
    FmIndex "fm_index", 0.0..=4.0, 1.0, "fm: modulation index, as a ratio";
    FmAm "fm_am", 0.0..=1.0, 0.0, "fm: 1 modulates the amplitude in place of the frequency";
    FmIxa "fm_ixa", 0.0..=1.0, 0.0, "fm: 1 uses IXA carriers in place of sines";
    FilterBandwidth "filter_bandwidth", 0.25..=4.0, 1.0, "filter: width of the filters, as a ratio";
    PulsarCycles "pulsar_cycles", 1.0..=16.0, 10.0, "pulsar: cycles of its formant in a pulsaret";
    Breath "breath", 0.0..=4.0, 1.0, "Amplitude of the breath before a phrase, if the voice has any";
}

impl Control {
    /// The control with this name. Hyphens may stand for underscores.
    pub fn named(name: &str) -> Option<Self> {
        let spelled = || name.bytes().map(|byte| if byte == b'-' { b'_' } else { byte });
        Self::ALL.iter().copied().find(|control| control.name().bytes().eq(spelled()))
    }

    /// The name that `--set` and the C interface use.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The values that it can take.
    pub fn range(self) -> RangeInclusive<f32> {
        self.row().range.clone()
    }

    /// The value that a new singer has.
    pub fn default_value(self) -> f32 {
        self.row().default
    }

    /// What it does, in a line.
    pub fn help(self) -> &'static str {
        self.row().help
    }

    /// Whether it can change the sound of this engine.
    pub fn affects(self, engine: EngineKind) -> bool {
        use Control::*;
        match self {
            NoiseLevel => engine != EngineKind::Psola,
            PacketCentre | PacketBandwidth | PacketPosition | PacketScan | PacketShift
            | ShakerBalance | ShakerPitchedCutoff | ShakerNoiseCutoff | ShakerRate => {
                engine == EngineKind::Packet
            }
            FmIndex | FmAm | FmIxa => engine == EngineKind::Fm,
            FilterBandwidth => engine == EngineKind::Filter,
            PulsarCycles => engine == EngineKind::Pulsar,
            _ => true,
        }
    }

    fn row(self) -> &'static Row {
        &ROWS[self as usize]
    }
}

impl fmt::Display for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The present value of every control, always within its range.
#[derive(Clone, Debug)]
pub(crate) struct Controls([f32; ROWS.len()]);

impl Default for Controls {
    fn default() -> Self {
        Self(std::array::from_fn(|index| ROWS[index].default))
    }
}

impl Controls {
    pub(crate) fn set(&mut self, control: Control, value: f32) {
        let (lowest, highest) = control.range().into_inner();
        self.0[control as usize] = value.max(lowest).min(highest);
    }
}

impl Index<Control> for Controls {
    type Output = f32;

    fn index(&self, control: Control) -> &f32 {
        &self.0[control as usize]
    }
}
