#include "performer.h"

#include <math.h>
#include <string.h>
#include <strings.h>

static const double HIGHEST_MIDI_VALUE = 127;
static const double LONGEST_SECONDS = 24 * 60 * 60;
static const double MOST_SYLLABLES = 1 << 24;
// As short as it can be without a click.
static const float SONG_FADE_SECONDS = 0.01f;
enum { CHUNK_FRAMES = 64, MOST_CHANNELS = 2 };

static uint64_t time_at(const Performer *performer, int64_t offset) {
    int64_t time = (int64_t)ovpack_conductor_position(performer->parts.conductor) + offset;
    return time > 0 ? (uint64_t)time : OVPACK_NOW;
}

static int64_t to_samples(const Performer *performer, double time) {
    return llround(time / performer->units_per_second * performer->parts.sample_rate);
}

// Controls

int control_named(const char *name) {
    for (int i = 0; i < MOST_CONTROLS && ovpack_control_name(i); i++) {
        if (strcmp(name, ovpack_control_name(i)) == 0) return i;
    }
    return -1;
}

void performer_set(Performer *performer, int64_t offset, int control, float value) {
    const char *name = ovpack_control_name(control);
    if (!isfinite(value)) {
        log_line(performer->log, SEVERITY_ERROR, "%s is %g; expected a number", name, value);
        return;
    }
    performer->controls[control].is_set = true;
    performer->controls[control].value = value;
    OvpackConductor *conductor = performer->parts.conductor;
    if (!conductor) return;
    succeeded(ovpack_conductor_set(conductor, time_at(performer, offset), name, value),
              performer->log);
}

// Parts

static void forget_notes(Performer *performer) {
    performer->held_count = 0;
    performer->is_syllable_queued = false;
}

// For a singer that is new, or as new.
static void start_afresh(Performer *performer) {
    forget_notes(performer);
    for (int i = 0; i < MOST_CONTROLS; i++) {
        if (performer->controls[i].is_set) {
            performer_set(performer, 0, i, performer->controls[i].value);
        }
    }
}

void performer_init(Performer *performer, double units_per_second, Log log) {
    *performer = (Performer){.log = log, .units_per_second = units_per_second};
    // The first call for a name allocates them all.
    ovpack_control_name(0);
}

Parts performer_swap(Performer *performer, Parts parts) {
    Parts *own = &performer->parts, old = {.changed = parts.changed};
    if (parts.changed & PART_PACK) {
        old.pack = own->pack;
        own->pack = parts.pack;
        performer->colour = 0;
    }
    if (parts.changed & PART_SINGER) {
        old.singer = own->singer;
        old.conductor = own->conductor;
        own->singer = parts.singer;
        own->conductor = parts.conductor;
        own->sample_rate = parts.sample_rate;
        start_afresh(performer);
    }
    if (parts.changed & PART_LYRICS) {
        old.lyrics = own->lyrics;
        own->lyrics = parts.lyrics;
        performer->next_syllable = 0;
    }
    if (parts.changed & PART_SONG) {
        old.song = own->song;
        own->song = parts.song;
        performer->song_state = SONG_STOPPED;
    }
    if (parts.changed) performer->has_complained = false;
    return old;
}

void performer_silence(Performer *performer) {
    ovpack_singer_reset(performer->parts.singer);
    start_afresh(performer);
    performer->song_state = SONG_STOPPED;
}

// Notes

static bool can_sing(Performer *performer) {
    const Parts *parts = &performer->parts;
    if (parts->singer && parts->lyrics) return true;
    if (!performer->has_complained) {
        const char *reason = !parts->pack     ? "no voice is open"
                             : !parts->singer ? "the engine could not be started"
                                              : "the lyrics could not be read";
        log_line(performer->log, SEVERITY_ERROR, "notes are silent: %s", reason);
    }
    performer->has_complained = true;
    return false;
}

static bool check_key(const Performer *performer, Key key) {
    return check_range(performer->log, "the pitch", key.pitch, 0, HIGHEST_MIDI_VALUE) &&
           check_range(performer->log, "the velocity", key.velocity, 0, HIGHEST_MIDI_VALUE);
}

static bool check_time(const Performer *performer, const char *name, double time) {
    return check_range(performer->log, name, time, 0,
                       LONGEST_SECONDS * performer->units_per_second);
}

static bool queue_syllable(Performer *performer) {
    if (performer->is_syllable_queued) return true;
    const Parts *parts = &performer->parts;
    size_t index = performer->next_syllable % ovpack_song_lyrics_count(parts->lyrics);
    OvpackStatus status = ovpack_song_lyrics_queue(parts->lyrics, index, parts->conductor);
    if (!succeeded(status, performer->log)) return false;
    performer->next_syllable = index + 1;
    performer->is_syllable_queued = true;
    return true;
}

