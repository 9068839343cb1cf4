//! Audio output.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, Device, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig};
use cpal::{SupportedBufferSize, SupportedStreamConfig};

use super::devices::choose;
use crate::messages;

const NO_SPEAKER: &str = "no audio output was found; `ovpack play --list-devices` shows what there is, and `ovpack sing` writes a file";
/// About 5 ms: a keyboard feels immediate, and an ordinary system keeps up.
const BLOCK_FRAMES: u32 = 256;
/// Silence after the end, which pushes the last of the song through the device's buffers.
const DRAIN_SECONDS: f32 = 0.25;
const POLL: Duration = Duration::from_millis(10);

/// What a speaker plays.
pub(super) trait Source: Send + 'static {
    /// Returns how much of the block it filled: less than all once it has ended.
    fn fill(&mut self, block: &mut [f32]) -> usize;
}

pub(super) struct Speaker {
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
        let formats = [SampleFormat::F32, SampleFormat::I32, SampleFormat::I16];
        let rank = |config: &SupportedStreamConfig| {
            let format = formats.iter().position(|&format| format == config.sample_format());
            (format.is_none(), config.channels().abs_diff(usual.channels()), format)
        };
        let configs =
            device.supported_output_configs()?.filter_map(|range| range.try_with_sample_rate(rate));
        let config = configs.min_by_key(rank).with_context(|| {
            format!("{device} cannot play at {rate} Hz; its usual rate is {}", usual.sample_rate())
        })?;
        Ok(Self { device, config })
    }

    pub(super) fn sample_rate(&self) -> u32 {
        self.config.sample_rate()
    }

    /// Plays until the source ends, and gives it back.
    pub(super) fn play<S: Source>(&self, source: S) -> Result<S> {
        match self.config.sample_format() {
            SampleFormat::F32 => self.play_as::<f32, S>(source),
            SampleFormat::I32 => self.play_as::<i32, S>(source),
            SampleFormat::I16 => self.play_as::<i16, S>(source),
            format => bail!("{self} takes only {format} samples; choose another with --device"),
        }
    }

    fn play_as<T: SizedSample + FromSample<f32>, S: Source>(&self, source: S) -> Result<S> {
        let (ended, (home, returned)) = (Arc::new(AtomicBool::new(false)), mpsc::channel());
        let mut feed = Feed {
            source: Some(source),
            home,
            channels: self.config.channels().into(),
            silence_owed: (DRAIN_SECONDS * self.sample_rate() as f32) as usize,
            ended: ended.clone(),
        };
        let (complain, complaints) = mpsc::channel();
        let stream = self.device.build_output_stream(
            self.stream_config(),
            move |frames: &mut [T], _| feed.fill(frames),
            move |error| drop(complain.send(error)),
            None,
        );
        let stream = stream.with_context(|| format!("cannot play on {self}"))?;
        stream.play().with_context(|| format!("cannot play on {self}"))?;
        while !ended.load(Ordering::Relaxed) {
            let Ok(error) = complaints.recv_timeout(POLL) else { continue };
            match error.kind() {
                ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied => {
                    messages::warn(error)
                }
                _ => bail!("{self} stopped: {error}"),
            }
        }
        drop(stream);
        Ok(returned.recv()?)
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

/// What the audio thread owns. The source goes home when the stream is dropped.
struct Feed<S> {
    source: Option<S>,
    home: Sender<S>,
    channels: usize,
    silence_owed: usize,
    ended: Arc<AtomicBool>,
}

impl<S: Source> Feed<S> {
    fn fill<T: SizedSample + FromSample<f32>>(&mut self, frames: &mut [T]) {
        for frames in frames.chunks_mut(BLOCK_FRAMES as usize * self.channels) {
            let block = &mut [0.0; BLOCK_FRAMES as usize][..frames.len() / self.channels];
            let filled = self.source.as_mut().map_or(0, |source| source.fill(block));
            for (frame, &sample) in frames.chunks_mut(self.channels).zip(&*block) {
                frame.fill(T::from_sample(sample));
            }
            self.silence_owed = self.silence_owed.saturating_sub(block.len() - filled);
        }
        self.ended.store(self.silence_owed == 0, Ordering::Relaxed);
    }
}

impl<S> Drop for Feed<S> {
    fn drop(&mut self) {
        self.source.take().map(|source| self.home.send(source));
    }
}
