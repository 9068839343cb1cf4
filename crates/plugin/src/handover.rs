//! Passes values to the audio thread, and takes back those they replace, to be freed elsewhere.

use rtrb::{Consumer, Producer, RingBuffer};
use triple_buffer::{Input, Output, TripleBuffer};

pub(crate) struct Sender<T: Send> {
    latest: Input<Option<T>>,
    retired: Consumer<T>,
}

/// The value that the audio thread is using.
pub(crate) struct Receiver<T: Send> {
    pub(crate) current: T,
    latest: Output<Option<T>>,
    retired: Producer<T>,
}

pub(crate) fn channel<T: Send>(current: T) -> (Sender<T>, Receiver<T>) {
    let (input, output) = TripleBuffer::default().split();
    // Each sending empties it. The value before may be taken just afterwards, and then its own.
    let (producer, consumer) = RingBuffer::new(2);
    (
        Sender { latest: input, retired: consumer },
        Receiver { current, latest: output, retired: producer },
    )
}

impl<T: Send> Sender<T> {
    /// It supersedes a value that has not been taken, so a host may stop processing at any time.
    pub(crate) fn send(&mut self, value: T) {
        self.free_retired();
        self.latest.write(Some(value));
        *self.latest.input_buffer_mut() = None;
    }

    pub(crate) fn free_retired(&mut self) {
        while self.retired.pop().is_ok() {}
    }
}

impl<T: Send> Receiver<T> {
    /// Takes the latest value, and says whether there was one. It neither waits nor frees.
    pub(crate) fn update(&mut self) -> bool {
        if self.retired.is_full() || !self.latest.update() {
            return false;
        }
        let Some(value) = self.latest.output_buffer_mut().take() else { return false };
        self.retired.push(std::mem::replace(&mut self.current, value)).is_ok()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    #[test]
    fn the_latest_value_arrives_and_the_sender_frees_the_others() {
        let values = [0, 1, 2].map(Arc::new);
        let in_use = || values.each_ref().map(|value| Arc::strong_count(value) > 1);
        let (mut sender, mut receiver) = channel(values[0].clone());
        sender.send(values[1].clone());
        sender.send(values[2].clone());
        assert_eq!([receiver.update(), receiver.update()], [true, false]);
        assert_eq!((*receiver.current, in_use()), (2, [true, false, true]));
        sender.free_retired();
        assert_eq!(in_use(), [false, false, true]);
    }
}
