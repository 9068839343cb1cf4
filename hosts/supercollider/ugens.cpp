// Ovpack, which plays a singer, and OvpackMouth, which follows its lips.

#include <algorithm>
#include <cstring>

#include "singers.hpp"

InterfaceTable *ft;

// Each control follows as its value, the length of its name, and the name's characters.
enum Input { SINGER, MIDINOTE, GATE, TRIG, VELOCITY, LENGTH, CONTROLS };

constexpr size_t LONGEST_NAME = 63;
// A pitch that never rests is followed in steps, since the singer would fall behind shorter notes.
constexpr double SHORTEST_STEP_SECONDS = 0.03;

struct ControlInput {
    uint32 input;
    int control;
    float value;
    bool is_sent;
};

struct Ovpack : Unit {
    Singer *singer;
    bool was_open, was_triggered;
    bool is_pressed;
    float pitch;   // Of the key that is pressed.
    int step_wait; // Samples until the pitch may change again.
    ControlInput controls[MOST_CONTROLS];
    size_t control_count;
};

struct OvpackMouth : Unit {
    Singer *singer;
    const char *phoneme;
    float shape;
};

static Singer *find_singer(Unit *unit) {
    float number = unit->mNumInputs > SINGER ? IN0(SINGER) : -1;
    if (!check_whole(deferred_log(unit->mWorld), "the singer", number, 0, SINGER_COUNT - 1)) {
        return nullptr;
    }
    return singer_numbered(unit->mWorld, number);
}

static void find_controls(Ovpack *unit) {
    for (uint32 input = CONTROLS; input + 1 < unit->mNumInputs;) {
        uint32 first = input + 2;
        float length = IN0(input + 1);
        if (!(length >= 0 && length <= unit->mNumInputs - first)) return;
        char name[LONGEST_NAME + 1] = {};
        for (size_t i = 0; i < std::min(size_t(length), LONGEST_NAME); i++) {
            name[i] = int(IN0(first + i));
        }
        int control = control_named(name);
        if (control < 0) {
            log_line(deferred_log(unit->mWorld), SEVERITY_ERROR, "no control is named \"%s\"",
                     name);
        } else if (unit->control_count < MOST_CONTROLS) {
            unit->controls[unit->control_count++] = {input, control, 0, false};
        }
        input = first + uint32(length);
    }
}

// By their bits, so that a NaN is refused once and not in every block.
static bool differ(float a, float b) { return std::memcmp(&a, &b, sizeof a) != 0; }

static void follow_controls(Ovpack *unit) {
    for (size_t i = 0; i < unit->control_count; i++) {
        ControlInput &control = unit->controls[i];
        float value = IN0(control.input);
        if (control.is_sent && !differ(value, control.value)) continue;
        performer_set(&unit->singer->performer, 0, control.control, value);
        control.value = value;
        control.is_sent = true;
    }
}

static float input_at(const Ovpack *unit, Input input, int sample) {
    return IN(input)[INRATE(input) == calc_FullRate ? sample : 0];
}

static void lift(Ovpack *unit, int sample) {
    if (unit->is_pressed) performer_lift(&unit->singer->performer, sample, unit->pitch);
    unit->is_pressed = false;
}

// The new key goes down before the old comes up, so that the line is unbroken.
static void press(Ovpack *unit, int sample, Key key, bool is_melisma) {
    performer_press(&unit->singer->performer, sample, key, is_melisma);
    if (key.pitch != unit->pitch) lift(unit, sample);
    unit->is_pressed = true;
    unit->pitch = key.pitch;
    unit->step_wait = sample + int(SHORTEST_STEP_SECONDS * SAMPLERATE);
}

static void follow_notes(Ovpack *unit, int sample) {
    bool is_open = input_at(unit, GATE, sample) > 0;
    bool is_triggered = input_at(unit, TRIG, sample) > 0;
    bool has_opened = is_open && !unit->was_open;
    bool has_fired = is_triggered && !unit->was_triggered;
    unit->was_open = is_open;
    unit->was_triggered = is_triggered;

    Key key = {input_at(unit, MIDINOTE, sample), input_at(unit, VELOCITY, sample)};
    float length = input_at(unit, LENGTH, sample);
    if (has_fired && length != 0) performer_note(&unit->singer->performer, sample, key, length);
    if (!is_open) {
        lift(unit, sample);
    } else if (has_opened || (has_fired && length == 0)) {
        press(unit, sample, key, false);
    } else if (sample >= unit->step_wait && differ(key.pitch, unit->pitch)) {
        press(unit, sample, key, true);
    }
}

// The singer's samples for this block, or null if there is no memory for them.
static const float *render_once(Singer &singer) {
    World *world = singer.world;
    uint32 next_block = uint32(world->mBufCounter) + 1;
    if (singer.block && singer.next_block == next_block) return singer.block;
    if (!singer.block) {
        singer.block = static_cast<float *>(RTAlloc(world, world->mBufLength * sizeof(float)));
    }
    if (singer.block) performer_render(&singer.performer, singer.block, world->mBufLength);
    singer.next_block = next_block;
    return singer.block;
}

static void Ovpack_next(Ovpack *unit, int count) {
    Singer &singer = *unit->singer;
    notice_pause(singer);
    follow_controls(unit);
    bool is_audio_rate = INRATE(MIDINOTE) == calc_FullRate || INRATE(GATE) == calc_FullRate ||
                         INRATE(TRIG) == calc_FullRate;
    for (int sample = 0; sample < (is_audio_rate ? count : 1); sample++) follow_notes(unit, sample);
    unit->step_wait = std::max(unit->step_wait - count, 0);

    bool was_playing = singer.performer.song_state == SONG_PLAYING;
    if (const float *block = render_once(singer)) {
        std::copy_n(block, count, OUT(0));
    } else {
        ClearUnitOutputs(unit, count);
    }
    if (was_playing && singer.performer.song_state == SONG_FINISHED) unit->mDone = true;
}

static void Ovpack_Ctor(Ovpack *unit) {
    bool is_well_formed = unit->mNumInputs >= CONTROLS && unit->mCalcRate == calc_FullRate;
    unit->singer = is_well_formed ? find_singer(unit) : nullptr;
    unit->was_open = unit->was_triggered = unit->is_pressed = false;
    unit->pitch = 0;
    unit->step_wait = 0;
    unit->control_count = 0;
    if (unit->singer) {
        find_controls(unit);
        SETCALC(Ovpack_next);
    } else {
        SETCALC(*ClearUnitOutputs);
    }
    ClearUnitOutputs(unit, 1);
}

static void Ovpack_Dtor(Ovpack *unit) { lift(unit, 0); }

static void OvpackMouth_next(OvpackMouth *unit, int) {
    const char *phoneme = unit->singer ? performer_phoneme(&unit->singer->performer) : nullptr;
    if (phoneme != unit->phoneme) unit->shape = mouth_shape_number(phoneme);
    unit->phoneme = phoneme;
    OUT0(0) = unit->shape;
}

static void OvpackMouth_Ctor(OvpackMouth *unit) {
    unit->singer = find_singer(unit);
    unit->phoneme = nullptr;
    unit->shape = 0;
    SETCALC(OvpackMouth_next);
    OvpackMouth_next(unit, 1);
}

PluginLoad(Ovpack) {
    ft = inTable;
    define_commands();
    DefineDtorUnit(Ovpack);
    DefineSimpleUnit(OvpackMouth);
}
