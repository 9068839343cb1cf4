//! The calls that the header allows on the audio thread, under a counting allocator.

#![cfg(feature = "song")]
#![allow(unsafe_code)]

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ptr;

use ovpack_c::*;

fn made<T>(make: impl FnOnce(Option<&mut MaybeUninit<T>>) -> OvpackStatus) -> T {
    let mut result = MaybeUninit::uninit();
    assert_eq!(make(Some(&mut result)), OVPACK_OK);
    // SAFETY: a call that succeeds has written its result.
    unsafe { result.assume_init() }
}

#[test]
fn singing_naming_seeking_and_failing_do_not_allocate() {
    let (path, words) = (c"../runtime/tests/data/version2.ovpack".as_ptr(), c"see me".as_ptr());
    let (mut conductor, mut block) = (MaybeUninit::uninit(), [0.0; 8_000]);
    // SAFETY: every string ends in zero, and the block has the length that is given.
    unsafe {
        let pack = made(|it| ovpack_pack_open(path, it));
        let lyrics = made(|it| ovpack_song_lyrics_new(Some(&pack), words, None, it));
        let mut song = made(|it| ovpack_song_from_lyrics(Some(&pack), words, None, it));
        let mut singer = made(|it| {
            ovpack_singer_new(Some(&pack), 8_000, ptr::null(), 0, it, Some(&mut conductor))
        });
        let mut conductor = conductor.assume_init();

        let allocations = allocation_counter::measure(|| {
            let queued =
                [0, 2].map(|it| ovpack_song_lyrics_queue(Some(&lyrics), it, Some(&mut conductor)));
            assert_eq!(queued, [OVPACK_OK, OVPACK_INVALID_ARGUMENT]);
            ovpack_conductor_note(
                Some(&mut conductor),
                OVPACK_NOW,
                OVPACK_UNTIL_RELEASE,
                48.0,
                1.0,
                0,
                0,
            );
            ovpack_singer_render(Some(&mut singer), block.as_mut_ptr(), block.len());
            let mouth = ovpack_mouth_shape(ovpack_conductor_phoneme(Some(&conductor)));
            assert_eq!(CStr::from_ptr(mouth), c"ih");
            assert!(!ovpack_pack_has_engine(Some(&pack), c"steam".as_ptr()));
            ovpack_singer_reset(Some(&mut singer));

            ovpack_song_seek(Some(&mut song), 16_000);
            ovpack_song_render(Some(&mut song), block.as_mut_ptr(), block.len());
            assert_eq!(CStr::from_ptr(ovpack_song_phoneme(Some(&song))), c"i");
        });
        assert_eq!(allocations.count_total, 0);
    }
}
