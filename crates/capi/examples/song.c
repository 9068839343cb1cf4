// Sings a score to standard output, as mono 32-bit floats at 48 kHz, and lists its mouth shapes.
//
//   cargo build --release -p ovpack-capi
//   cc crates/capi/examples/song.c -Icrates/capi/include target/release/libovpack_c.a -lm -o song
//   ./song built_voices/quake.ovpack tune.mid "row, row, row your boat" | aplay -f FLOAT_LE -r 48000

#include <stdio.h>
#include <stdlib.h>

#include "ovpack.h"

enum { RATE = 48000, BLOCK = 256 };

static void check(OvpackStatus status) {
    if (status != OVPACK_OK) {
        fprintf(stderr, "%s\n", ovpack_last_error());
        exit(status);
    }
}

int main(int argc, char **argv) {
    if (argc < 3) {
        fputs("usage: song PACK SCORE [LYRICS]\n", stderr);
        return EXIT_FAILURE;
    }
    OvpackSongOptions *options = ovpack_song_options_new();
    check(ovpack_song_options_set_number(options, "rate", RATE));
    if (argc > 3) {
        check(ovpack_song_options_set_text(options, "lyrics", argv[3]));
    }
    OvpackPack *pack;
    OvpackSong *song;
    check(ovpack_pack_open(argv[1], &pack));
    check(ovpack_song_open(pack, argv[2], options, &song));
    ovpack_song_options_free(options);
    ovpack_pack_free(pack);

    const OvpackTiming *timings;
    size_t count;
    check(ovpack_song_timings(song, &timings, &count));
    for (size_t i = 0; i < count; i++) {
        fprintf(stderr, "%.3f %s %s\n", timings[i].start, timings[i].phoneme, timings[i].mouth);
    }

    float block[BLOCK];
    while (ovpack_song_position(song) < ovpack_song_length(song)) {
        check(ovpack_song_render(song, block, BLOCK));
        fwrite(block, sizeof block, 1, stdout);
    }
    const char *warning;
    for (size_t i = 0; (warning = ovpack_song_warning(song, i)); i++) {
        fprintf(stderr, "warning: %s\n", warning);
    }
    ovpack_song_free(song);
    return EXIT_SUCCESS;
}
