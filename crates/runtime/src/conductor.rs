//! The wait-free queues from a conductor to its singer.

use std::sync::{
    Arc,
    atomic::{AtomicU64, AtomicUsize, Ordering},
};

use ovpack_format::{Phoneme, Syllable};
use rtrb::{Consumer, Producer, RingBuffer};

use crate::{Error, Event, event_queue};

/// Sends lyrics and events to one [`Singer`](crate::Singer), from any thread.
#[derive(Debug)]
pub struct Conductor {
    events: Producer<(u64, Event)>,
    lyrics: Producer<(u64, Syllable)>,
    shared: Arc<Shared>,
}

/// The singer's end of the queues.
#[derive(Debug)]
pub(crate) struct Inbox {
    events: Consumer<(u64, Event)>,
    lyrics: Consumer<(u64, Syllable)>,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    position: AtomicU64,
    /// The index of the one that is being sung.
    phoneme: AtomicUsize,
    /// Counts clearings. A syllable that carries an earlier count has been cleared.
    generation: AtomicU64,
}

pub(crate) fn connect() -> (Conductor, Inbox) {
    let events = RingBuffer::new(Conductor::CAPACITY);
    let lyrics = RingBuffer::new(Conductor::CAPACITY);
    let shared = Arc::<Shared>::default();
    (
        Conductor { events: events.0, lyrics: lyrics.0, shared: shared.clone() },
        Inbox { events: events.1, lyrics: lyrics.1, shared },
    )
}

impl Conductor {
    /// At least this many syllables, and as many events, can be waiting.
    pub const CAPACITY: usize = event_queue::CAPACITY;

    /// Has `event` happen at sample `time`, counted from the first that the singer
    /// rendered, or at [`NOW`](crate::NOW). Events may be sent in any order.
    pub fn send(&mut self, time: u64, event: Event) -> Result<(), Error> {
        self.events.push((time, event.checked()?)).map_err(|_| Error::QueueFull)
    }

    /// Adds one syllable to the lyrics. Each note takes the next; when none is left,
    /// notes repeat the last vowel.
    pub fn queue_syllable(&mut self, syllable: Syllable) -> Result<(), Error> {
        let generation = self.shared.generation.load(Ordering::Relaxed);
        self.lyrics.push((generation, syllable)).map_err(|_| Error::QueueFull)
    }

    /// Adds X-SAMPA to the lyrics, with spaces between words and dots or hyphens
    /// between the syllables of a word: `"h@.loU w@`ld"`. Adds all or nothing.
    pub fn queue_phonemes(&mut self, x_sampa: &str) -> Result<(), Error> {
        let syllables = || Syllable::parse_each(x_sampa).map(|(_, syllable)| syllable);
        let count = syllables().try_fold(0, |count, syllable| syllable.map(|_| count + 1))?;
        if count > self.lyrics.slots() {
            return Err(Error::QueueFull);
        }
        syllables().flatten().try_for_each(|syllable| self.queue_syllable(syllable))
    }

    /// Forgets the syllables that have not been started. Their room in the queue
    /// is free again once the singer has rendered.
    pub fn clear_lyrics(&mut self) {
        self.shared.generation.fetch_add(1, Ordering::Relaxed);
    }

    /// How many samples the singer has rendered.
    pub fn position(&self) -> u64 {
        self.shared.position.load(Ordering::Relaxed)
    }

    /// As [`Singer::phoneme`](crate::Singer::phoneme), when the singer last rendered.
    pub fn phoneme(&self) -> Phoneme {
        let index = self.shared.phoneme.load(Ordering::Relaxed);
        Phoneme::all().nth(index).unwrap_or(Phoneme::SILENCE)
    }
}

impl Inbox {
    pub(crate) fn publish(&self, position: u64, phoneme: Phoneme) {
        self.shared.position.store(position, Ordering::Relaxed);
        self.shared.phoneme.store(phoneme.index(), Ordering::Relaxed);
    }

    pub(crate) fn clear(&mut self) {
        discard_waiting(&mut self.events);
        discard_waiting(&mut self.lyrics);
    }

    pub(crate) fn peek_event(&self) -> Option<(u64, Event)> {
        self.events.peek().ok().copied()
    }

    pub(crate) fn skip_event(&mut self) {
        let _ = self.events.pop();
    }

    pub(crate) fn peek_syllable(&mut self) -> Option<Syllable> {
        loop {
            let (generation, syllable) = *self.lyrics.peek().ok()?;
            if generation >= self.shared.generation.load(Ordering::Relaxed) {
                return Some(syllable);
            }
            self.skip_syllable();
        }
    }

    pub(crate) fn skip_syllable(&mut self) {
        let _ = self.lyrics.pop();
    }
}

fn discard_waiting<T>(queue: &mut Consumer<T>) {
    if let Ok(waiting) = queue.read_chunk(queue.slots()) {
        waiting.commit_all();
    }
}
