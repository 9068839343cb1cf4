#include "loader.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char DEFAULT_WORDS[] = "la";
// Up to here, the floats of a patch hold every whole number.
static const double LARGEST_SEED = 1 << 24;
enum { LONGEST_NUMBER = 24 };

// The atoms as one string, which the caller frees.
static char *join(const Atom *atoms, size_t count, Log log) {
    size_t size = 1;
    for (size_t i = 0; i < count; i++) {
        size += 1 + (atoms[i].text ? strlen(atoms[i].text) : LONGEST_NUMBER);
    }
    char *text = calloc(size, 1);
    if (!text) log_line(log, SEVERITY_ERROR, "out of memory");
    for (size_t i = 0, used = 0; text && i < count; i++) {
        if (i > 0) text[used++] = ' ';
        used += atoms[i].text ? snprintf(text + used, size - used, "%s", atoms[i].text)
                              : snprintf(text + used, size - used, "%.7g", atoms[i].number);
    }
    return text;
}

static const char *engine_of(const Loader *loader) {
    if (loader->engine) return loader->engine;
    for (size_t i = 0; ovpack_engine_name(i); i++) {
        if (ovpack_pack_has_engine(loader->pack, ovpack_engine_name(i))) {
            return ovpack_engine_name(i);
        }
    }
    return ovpack_engine_name(0);
}

static OvpackPack *make_pack(const char *path, Log log) {
    OvpackPack *pack = NULL;
    // Not mapped, since copying another pack over a mapped one would crash the host.
    OvpackStatus status = ovpack_pack_read(path, &pack);
    if (status == OVPACK_OK) status = ovpack_pack_verify(pack);
    if (status == OVPACK_OK) return pack;
    if (status == OVPACK_BAD_PACK) {
        log_line(log, SEVERITY_ERROR, "%s: %s", path, ovpack_last_error());
    } else {
        succeeded(status, log);
    }
    ovpack_pack_free(pack);
    return NULL;
}

static OvpackSongLyrics *make_lyrics(const Loader *loader, Log log) {
    OvpackSongLyrics *lyrics = NULL;
    const char *words = loader->words && *loader->words ? loader->words : DEFAULT_WORDS;
    if (!succeeded(ovpack_song_lyrics_new(loader->pack, words, NULL, &lyrics), log)) return NULL;
    for (size_t i = 0; ovpack_song_lyrics_warning(lyrics, i); i++) {
        log_line(log, SEVERITY_WARNING, "%s", ovpack_song_lyrics_warning(lyrics, i));
    }
    if (ovpack_song_lyrics_count(lyrics) == 0) {
        log_line(log, SEVERITY_ERROR, "the lyrics have nothing to sing");
        ovpack_song_lyrics_free(lyrics);
        return NULL;
    }
    return lyrics;
}

static OvpackSong *make_song(const Loader *loader, Log log) {
    OvpackSongOptions *options = loader->score_options;
    OvpackSong *song = NULL;
    if (succeeded(ovpack_song_options_set_number(options, "rate", round(loader->sample_rate)),
                  log) &&
        succeeded(ovpack_song_options_set_number(options, "seed", loader->seed), log) &&
        succeeded(ovpack_song_options_set_text(options, "engine", engine_of(loader)), log) &&
        succeeded(ovpack_song_open(loader->pack, loader->score_path, options, &song), log)) {
        const char *warning;
        for (size_t i = 0; (warning = ovpack_song_warning(song, i)); i++) {
            log_line(log, SEVERITY_WARNING, "%s", warning);
        }
    }
    return song;
}

static Parts make_parts(const Loader *loader, unsigned changed, Log log) {
    Parts parts = {.changed = changed};
    if (!loader->pack) return parts;
    if (changed & PART_LYRICS) parts.lyrics = make_lyrics(loader, log);
    if (changed & PART_SINGER) {
        parts.sample_rate = lround(loader->sample_rate);
        OvpackStatus status = ovpack_singer_new(loader->pack, parts.sample_rate, engine_of(loader),
                                                loader->seed, &parts.singer, &parts.conductor);
        // The song would fail for the same reason.
        if (!succeeded(status, log)) return parts;
    }
    if ((changed & PART_SONG) && loader->score_path) parts.song = make_song(loader, log);
    return parts;
}

static Parts open_pack(Loader *loader, Message message, Log log) {
    OvpackPack *pack = make_pack(message.atoms[0].text, log);
    loader->pack = pack;
    Parts parts = make_parts(loader, PART_ALL, log);
    parts.pack = pack;
    return parts;
}

static Parts set_engine(Loader *loader, Message message, Log log) {
    const char *name = message.atoms[0].text;
    for (size_t i = 0; ovpack_engine_name(i); i++) {
        if (strcmp(name, ovpack_engine_name(i)) == 0) {
            loader->engine = ovpack_engine_name(i);
            return make_parts(loader, PART_SINGER | PART_SONG, log);
        }
    }
    log_line(log, SEVERITY_ERROR, "no engine is named \"%s\"; \"print\" lists them", name);
    return (Parts){0};
}

static Parts set_seed(Loader *loader, Message message, Log log) {
    if (!check_whole(log, "the seed", message.atoms[0].number, 0, LARGEST_SEED)) return (Parts){0};
    loader->seed = message.atoms[0].number;
    return make_parts(loader, PART_SINGER | PART_SONG, log);
}

