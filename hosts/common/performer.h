// The half of a singer that belongs on the audio thread. Nothing here allocates, locks or does
// I/O, unless its log does.
//
// An `offset` says when a call acts, in samples from the next to be rendered. It is negative for a
// message that had to wait, so that a note sent ahead still lands on its time.

#ifndef PERFORMER_H
#define PERFORMER_H

#include "loader.h"

enum { MOST_KEYS = 128, MOST_CONTROLS = 128 };

// A host that has not rendered for this long calls `performer_silence`, or the notes that piled up
// in the meantime would all sound at once.
#define LONGEST_PAUSE_SECONDS 0.25

typedef struct {
    float pitch;    // A MIDI note.
    float velocity; // From 0 to 127.
} Key;

typedef enum { SONG_STOPPED, SONG_PLAYING, SONG_FADING, SONG_FINISHED } SongState;

typedef struct {
    Log log;
    double units_per_second; // Of the times in messages.
    Parts parts;
    bool has_complained; // That it cannot sing, since the parts last changed.

    size_t next_syllable;
    bool is_syllable_queued; // For a note that did not fit in the singer's queue.
    uint32_t colour;
    Key held[MOST_KEYS]; // The last is sounding.
    size_t held_count;
    bool is_sustained;
    // What was set, to set it again in a new singer.
    struct {
        bool is_set;
        float value;
    } controls[MOST_CONTROLS];

    SongState song_state;
    uint64_t song_wait; // Samples until it starts.
    float song_gain;
} Performer;

void performer_init(Performer *performer, double units_per_second, Log log);

// Takes what a loader made, and gives back what that replaces, for `parts_free`.
Parts performer_swap(Performer *performer, Parts parts);

void performer_receive(Performer *performer, int64_t offset, Message message);

// A live note. Its consonants start at once.
void performer_press(Performer *performer, int64_t offset, Key key, bool is_melisma);
void performer_lift(Performer *performer, int64_t offset, float pitch);

// A note with a length, whose vowel lands after the singer's look-ahead.
void performer_note(Performer *performer, int64_t offset, Key key, double length);

// The index of a control, or -1.
int control_named(const char *name);
void performer_set(Performer *performer, int64_t offset, int control, float value);

// Cuts off the sound, and forgets every note. It keeps its place in the lyrics.
void performer_silence(Performer *performer);

void performer_render(Performer *performer, float *samples, size_t count);

// In X-SAMPA, or "_" in a rest. The text is valid for ever.
const char *performer_phoneme(const Performer *performer);

// The number that MPEG-4 gives to a phoneme's mouth shape, from 0 for silence to 14.
int mouth_shape_number(const char *phoneme);

#endif
