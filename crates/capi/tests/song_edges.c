// What the song example does not reach: lyrics, options, seeking and bad input.

#include <assert.h>
#include <math.h>
#include <string.h>

#include "ovpack.h"

enum { RATE = 8000 };

static float first[2 * RATE], again[2 * RATE];

static bool is(const char *text, const char *expected) {
    return text && !strcmp(text, expected);
}

static bool fails(OvpackStatus status, OvpackStatus expected, const char *message) {
    return status == expected && strstr(ovpack_last_error(), message);
}

static void test_lyrics(const OvpackPack *pack) {
    OvpackSongLyrics *lyrics = NULL;
    OvpackSinger *singer;
    OvpackConductor *conductor;
    assert(fails(ovpack_song_lyrics_new(pack, "see /mX/", NULL, &lyrics), OVPACK_BAD_SCORE, "X"));
    assert(!lyrics && !ovpack_song_lyrics_new(pack, "mama see み", NULL, &lyrics));
    assert(ovpack_song_lyrics_count(lyrics) == 4 && !ovpack_song_lyrics_word(lyrics, 4));
    assert(is(ovpack_song_lyrics_word(lyrics, 1), "mama"));
    assert(is(ovpack_song_lyrics_word(lyrics, 3), "み") && !ovpack_song_lyrics_warning(lyrics, 9));

    assert(!ovpack_singer_new(pack, RATE, NULL, 0, &singer, &conductor));
    assert(fails(ovpack_song_lyrics_queue(lyrics, 4, conductor), OVPACK_INVALID_ARGUMENT, "4"));
    const char *vowels[] = {"A", NULL, "i", "i"};
    for (size_t i = 0; i < 4; i++) {
        assert(!ovpack_song_lyrics_queue(lyrics, i, conductor));
        assert(!ovpack_conductor_note(conductor, OVPACK_NOW, OVPACK_UNTIL_RELEASE, 48, 1, 0, 0));
        assert(!ovpack_singer_render(singer, first, RATE));
        assert(!vowels[i] || is(ovpack_singer_phoneme(singer), vowels[i]));
    }
    ovpack_song_lyrics_free(lyrics);
    ovpack_singer_free(singer);
    ovpack_conductor_free(conductor);
}

static void test_bad_options(OvpackSongOptions *options) {
    const OvpackStatus bad = OVPACK_INVALID_ARGUMENT;
    assert(fails(ovpack_song_options_set_number(options, "rate", 44100.5), bad, "44100.5"));
    assert(fails(ovpack_song_options_set_number(options, "legato", 2), bad, "from 0 to 1"));
    assert(fails(ovpack_song_options_set_number(options, "transpose", NAN), bad, "NaN"));
    assert(fails(ovpack_song_options_set_number(options, "part", 0), bad, "part"));
    assert(fails(ovpack_song_options_set_number(options, "loud", 1), bad, "loud"));
    assert(fails(ovpack_song_options_set_text(options, "engine", "steam"), bad, "steam"));
    assert(fails(ovpack_song_options_set_text(options, "rate", "8000"), bad, "rate"));
    assert(fails(ovpack_song_options_add_effect(options, "ring", -1), bad, "ring"));
    assert(fails(ovpack_song_options_set_text(options, "pronunciations", "absent.txt"),
                 OVPACK_BAD_SCORE, "absent.txt"));
}

int main(int argc, char **argv) {
    assert(argc == 2);
    OvpackPack *pack;
    OvpackSong *song = NULL;
    assert(!ovpack_pack_open(argv[1], &pack));
    test_lyrics(pack);

    assert(fails(ovpack_song_open(pack, "absent.mid", NULL, &song), OVPACK_BAD_SCORE, "absent.mid"));
    assert(fails(ovpack_song_from_bytes(pack, "{", 1, "cut.json", NULL, &song), OVPACK_BAD_SCORE,
                 "cut.json"));
    assert(fails(ovpack_song_from_lyrics(pack, "", NULL, &song), OVPACK_BAD_SCORE, "no word"));
    assert(fails(ovpack_song_from_lyrics(NULL, "ma", NULL, &song), OVPACK_INVALID_ARGUMENT, "pack"));
    assert(!song && !ovpack_song_length(NULL) && ovpack_song_seek(NULL, 0));

    OvpackSongOptions *options = ovpack_song_options_new();
    test_bad_options(options);
    assert(!ovpack_song_options_set_number(options, "rate", RATE));
    assert(!ovpack_song_options_set_number(options, "fm_index", 2));
    assert(!ovpack_song_options_set_text(options, "part", "all"));
    assert(!ovpack_song_from_lyrics(pack, "mama sees me", options, &song));
    assert(ovpack_song_channels(song) == 2 && ovpack_song_sample_rate(song) == RATE);
    assert(strstr(ovpack_song_warning(song, 0), "fm_index") && !ovpack_song_warning(song, 9));

    assert(!ovpack_song_render(song, first, 2 * RATE) && ovpack_song_position(song) == RATE);
    assert(!is(ovpack_song_phoneme(song), "_") && first[2 * RATE - 1] != 0);
    assert(!ovpack_song_seek(song, 0) && !ovpack_song_render(song, again, 2 * RATE));
    assert(!memcmp(first, again, sizeof first));
    ovpack_song_free(song);

    assert(!ovpack_song_options_set_text(options, "colour", "growl"));
    assert(fails(ovpack_song_from_lyrics(pack, "ma", options, &song), OVPACK_INVALID_ARGUMENT, "growl"));
    ovpack_song_options_free(options);
    ovpack_pack_free(pack);
    return 0;
}
