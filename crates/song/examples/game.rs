//! A bard walks past the player, singing, and the game's loop moves his mouth.
//!
//!     cargo run -p ovpack-song --example game --features rodio/playback -- VOICE [WORDS]

use std::error::Error;
use std::io::{self, Write};
use std::time::Duration;
use std::{env, thread};

use ovpack_song::{MouthShape, Options, Pack, Song};
use rodio::source::SeekError;
use rodio::{ChannelCount, DeviceSinkBuilder, SampleRate, Source, SpatialPlayer};

const WORDS: &str = "Over the hills and far away";
const FRAME: Duration = Duration::from_millis(16);
const EARS: [[f32; 3]; 2] = [[-0.1, 0.0, 0.0], [0.1, 0.0, 0.0]];
const STREET_COLUMNS: f32 = 50.0;

/// A song as a source of sound. This is all that a game needs to copy.
struct Singing(Song<'static>);

impl Iterator for Singing {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        // A song sings ahead in blocks of its own, so a single sample is cheap.
        let mut sample = [0.0];
        (self.0.render(&mut sample) == 1).then_some(sample[0])
    }
}

impl Source for Singing {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        ChannelCount::new(self.0.channels()).unwrap_or(ChannelCount::MIN)
    }

    fn sample_rate(&self) -> SampleRate {
        SampleRate::new(self.0.sample_rate()).unwrap_or(SampleRate::MIN)
    }

    fn total_duration(&self) -> Option<Duration> {
        Some(Duration::from_secs(self.0.length()) / self.0.sample_rate())
    }

    fn try_seek(&mut self, time: Duration) -> Result<(), SeekError> {
        self.0.seek((time.as_secs_f64() * f64::from(self.0.sample_rate())) as u64);
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = env::args().skip(1);
    let pack = Pack::open(arguments.next().ok_or("usage: game VOICE [WORDS]")?)?;
    pack.prefault();
    let mut device = DeviceSinkBuilder::open_default_sink()?;
    device.log_on_drop(false);

    // At the device's own rate, so that nothing is resampled.
    let mut options = Options::default();
    options.sample_rate = Some(device.config().sample_rate().get());
    let song = Song::from_lyrics(&pack, arguments.next().as_deref().unwrap_or(WORDS), &options)?;
    let timings = song.timings();
    let seconds = timings.last().map_or(0.0, |last| last.end);

    let place = |progress: f32| [4.0 * progress - 2.0, 1.0, 0.0];
    let bard = SpatialPlayer::connect_new(device.mixer(), place(0.0), EARS[0], EARS[1]);
    bard.append(Singing(song));
    while !bard.empty() {
        let now = bard.get_pos().as_secs_f64();
        let timing = timings.get(timings.partition_point(|timing| timing.end <= now));
        let progress = (now / seconds) as f32;
        bard.set_emitter_position(place(progress));
        draw(progress, timing.map_or(MouthShape::Silence, |timing| timing.mouth))?;
        thread::sleep(FRAME);
    }
    println!();
    Ok(())
}

/// A real game would set the blend shape that has the mouth's name.
fn draw(progress: f32, mouth: MouthShape) -> io::Result<()> {
    let lips = match mouth {
        MouthShape::Silence | MouthShape::Pp | MouthShape::Ff => '_',
        MouthShape::Aa | MouthShape::E => 'O',
        MouthShape::Oh | MouthShape::Ou => 'o',
        _ => '=',
    };
    print!("\r{:column$}(^{lips}^) {mouth:3}", "", column = (progress * STREET_COLUMNS) as usize);
    io::stdout().flush()
}
