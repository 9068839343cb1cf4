use allocation_counter::measure;
use ovpack_effects::{Chain, Effect, Kind};

use crate::support::*;

/// Each kind at both ends of its range and at its default, and then all in a chain.
fn chains() -> impl Iterator<Item = Vec<Effect>> {
    let amounts = |&kind: &Kind| {
        let (lowest, highest) = kind.range().into_inner();
        [lowest, kind.default_amount(), highest]
            .map(|amount| vec![Effect::new(kind, amount).unwrap()])
    };
    Kind::ALL.iter().flat_map(amounts).chain([Kind::ALL.iter().map(|&kind| kind.into()).collect()])
}

#[test]
fn nothing_is_allocated_and_the_blocks_do_not_matter() {
    for effects in chains() {
        let [whole, pieces] = [SECOND, 37].map(|block| {
            let (mut chain, mut singer) = (Chain::new(&effects, RATE, 5), singer(50.0));
            let mut out = vec![0.0; SECOND];
            let allocations =
                measure(|| out.chunks_mut(block).for_each(|it| chain.render(&mut singer, it)));
            assert_eq!(allocations.count_total, 0);
            out
        });
        assert!(whole == pieces, "{effects:?}");
        assert!(
            (-32.0..-8.0).contains(&decibels(&whole)),
            "{} dB for {effects:?}",
            decibels(&whole)
        );
    }
}

#[test]
fn wild_input_stays_under_minus_1_dbfs_and_is_recovered_from() {
    let wild = [0.0, 1.0, -1.0, 440.0, 3e3, 1e30, f32::NAN, f32::INFINITY];
    let mut random = fastrand::Rng::with_seed(1);
    for (effects, rate) in
        chains().flat_map(|it| [0, 8_000, RATE, 192_000].map(|rate| (it.clone(), rate)))
    {
        let mut chain = Chain::new(&effects, rate, 0);
        for _ in 0..300 {
            let mut block = [0.0; 50].map(|_| random.choice(wild).unwrap());
            chain.process(&mut block, random.choice(wild).unwrap());
            assert!(block.iter().all(|sample| sample.abs() < 0.891), "{effects:?} at {rate} Hz");
        }
        let mut after = tone(300.0, 0.1, 20_000);
        chain.process(&mut after, 300.0);
        assert!(decibels(&after[10_000..]) > -60.0, "{effects:?} at {rate} Hz");
    }
}

#[test]
fn an_amount_out_of_range_is_refused_by_name() {
    let refusal = |kind, amount| Effect::new(kind, amount).unwrap_err().to_string();
    assert_eq!(refusal(Kind::Ring, 2.5), "ring takes a whole number from 1 to 16");
    assert_eq!(refusal(Kind::Battery, f32::NAN), "battery takes a number from 0 to 1");
}