static void sing(Performer *performer, int64_t offset, uint64_t length, Key key, bool is_melisma) {
    if (!can_sing(performer) || (!is_melisma && !queue_syllable(performer))) return;
    OvpackStatus status = ovpack_conductor_note(
        performer->parts.conductor, time_at(performer, offset), length, key.pitch,
        key.velocity / HIGHEST_MIDI_VALUE, performer->colour, is_melisma ? OVPACK_MELISMA : 0);
    if (succeeded(status, performer->log) && !is_melisma) performer->is_syllable_queued = false;
}

static void sing_ahead(Performer *performer, int64_t offset, Key key, double length,
                       bool is_melisma) {
    if (!check_key(performer, key) || !check_time(performer, "the length", length)) return;
    // A length of 0 would mean a note that never ends.
    int64_t samples = to_samples(performer, length);
    sing(performer, offset, samples > 0 ? samples : 1, key, is_melisma);
}

static int64_t look_ahead(const Performer *performer) {
    return ovpack_singer_look_ahead(performer->parts.singer);
}

void performer_note(Performer *performer, int64_t offset, Key key, double length) {
    sing_ahead(performer, offset + look_ahead(performer), key, length, false);
}

static void release_unless_held(Performer *performer, int64_t offset) {
    OvpackConductor *conductor = performer->parts.conductor;
    if (!conductor || performer->held_count > 0 || performer->is_sustained) return;
    succeeded(ovpack_conductor_release(conductor, time_at(performer, offset)), performer->log);
}

static void remove_key(Performer *performer, size_t index) {
    Key *key = &performer->held[index];
    memmove(key, key + 1, (--performer->held_count - index) * sizeof *key);
}

// Its place among the held keys, or their count.
static size_t find_key(const Performer *performer, float pitch) {
    size_t index = 0;
    while (index < performer->held_count && performer->held[index].pitch != pitch) index++;
    return index;
}

void performer_press(Performer *performer, int64_t offset, Key key, bool is_melisma) {
    if (!check_key(performer, key)) return;
    is_melisma = performer->held_count > 0 && (is_melisma || performer->is_sustained);
    size_t index = find_key(performer, key.pitch);
    if (index < performer->held_count) remove_key(performer, index);
    if (performer->held_count == MOST_KEYS) remove_key(performer, 0);
    performer->held[performer->held_count++] = key;
    sing(performer, offset, OVPACK_UNTIL_RELEASE, key, is_melisma);
}

void performer_lift(Performer *performer, int64_t offset, float pitch) {
    size_t index = find_key(performer, pitch);
    if (index == performer->held_count) return;
    remove_key(performer, index);
    // Lifting the sounding key returns to one that is still down, as in a trill.
    if (index > 0 && index == performer->held_count) {
        sing(performer, offset, OVPACK_UNTIL_RELEASE, performer->held[index - 1], true);
    }
    release_unless_held(performer, offset);
}

// Messages

static Key key_of(Message message) {
    return (Key){message.atoms[0].number, message.atoms[1].number};
}

static void on_key(Performer *performer, int64_t offset, Message message) {
    Key key = key_of(message);
    if (key.velocity == 0) {
        performer_lift(performer, offset, key.pitch);
    } else {
        performer_press(performer, offset, key, false);
    }
}

static void on_sustain(Performer *performer, int64_t offset, Message message) {
    bool was_sustained = performer->is_sustained;
    performer->is_sustained = message.atoms[0].number != 0;
    if (was_sustained) release_unless_held(performer, offset);
}

static void on_note(Performer *performer, int64_t offset, Message message) {
    bool has_delay = message.count > 3;
    if (has_delay && !check_time(performer, "the delay", message.atoms[3].number)) return;
    offset += has_delay ? to_samples(performer, message.atoms[3].number) : look_ahead(performer);
    bool is_melisma = strcmp(message.name, "melisma") == 0;
    sing_ahead(performer, offset, key_of(message), message.atoms[2].number, is_melisma);
}

static void on_syllable(Performer *performer, int64_t offset, Message message) {
    (void)offset;
    double index = message.atoms[0].number;
    if (check_whole(performer->log, "the syllable", index, 0, MOST_SYLLABLES)) {
        performer->next_syllable = index;
    }
}

static void on_colour(Performer *performer, int64_t offset, Message message) {
    (void)offset;
    if (message.count == 0) {
        performer->colour = 0;
        return;
    }
    const char *wanted = message.atoms[0].text, *name;
    for (uint32_t i = 0; (name = ovpack_pack_colour(performer->parts.pack, i)); i++) {
        if (strcasecmp(name, wanted) == 0) {
            performer->colour = i;
            return;
        }
    }
    log_line(performer->log, SEVERITY_ERROR, "no colour is named \"%s\"; \"print\" lists them",
             wanted);
}

static void on_play(Performer *performer, int64_t offset, Message message) {
    (void)message;
    if (!performer->parts.song) {
        log_line(performer->log, SEVERITY_ERROR, "there is no score to play");
        return;
    }
    ovpack_song_seek(performer->parts.song, 0);
    performer->song_state = SONG_PLAYING;
    performer->song_wait = offset > 0 ? offset : 0;
    performer->song_gain = 1;
}