static Parts set_lyrics(Loader *loader, Message message, Log log) {
    free(loader->words);
    loader->words = join(message.atoms, message.count, log);
    return make_parts(loader, PART_LYRICS, log);
}

// Pairs of a name and a value, but "lyrics" takes all that follows it.
static bool read_options(OvpackSongOptions *options, const Atom *atoms, size_t count, Log log) {
    for (size_t i = 0; i < count; i += 2) {
        const char *name = atoms[i].text;
        if (!name || i + 1 == count) {
            log_line(log, SEVERITY_ERROR, "each option of a score is a name and a value");
            return false;
        }
        if (!strcmp(name, "engine") || !strcmp(name, "seed") || !strcmp(name, "rate")) {
            log_line(log, SEVERITY_ERROR, "a score takes its %s from the singer", name);
            return false;
        }
        const Atom *value = &atoms[i + 1];
        if (strcmp(name, "lyrics") == 0) {
            char *words = join(value, count - i - 1, log);
            bool is_set =
                words && succeeded(ovpack_song_options_set_text(options, name, words), log);
            free(words);
            return is_set;
        }
        OvpackStatus status = value->text
                                  ? ovpack_song_options_set_text(options, name, value->text)
                                  : ovpack_song_options_set_number(options, name, value->number);
        if (!succeeded(status, log)) return false;
    }
    return true;
}

static void forget_score(Loader *loader) {
    free(loader->score_path);
    ovpack_song_options_free(loader->score_options);
    loader->score_path = NULL;
    loader->score_options = NULL;
}

static Parts set_score(Loader *loader, Message message, Log log) {
    forget_score(loader);
    loader->score_options = ovpack_song_options_new();
    if (read_options(loader->score_options, message.atoms + 1, message.count - 1, log)) {
        loader->score_path = join(message.atoms, 1, log);
    }
    return make_parts(loader, PART_SONG, log);
}

static void print_voice(const OvpackPack *pack, Log log) {
    static const char *const KEYS[] = {"name", "credit", "terms"};
    for (size_t i = 0; i < sizeof KEYS / sizeof *KEYS; i++) {
        const char *text = ovpack_pack_text(pack, KEYS[i]);
        if (*text) log_line(log, SEVERITY_INFO, "%s: %s", KEYS[i], text);
    }
    log_line(log, SEVERITY_INFO, "pitch: %.0f", ovpack_pack_pitch(pack));
    const char *name;
    for (size_t i = 0; (name = ovpack_pack_colour(pack, i)); i++) {
        if (*name) log_line(log, SEVERITY_INFO, "colour: %s", name);
    }
    for (size_t i = 0; (name = ovpack_engine_name(i)); i++) {
        if (ovpack_pack_has_engine(pack, name)) log_line(log, SEVERITY_INFO, "engine: %s", name);
    }
}

static Parts print(Loader *loader, Message message, Log log) {
    (void)message;
    if (!loader->pack) {
        log_line(log, SEVERITY_ERROR, "no voice is open");
        return (Parts){0};
    }
    print_voice(loader->pack, log);
    const char *name;
    for (size_t i = 0; (name = ovpack_control_name(i)); i++) {
        float lowest, highest, initial;
        if (ovpack_control_affects(name, engine_of(loader)) &&
            ovpack_control_range(name, &lowest, &highest, &initial) == OVPACK_OK) {
            log_line(log, SEVERITY_INFO, "%s: %g to %g, at first %g. %s", name, lowest, highest,
                     initial, ovpack_control_help(name));
        }
    }
    return (Parts){0};
}

typedef struct {
    Signature signature;
    Parts (*run)(Loader *, Message, Log);
} Method;

static const Method METHODS[] = {
    {{"open", "t", "the path of a pack"}, open_pack},
    {{"engine", "t", "a name"}, set_engine},
    {{"seed", "n", "a number"}, set_seed},
    {{"lyrics", "*", "words"}, set_lyrics},
    {{"score", "t*", "a path, and then any options"}, set_score},
    {{"print", "", "nothing"}, print},
};

static const Method *method_named(const char *name) {
    for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
        if (strcmp(name, METHODS[i].signature.name) == 0) return &METHODS[i];
    }
    return NULL;
}

bool loader_takes(const char *name) { return method_named(name) != NULL; }

Parts loader_receive(Loader *loader, Message message, Log log) {
    const Method *method = method_named(message.name);
    if (!method || !message_check(message, method->signature, log)) return (Parts){0};
    return method->run(loader, message, log);
}

Parts loader_set_sample_rate(Loader *loader, double sample_rate, Log log) {
    if (sample_rate == loader->sample_rate) return (Parts){0};
    loader->sample_rate = sample_rate;
    return make_parts(loader, PART_SINGER | PART_SONG, log);
}

Parts loader_close(Loader *loader) {
    forget_score(loader);
    free(loader->words);
    *loader = (Loader){.sample_rate = loader->sample_rate};
    return (Parts){.changed = PART_ALL};
}

void parts_free(Parts parts) {
    ovpack_song_free(parts.song);
    ovpack_song_lyrics_free(parts.lyrics);
    ovpack_conductor_free(parts.conductor);
    ovpack_singer_free(parts.singer);
    ovpack_pack_free(parts.pack);
}
