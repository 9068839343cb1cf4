use ovpack_song::{EffectKind, EngineKind, Options, Song};

use crate::support::{RATE, assert_near, decibels, flat, pack, pitch};

const WORDS: &str = "mama sees a tea, mama sees me, see my team";

fn song(options: &Options) -> Song<'static> {
    Song::from_lyrics(&pack(), WORDS, options).unwrap()
}

#[test]
fn seeking_the_start_gives_the_same_samples_again_without_allocating() {
    for (index, &engine) in EngineKind::ALL.iter().enumerate() {
        let mut options = flat();
        (options.engine, options.flat, options.choir) = (engine, false, index % 2 == 1);
        options.effects = EffectKind::ALL.iter().map(|&kind| kind.into()).collect();
        let (whole, mut song) = (song(&options).render_all(), song(&options));
        song.render(&mut vec![0.0; 20_001]);
        let allocations = allocation_counter::measure(|| {
            song.seek(30_000);
            song.seek(0);
        });
        assert_eq!(allocations.count_total, 0);
        assert!(song.render_all() == whole, "{engine}");
    }
}

#[test]
fn what_follows_a_seek_has_the_level_and_pitch_that_it_would_have_had() {
    const WINDOW: usize = RATE as usize / 20;
    let mut options = flat();
    options.flat = false;
    let (whole, mut song) = (song(&options).render_all(), song(&options));
    let mut pitched = 0;
    for frame in (0..whole.len() - 4 * WINDOW).step_by(701).rev() {
        song.seek(frame as u64);
        assert_eq!(song.position(), frame as u64);
        let mut sought = [0.0; 4 * WINDOW];
        song.render(&mut sought);
        let sung = &whole[frame..][..sought.len()];
        // The pulses fall at other moments, which sways the level of a sound's very edge.
        assert_near(decibels(&sought).max(-30.0), decibels(sung).max(-30.0), 2.0);
        let loud =
            sought.chunks(WINDOW).zip(sung.chunks(WINDOW)).filter(|it| decibels(it.1) > -30.0);
        for (sought, sung) in loud.filter_map(|(sought, sung)| pitch(sought).zip(pitch(sung))) {
            assert_near(sought, sung, 0.15);
            pitched += 1;
        }
    }
    assert!(pitched > 300, "{pitched}");
}

#[test]
fn seeking_past_the_end_is_the_end() {
    let mut song = song(&flat());
    song.seek(u64::MAX);
    assert_eq!((song.position(), song.render(&mut [1.0; 8])), (song.length(), 0));
}