static void on_stop(Performer *performer, int64_t offset, Message message) {
    (void)offset, (void)message;
    if (performer->song_state == SONG_PLAYING) performer->song_state = SONG_FADING;
    forget_notes(performer);
    OvpackConductor *conductor = performer->parts.conductor;
    if (!conductor) return;
    // Not at the offset, when it would also forget the notes that are sent after it.
    if (ovpack_conductor_stop(conductor, OVPACK_NOW) == OVPACK_OK) {
        ovpack_conductor_clear_lyrics(conductor);
    } else {
        performer_silence(performer);
    }
}

static void on_reset(Performer *performer, int64_t offset, Message message) {
    (void)offset, (void)message;
    performer_silence(performer);
    performer->next_syllable = 0;
    performer->is_sustained = false;
}

static const char NOTE_USAGE[] = "a pitch, a velocity, a length and perhaps a delay";

static const struct {
    Signature signature;
    void (*run)(Performer *, int64_t, Message);
} METHODS[] = {
    {{"key", "nn", "a pitch and a velocity"}, on_key},
    {{"sustain", "n", "1 or 0"}, on_sustain},
    {{"note", "nnn|n", NOTE_USAGE}, on_note},
    {{"melisma", "nnn|n", NOTE_USAGE}, on_note},
    {{"syllable", "n", "a number"}, on_syllable},
    {{"colour", "|t", "a name, or nothing"}, on_colour},
    {{"play", "", "nothing"}, on_play},
    {{"stop", "", "nothing"}, on_stop},
    {{"reset", "", "nothing"}, on_reset},
};

void performer_receive(Performer *performer, int64_t offset, Message message) {
    for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
        if (strcmp(message.name, METHODS[i].signature.name) != 0) continue;
        if (message_check(message, METHODS[i].signature, performer->log)) {
            METHODS[i].run(performer, offset, message);
        }
        return;
    }
    int control = control_named(message.name);
    if (control < 0) {
        log_line(performer->log, SEVERITY_ERROR, "no message or control is named \"%s\"",
                 message.name);
    } else if (message_check(message, (Signature){message.name, "n", "a number"}, performer->log)) {
        performer_set(performer, offset, control, message.atoms[0].number);
    }
}

// Sound

static bool is_song_sounding(const Performer *performer) {
    return performer->song_state == SONG_PLAYING || performer->song_state == SONG_FADING;
}

// A choir is mixed down to one channel.
static void add_song_chunk(Performer *performer, float *samples, size_t count) {
    OvpackSong *song = performer->parts.song;
    size_t channels = ovpack_song_channels(song);
    float frames[CHUNK_FRAMES * MOST_CHANNELS];
    ovpack_song_render(song, frames, count * channels);
    bool is_fading = performer->song_state == SONG_FADING;
    float step = is_fading ? 1 / (SONG_FADE_SECONDS * ovpack_song_sample_rate(song)) : 0;
    for (size_t i = 0; i < count; i++) {
        const float *frame = &frames[i * channels];
        performer->song_gain = fmaxf(performer->song_gain - step, 0);
        samples[i] += performer->song_gain * 0.5f * (frame[0] + frame[channels - 1]);
    }
    if (performer->song_gain == 0) {
        performer->song_state = SONG_STOPPED;
    } else if (ovpack_song_position(song) == ovpack_song_length(song)) {
        performer->song_state = is_fading ? SONG_STOPPED : SONG_FINISHED;
    }
}

void performer_render(Performer *performer, float *samples, size_t count) {
    if (performer->parts.singer) {
        ovpack_singer_render(performer->parts.singer, samples, count);
    } else {
        memset(samples, 0, count * sizeof *samples);
    }
    size_t start = performer->song_wait < count ? performer->song_wait : count;
    performer->song_wait -= start;
    for (; start < count && is_song_sounding(performer); start += CHUNK_FRAMES) {
        size_t left = count - start;
        add_song_chunk(performer, samples + start, left < CHUNK_FRAMES ? left : CHUNK_FRAMES);
    }
}

const char *performer_phoneme(const Performer *performer) {
    return is_song_sounding(performer) ? ovpack_song_phoneme(performer->parts.song)
                                       : ovpack_singer_phoneme(performer->parts.singer);
}

int mouth_shape_number(const char *phoneme) {
    static const char *const SHAPES[] = {"sil", "PP", "FF", "TH", "DD", "kk", "CH", "SS",
                                         "nn",  "RR", "aa", "E",  "ih", "oh", "ou"};
    const char *shape = ovpack_mouth_shape(phoneme);
    for (size_t i = 0; shape && i < sizeof SHAPES / sizeof *SHAPES; i++) {
        if (strcmp(shape, SHAPES[i]) == 0) return i;
    }
    return 0;
}
