// The half of a singer that reads files and allocates. It makes the parts that a performer plays.

#ifndef LOADER_H
#define LOADER_H

#include "message.h"
#include "ovpack.h"

enum {
    PART_PACK = 1 << 0,
    PART_SINGER = 1 << 1, // With its conductor.
    PART_LYRICS = 1 << 2,
    PART_SONG = 1 << 3,
    PART_ALL = PART_PACK | PART_SINGER | PART_LYRICS | PART_SONG,
};

// A part that could not be made is null, and is silent.
typedef struct {
    unsigned changed; // The parts that replace a performer's.
    OvpackPack *pack;
    OvpackSinger *singer;
    OvpackConductor *conductor;
    OvpackSongLyrics *lyrics;
    OvpackSong *song;
    uint32_t sample_rate; // Of the singer.
} Parts;

// All zero but for the sample rate, it has no voice. Parts must reach the performer in the order
// in which they were made, and none may be left out.
typedef struct {
    double sample_rate;
    const OvpackPack *pack; // Borrowed from the latest parts.
    const char *engine;     // Null for the first that the pack has.
    uint64_t seed;
    char *words;
    char *score_path;
    OvpackSongOptions *score_options;
} Loader;

// Whether a message is for the loader. Any other is for the performer.
bool loader_takes(const char *name);

Parts loader_receive(Loader *loader, Message message, Log log);

Parts loader_set_sample_rate(Loader *loader, double sample_rate, Log log);

// Forgets all but the sample rate, and gives the parts that empty the performer.
Parts loader_close(Loader *loader);

void parts_free(Parts parts);

#endif
