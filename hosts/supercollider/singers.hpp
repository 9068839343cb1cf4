// The server's singers. Like its buffers they go by number, and outlive the synths that play them.

#pragma once

#include <SC_PlugIn.h>

extern "C" {
#include "performer.h"
}

constexpr int SINGER_COUNT = 256;

struct Command;

// The loader belongs to the non-real-time thread, and all else to the audio thread.
struct Singer {
    Loader loader;
    Performer performer;
    World *world;
    Command *loading;  // The last command to have gone to the loader, until it is back.
    uint32 next_block; // By the server's count, the first that has not been rendered.
    float *block;      // The last that was, for any other UGen that plays this singer.
};

extern InterfaceTable *ft;

// Null if there is no such number.
Singer *singer_numbered(World *world, double number);

// Silences a singer that no UGen has played for a while.
void notice_pause(Singer &singer);

// A log for the audio thread, whose lines are printed by the other.
Log deferred_log(World *world);

void define_commands();
