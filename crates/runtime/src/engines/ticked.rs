//! Lets an engine make a whole tick at a time, so that its samples cannot depend on block sizes.

use ovpack_format::PackView;

use super::interface::{Engine, LOWEST_PITCH, Parameters, Setup, Source};
use crate::{control::Controls, dsp::vector::vectorised};

/// An engine that glides, over one tick, from the last parameters to the next.
pub(super) trait TickEngine: Send + 'static {
    fn new(setup: Setup) -> Self;

    /// As [`Engine::reset`].
    fn reset(&mut self);

    /// Fills `out`, which is one tick long. Inline it, so that it is compiled for each processor.
    fn render_tick(&mut self, pack: &PackView, parameters: &Parameters, out: &mut [f32]);
}

/// Holds the latest parameters until the tick in hand has been played.
pub(super) struct Ticked<E> {
    engine: E,
    sources: [Source; 2],
    pitch: f32,
    controls: Controls,
    attack: bool,
    tick: Vec<f32>,
    played: usize,
}

impl<E: TickEngine> Ticked<E> {
    pub(super) fn boxed(setup: Setup) -> Box<dyn Engine> {
        Box::new(Self {
            sources: Default::default(),
            pitch: LOWEST_PITCH,
            controls: Controls::default(),
            attack: true,
            tick: vec![0.0; setup.tick_samples],
            played: setup.tick_samples,
            engine: E::new(setup),
        })
    }

    fn fill_tick(&mut self, pack: &PackView) {
        let Self { engine, sources, pitch, controls, attack, tick, played } = self;
        let parameters = Parameters { sources: *sources, pitch: *pitch, controls, attack: *attack };
        vectorised(
            #[inline(always)]
            || engine.render_tick(pack, &parameters, tick),
        );
        (*attack, *played) = (false, 0);
    }
}

impl<E: TickEngine> Engine for Ticked<E> {
    fn reset(&mut self) {
        self.engine.reset();
    }

    fn update(&mut self, _: &PackView, parameters: &Parameters) {
        (self.sources, self.pitch) = (parameters.sources, parameters.pitch);
        self.controls.clone_from(parameters.controls);
        if parameters.attack {
            (self.attack, self.played) = (true, self.tick.len());
        }
    }

    fn render(&mut self, pack: &PackView, mut out: &mut [f32]) {
        while !out.is_empty() {
            if self.played == self.tick.len() {
                self.fill_tick(pack);
            }
            let ready = &self.tick[self.played..];
            let (block, rest) = out.split_at_mut(out.len().min(ready.len()));
            block.copy_from_slice(&ready[..block.len()]);
            self.played += block.len();
            out = rest;
        }
    }
}
