//! Decides which two takes sound, their mix, the pitch and the level.
//!
//! The next step is planned as soon as it is known, planned again whenever more
//! is learnt, and committed at the last moment. A plan depends on the present
//! position only if it would otherwise start in the past, so the sound does not
//! depend on how rendering is split into blocks.

mod articulation;
mod breath;
mod cues;
mod fixed_vec;
mod inventory;
mod passage;
mod phone;
mod planner;
mod player;
mod playhead;
mod splice;
mod timing;
mod transcript;
mod unit_selection;

use ovpack_format::{PackView, Phoneme, Syllable};

use self::{
    inventory::PairSet,
    planner::{Planner, Step, Upcoming},
    player::Player,
    transcript::Transcript,
};
use crate::{
    Control, Error, Event, conductor::Inbox, contour::Contour, control::Controls,
    dsp::random::Random, engines::Source, event_queue::EventQueue,
};

/// How long an engine is left to ring out after the last take has faded.
const TAIL_SECONDS: f64 = 0.05;
/// The fade at [`Event::Stop`]: as short as it can be without a click.
const STOP_SECONDS: f32 = 0.01;

/// What is to be heard at one instant.
pub(crate) struct Output {
    pub sources: [Source; 2],
    /// In hertz.
    pub pitch: f32,
    pub velocity: f32,
}

#[derive(Clone, Copy, Debug)]
struct Plan {
    step: Step,
    /// The sample at which it must be committed.
    due: u64,
    /// The syllable that was next when it was made.
    syllable: Option<Syllable>,
}

#[derive(Debug)]
pub(crate) struct Sequencer {
    sample_rate: f64,
    notes: EventQueue,
    planner: Planner,
    /// `None` once something has happened that could change it.
    plan: Option<Plan>,
    player: Player,
    contour: Contour,
    /// What the contour was made with.
    random: Random,
    transcript: Transcript,
    missing: PairSet,
}

impl Sequencer {
    pub(crate) fn new(pack: &PackView, sample_rate: u32, mut random: Random) -> Self {
        Self {
            sample_rate: f64::from(sample_rate),
            notes: EventQueue::new(),
            planner: Planner::new(pack),
            plan: None,
            player: Player::new(random.fork()),
            contour: Contour::new(random.clone()),
            random,
            transcript: Transcript::default(),
            missing: PairSet::new(),
        }
    }

    pub(crate) fn reset(&mut self) {
        self.notes.clear();
        self.planner.reset();
        self.plan = None;
        self.player.reset();
        self.contour = Contour::new(self.random.clone());
        self.transcript.clear();
    }

    /// Takes a note or a release.
    pub(crate) fn schedule(&mut self, time: u64, event: Event) -> Result<(), Error> {
        self.notes.insert(time, event)?;
        self.plan = None;
        Ok(())
    }

    /// Shortens the last note to start by `time`, so that it ends then.
    pub(crate) fn end_note(&mut self, time: u64) {
        match self.notes.last_note_by(time) {
            Some((start, note)) => {
                note.length = Some(note.length.unwrap_or(u64::MAX).min(time - start));
            }
            None => self.planner.end_note(self.seconds(time)),
        }
        self.plan = None;
    }

    pub(crate) fn stop(&mut self, position: u64) {
        self.notes.clear();
        self.transcript.clear();
        self.planner.stop();
        self.plan = None;
        self.player.stop(self.seconds(position), STOP_SECONDS);
    }

    pub(crate) fn control_changed(&mut self, control: Control) {
        use Control::{Breath, Legato, PhonemeSpeed, Portamento, Preparation, SungSchwa};
        if matches!(control, Breath | Legato | PhonemeSpeed | Portamento | Preparation | SungSchwa)
        {
            self.plan = None;
        }
    }

    /// Forgets a plan that was made for another syllable than the one that is now next.
    pub(crate) fn notice_lyrics(&mut self, inbox: &mut Inbox) {
        let syllable = inbox.peek_syllable();
        if self.plan.as_ref().is_some_and(|plan| plan.syllable != syllable) {
            self.plan = None;
        }
    }

    /// Commits the steps that are due, and says whether there were any.
    pub(crate) fn advance(
        &mut self,
        position: u64,
        inbox: &mut Inbox,
        pack: &PackView,
        controls: &Controls,
    ) -> bool {
        let mut committed = false;
        loop {
            let syllable = inbox.peek_syllable();
            if self.plan.as_ref().is_none_or(|plan| plan.syllable != syllable) {
                self.plan = Some(self.make_plan(position, syllable, pack, controls));
            }
            let Some(plan) = self.plan.take_if(|plan| plan.due <= position) else {
                return committed;
            };
            self.commit(position, &plan, inbox, controls);
            committed = true;
        }
    }

    /// The sample at which [`Self::advance`] next has work: at once, if there is no plan.
    pub(crate) fn next_time(&self) -> u64 {
        self.plan.as_ref().map_or(0, |plan| plan.due)
    }

    /// `None` in silence.
    pub(crate) fn output(
        &mut self,
        position: u64,
        drawn_pitch: Option<f32>,
        pack: &PackView,
        controls: &Controls,
    ) -> Option<Output> {
        let time = self.seconds(position);
        let sources = self.player.sources(time, pack);
        (time < self.player.silent_from() + TAIL_SECONDS).then(|| Output {
            sources,
            pitch: self.contour.pitch_at(time, drawn_pitch, controls),
            velocity: self.contour.velocity(),
        })
    }

    pub(crate) fn phoneme_at(&self, position: u64) -> Phoneme {
        self.transcript.phoneme_at(self.seconds(position))
    }

    pub(crate) fn clip(&self) -> Option<u32> {
        self.player.clip()
    }

    pub(crate) fn has_notes_waiting(&self) -> bool {
        self.notes.iter().any(|(_, event)| matches!(event, Event::Note(_)))
    }

    pub(crate) fn missing_units(&self) -> impl Iterator<Item = [Phoneme; 2]> {
        self.missing.iter()
    }

    fn seconds(&self, samples: u64) -> f64 {
        samples as f64 / self.sample_rate
    }

    fn make_plan(
        &mut self,
        position: u64,
        syllable: Option<Syllable>,
        pack: &PackView,
        controls: &Controls,
    ) -> Plan {
        let mut events = self.notes.iter().map(|(time, event)| match event {
            Event::Note(note) => Upcoming {
                time: self.seconds(time),
                note: Some(note),
                length: note.length.map(|samples| self.seconds(samples)),
            },
            _ => Upcoming { time: self.seconds(time), note: None, length: None },
        });
        let upcoming = [events.next(), events.next()];
        drop(events);
        let now = self.seconds(position);
        let step = self.planner.plan(now, upcoming, syllable, pack, controls);
        // Half a sample allows for the rounding of a time that was a whole sample.
        Plan { step, due: (step.start * self.sample_rate + 0.5) as u64, syllable }
    }

    fn commit(&mut self, position: u64, plan: &Plan, inbox: &mut Inbox, controls: &Controls) {
        let now = self.seconds(position);
        let Plan { step, syllable, .. } = plan;
        if step.takes_event {
            self.notes.pop();
        }
        if step.takes_syllable && syllable.is_some() {
            inbox.skip_syllable();
        }
        if let Some(target) = step.target {
            self.contour.aim(target, controls);
        }
        let passage = self.planner.commit(step);
        self.player.play(&passage.cues);
        self.transcript.extend(now, passage);
        passage.missing.iter().for_each(|&pair| self.missing.insert(pair));
    }
}
