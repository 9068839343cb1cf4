//! The pack reader, and a note sung from what it opens. Seed it with small packs.

#![no_main]

use ovpack_format::{Layout, PackWriter, Section};
use ovpack_runtime::{EngineKind, Event, Note, Pack, Settings, Singer};

const SECTION_COUNT_AT: usize = 12;
const SAMPLE_RATE_AT: usize = 24;
const TABLE_AT: usize = 32;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read(bytes);
    if let Some(resealed) = reseal(bytes) {
        read(&resealed);
    }
});

/// Writes the sections again with right checksums, so that damage gets past them.
fn reseal(bytes: &[u8]) -> Option<Vec<u8>> {
    let number = |at: usize| Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?));
    let mut writer = PackWriter::new(number(SAMPLE_RATE_AT)?);
    let rows = bytes.get(TABLE_AT..)?.chunks_exact(size_of::<Section>());
    for row in rows.take(number(SECTION_COUNT_AT)?.min(32) as usize) {
        let Section { tag, offset, length, .. } = bytemuck::pod_read_unaligned(row);
        writer.section(tag, [bytes.get(offset as usize..)?.get(..length as usize)?]);
    }
    let mut resealed = Vec::new();
    writer.write(&mut resealed).ok()?;
    Some(resealed)
}

fn read(bytes: &[u8]) {
    let mut aligned = vec![0_u64; bytes.len().div_ceil(8)];
    let copy = &mut bytemuck::cast_slice_mut(&mut aligned)[..bytes.len()];
    copy.copy_from_slice(bytes);
    let Ok(layout) = Layout::read(copy) else { return };
    _ = layout.verify(copy);
    let view = layout.view(copy);
    for take in view.takes.iter().take(16) {
        assert!(!view.takes_of(take.unit).is_empty());
        let length = i64::from(view.clips[take.clip as usize].sample_count);
        for first in [i64::MIN, -40, 0, length / 2, length - 40, i64::MAX] {
            view.clip(take.clip).waveform.read(first, &mut [0.0; 100]);
        }
        let clip = view.clip(take.clip);
        _ = (clip.frame(0), clip.mark(0), clip.lpc_frame(0), clip.formant_frame(0));
    }
    let Ok(pack) = Pack::from_bytes(copy) else { return };
    let engine = EngineKind::ALL[bytes.len() % EngineKind::ALL.len()];
    if let Ok((mut singer, _)) = Singer::new(&pack, &Settings::new(8_000).with_engine(engine)) {
        let mut samples = [0.0; 800];
        singer.send(0, Event::Note(Note::new(50.0))).unwrap();
        singer.render(&mut samples);
        assert!(samples.iter().all(|sample| sample.abs() < 0.9));
    }
}
