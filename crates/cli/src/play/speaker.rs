//! Audio output.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::{Duration, Instant};
use std::{fmt, thread};

use anyhow::{Context, Result, anyhow, bail};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, Device, ErrorKind, FromSample, SampleFormat, SizedSample, Stream};
use cpal::{I24, StreamConfig, SupportedBufferSize, SupportedStreamConfig, U24};

use super::devices::choose;
use super::feed::{Feed, Source};
use crate::messages;

const NO_SPEAKER: &str = "no audio output was found; `ovpack play --list-devices` shows what there is, and `ovpack sing` writes a file";
/// About 5 ms: a keyboard feels immediate, and an ordinary system keeps up.
const BLOCK_FRAMES: u32 = 256;
/// Silence after the end, which pushes the last of the song through the device's buffers.
const DRAIN_SECONDS: f32 = 0.25;
const POLL: Duration = Duration::from_millis(10);
/// For how long an output that has gone is sought again, and how often.
const RECONNECTION: [Duration; 2] = [Duration::from_secs(5), Duration::from_millis(200)];
/// Those that a mixer takes as they are, and then the rest, the finest first.
const FORMATS: [SampleFormat; 12] = {
    use SampleFormat::*;
    [F32, I32, I16, F64, I64, U64, U32, I24, U24, U16, I8, U8]
};

pub(super) struct Speaker {
    /// What the user asked for; `None` is whichever is the system's at the time.
    wanted: Option<String>,
    device: Device,
    config: SupportedStreamConfig,
}

fn outputs() -> Result<(Vec<Device>, Vec<String>)> {
    let devices: Vec<_> = cpal::default_host().output_devices()?.collect();
    let name =
        |device: &Device| format!("{device} [{}]", device.id().as_ref().map_or("", |id| id.id()));
    let names = devices.iter().map(name).collect();
    Ok((devices, names))
}

pub(super) fn names() -> Result<Vec<String>> {
    Ok(outputs()?.1)
}

impl Speaker {
    pub(super) fn open(wanted: Option<&str>, rate: Option<u32>) -> Result<Self> {
        let device = match wanted {
            Some(wanted) => {
                let (mut devices, names) = outputs()?;
                devices.swap_remove(choose(wanted, &names, "audio output")?)
            }
            None => cpal::default_host().default_output_device().context(NO_SPEAKER)?,
        };
        let usual = device.default_output_config().context(NO_SPEAKER)?;
        let rate = rate.unwrap_or(usual.sample_rate());
        let rank = |config: &SupportedStreamConfig| {
            let format = FORMATS.iter().position(|&format| format == config.sample_format());
            (format.is_none(), config.channels().abs_diff(usual.channels()), format)
        };
        let configs =
            device.supported_output_configs()?.filter_map(|range| range.try_with_sample_rate(rate));
        let config = configs.min_by_key(rank).with_context(|| {
            format!("{device} cannot play at {rate} Hz; its usual rate is {}", usual.sample_rate())
        })?;
        Ok(Self { wanted: wanted.map(String::from), device, config })
    }

    pub(super) fn sample_rate(&self) -> u32 {
        self.config.sample_rate()
    }

    /// Plays until the source ends, and gives it back. If the output fails, as when headphones are
    /// unplugged, it goes on from there on the one that takes its place.
    pub(super) fn play<S: Source>(mut self, mut source: S) -> Result<S> {
        let [patience, pause] = RECONNECTION;
        let mut failing_since = None;
        loop {
            let ((home, returned), started) = (mpsc::channel(), Instant::now());
            let outcome = self.stream(source, home);
            source =
                returned.recv_timeout(patience).with_context(|| format!("{self} has stalled"))?;
            let error = match outcome {
                Ok(None) => return Ok(source),
                Ok(Some(error)) => anyhow!("{self} stopped: {error}"),
                Err(error) if failing_since.is_none() => return Err(error),
                Err(error) => error,
            };
            if failing_since.is_none() || started.elapsed() > patience {
                messages::warn(&error);
                failing_since = Some(Instant::now());
            }
            self = loop {
                if failing_since.is_some_and(|since| since.elapsed() > patience) {
                    return Err(error);
                }
                thread::sleep(pause);
                if let Ok(next) = Self::open(self.wanted.as_deref(), Some(self.sample_rate())) {
                    break next;
                }
            };
        }
    }

    /// Plays until the source ends, or until the error that is returned. The source goes `home`.
    fn stream<S: Source>(&self, source: S, home: Sender<S>) -> Result<Option<cpal::Error>> {
        let ended = Arc::new(AtomicBool::new(false));
        let feed = Feed {
            source: Some(source),
            home,
            device_channels: self.config.channels().into(),
            silence_owed: (DRAIN_SECONDS * self.sample_rate() as f32) as usize,
            ended: ended.clone(),
        };
        let build = match self.config.sample_format() {
            SampleFormat::F32 => Self::build::<f32, S>,
            SampleFormat::F64 => Self::build::<f64, S>,
            SampleFormat::I8 => Self::build::<i8, S>,
            SampleFormat::I16 => Self::build::<i16, S>,
            SampleFormat::I24 => Self::build::<I24, S>,
            SampleFormat::I32 => Self::build::<i32, S>,
            SampleFormat::I64 => Self::build::<i64, S>,
            SampleFormat::U8 => Self::build::<u8, S>,
            SampleFormat::U16 => Self::build::<u16, S>,
            SampleFormat::U24 => Self::build::<U24, S>,
            SampleFormat::U32 => Self::build::<u32, S>,
            SampleFormat::U64 => Self::build::<u64, S>,
            format => bail!("{self} takes only {format} samples; choose another with --device"),
        };
        let (complain, complaints) = mpsc::channel();
        let stream = build(self, feed, complain).and_then(|stream| stream.play().map(|()| stream));
        let _stream = stream.with_context(|| format!("cannot play on {self}"))?;
        while !ended.load(Ordering::Relaxed) {
            let Ok(error) = complaints.recv_timeout(POLL) else { continue };
            match error.kind() {
                ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied => {
                    messages::warn(error)
                }
                _ => return Ok(Some(error)),
            }
        }
        Ok(None)
    }

    fn build<T: SizedSample + FromSample<f32>, S: Source>(
        &self,
        mut feed: Feed<S>,
        complain: Sender<cpal::Error>,
    ) -> Result<Stream, cpal::Error> {
        self.device.build_output_stream(
            self.stream_config(),
            move |frames: &mut [T], _| feed.fill(frames),
            move |error| drop(complain.send(error)),
            None,
        )
    }

    fn stream_config(&self) -> StreamConfig {
        let buffer_size = match *self.config.buffer_size() {
            SupportedBufferSize::Range { min, max } => {
                BufferSize::Fixed(BLOCK_FRAMES.max(min).min(max))
            }
            SupportedBufferSize::Unknown => BufferSize::Default,
        };
        StreamConfig { buffer_size, ..self.config.config() }
    }
}

impl fmt::Display for Speaker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {} Hz", self.device, self.sample_rate())
    }
}
