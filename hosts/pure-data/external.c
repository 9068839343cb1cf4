// [ovpack~]: a singer for Pure Data.

#include <m_pd.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "performer.h"

static const double MILLISECONDS_PER_SECOND = 1000;
// Pd's clock advances by this many samples at a time, whatever the block size of a subpatch.
enum { TICK_SAMPLES = 64 };

typedef struct {
    t_object object;
    t_canvas *canvas;
    t_outlet *news_outlet;
    t_clock *news_clock;
    Loader loader;
    Performer performer;
    double rendered_until; // In Pd's logical time.
    double block_milliseconds;
    const char *phoneme; // The last to be sent out.
    int mouth_shape;
    bool is_song_done;
} External;

static t_class *external_class;

static void write_to_console(void *external, Severity severity, const char *text) {
    switch (severity) {
    case SEVERITY_ERROR: pd_error(external, "ovpack~: %s", text); break;
    case SEVERITY_WARNING: post("ovpack~: warning: %s", text); break;
    case SEVERITY_INFO: post("%s", text); break;
    }
}

static void adopt(External *x, Parts parts) { parts_free(performer_swap(&x->performer, parts)); }

// Time

static void notice_pause(External *x) {
    double pause = clock_gettimesince(x->rendered_until) - x->block_milliseconds;
    if (pause > LONGEST_PAUSE_SECONDS * MILLISECONDS_PER_SECOND) {
        performer_silence(&x->performer);
        x->rendered_until = clock_getlogicaltime();
    }
}

// How far the present logical time is into the block that comes next.
static int64_t present_offset(const External *x) {
    double samples_per_millisecond = x->loader.sample_rate / MILLISECONDS_PER_SECOND;
    double offset = clock_gettimesince(x->rendered_until) * samples_per_millisecond;
    bool is_running = offset < x->block_milliseconds * samples_per_millisecond + 1;
    return is_running ? llround(offset) : 0;
}

// Messages

// Looks beside the patch, along Pd's path, and then beside the external. A file that is in none of
// these is named beside the patch, for the error to say.
static const char *find_file(const External *x, const char *name) {
    char folder[MAXPDSTRING], path[2 * MAXPDSTRING], *base;
    int file = canvas_open(x->canvas, name, "", folder, &base, sizeof folder, 1);
    if (file < 0) {
        const char *own_folder = class_gethelpdir(external_class);
        file = open_via_path(own_folder, name, "", folder, &base, sizeof folder, 1);
    }
    if (file < 0) {
        canvas_makefilename(x->canvas, name, path, sizeof path);
    } else {
        sys_close(file);
        snprintf(path, sizeof path, "%s/%s", folder, base);
    }
    return gensym(path)->s_name;
}

static bool is_text(Atom atom, const char *text) {
    return atom.text && strcmp(atom.text, text) == 0;
}

static void find_files(const External *x, const char *name, Atom *atoms, size_t count) {
    if (strcmp(name, "open") != 0 && strcmp(name, "score") != 0) return;
    for (size_t i = 0; i < count; i += 2) {
        if (i > 0 && is_text(atoms[i - 1], "lyrics")) return;
        bool is_path = i == 0 || is_text(atoms[i - 1], "pronunciations");
        if (is_path && atoms[i].text) atoms[i].text = find_file(x, atoms[i].text);
    }
}

static Atom convert(const t_atom *atom) {
    switch (atom->a_type) {
    case A_FLOAT: return (Atom){.number = atom->a_w.w_float};
    case A_SYMBOL: return (Atom){.text = atom->a_w.w_symbol->s_name};
    case A_COMMA: return (Atom){.text = ","};
    case A_SEMI: return (Atom){.text = ";"};
    default: return (Atom){.text = "(pointer)"};
    }
}

static void receive(External *x, t_symbol *selector, int count, t_atom *arguments) {
    // Only lyrics are longer, so a note allocates nothing.
    Atom few[8];
    size_t size = count * sizeof(Atom);
    Atom *atoms = size <= sizeof few ? few : getbytes(size);
    if (!atoms) return;
    for (int i = 0; i < count; i++) atoms[i] = convert(&arguments[i]);
    Message message = {selector->s_name, atoms, count};
    notice_pause(x);
    if (loader_takes(message.name)) {
        find_files(x, message.name, atoms, count);
        adopt(x, loader_receive(&x->loader, message, x->performer.log));
    } else {
        performer_receive(&x->performer, present_offset(x), message);
    }
    if (atoms != few) freebytes(atoms, size);
}

static void receive_list(External *x, t_symbol *selector, int count, t_atom *arguments) {
    (void)selector;
    receive(x, gensym("key"), count, arguments);
}

// Called by a clock, since no message may be sent while Pd computes audio.
static void send_news(External *x) {
    const char *phoneme = performer_phoneme(&x->performer);
    int mouth_shape = mouth_shape_number(phoneme);
    t_atom atoms[2];
    if (phoneme != x->phoneme) {
        x->phoneme = phoneme;
        SETSYMBOL(&atoms[0], gensym(phoneme));
        outlet_anything(x->news_outlet, gensym("phoneme"), 1, atoms);
    }
    if (mouth_shape != x->mouth_shape) {
        x->mouth_shape = mouth_shape;
        SETFLOAT(&atoms[0], mouth_shape);
        SETSYMBOL(&atoms[1], gensym(ovpack_mouth_shape(phoneme)));
        outlet_anything(x->news_outlet, gensym("mouth"), 2, atoms);
    }
    if (x->is_song_done) {
        x->is_song_done = false;
        outlet_anything(x->news_outlet, gensym("done"), 0, NULL);
    }
}

// Audio

static t_int *perform(t_int *arguments) {
    External *x = (External *)arguments[1];
    t_sample *out = (t_sample *)arguments[2];
    size_t count = arguments[3];
    notice_pause(x);
    bool was_playing = x->performer.song_state == SONG_PLAYING;
    // Pd's samples may be doubles.
    float chunk[TICK_SAMPLES];
    for (size_t start = 0; start < count; start += TICK_SAMPLES) {
        size_t length = count - start < TICK_SAMPLES ? count - start : TICK_SAMPLES;
        performer_render(&x->performer, chunk, length);
        for (size_t i = 0; i < length; i++) out[start + i] = chunk[i];
    }
    x->rendered_until = clock_getlogicaltime();
    x->is_song_done |= was_playing && x->performer.song_state == SONG_FINISHED;
    if (x->is_song_done || performer_phoneme(&x->performer) != x->phoneme) {
        clock_delay(x->news_clock, 0);
    }
    return arguments + 4;
}

static void set_block(External *x, double samples, double sample_rate) {
    double seconds = fmax(samples / sample_rate, TICK_SAMPLES / sys_getsr());
    x->block_milliseconds = seconds * MILLISECONDS_PER_SECOND;
    adopt(x, loader_set_sample_rate(&x->loader, sample_rate, x->performer.log));
}

static void prepare_audio(External *x, t_signal **signals) {
    notice_pause(x);
    set_block(x, signals[0]->s_n, signals[0]->s_sr);
    dsp_add(perform, 3, x, signals[0]->s_vec, (t_int)signals[0]->s_n);
}

// The object

static void *create(t_symbol *name, int count, t_atom *arguments) {
    (void)name;
    External *x = (External *)pd_new(external_class);
    x->canvas = canvas_getcurrent();
    outlet_new(&x->object, &s_signal);
    x->news_outlet = outlet_new(&x->object, NULL);
    x->news_clock = clock_new(x, (t_method)send_news);
    x->rendered_until = clock_getlogicaltime();
    performer_init(&x->performer, MILLISECONDS_PER_SECOND, (Log){write_to_console, x});
    x->phoneme = performer_phoneme(&x->performer);
    set_block(x, TICK_SAMPLES, sys_getsr());
    if (count > 2) {
        pd_error(
            x, "ovpack~: the arguments are a pack and an engine; put \\ before a space in a path");
        return x;
    }
    if (count > 1) receive(x, gensym("engine"), 1, &arguments[1]);
    if (count > 0) receive(x, gensym("open"), 1, &arguments[0]);
    return x;
}

static void destroy(External *x) {
    clock_free(x->news_clock);
    adopt(x, loader_close(&x->loader));
}

__attribute__((visibility("default"))) void ovpack_tilde_setup(void) {
    external_class = class_new(gensym("ovpack~"), (t_newmethod)(t_method)create, (t_method)destroy,
                               sizeof(External), CLASS_DEFAULT, A_GIMME, A_NULL);
    class_addmethod(external_class, (t_method)prepare_audio, gensym("dsp"), A_CANT, A_NULL);
    class_addlist(external_class, receive_list);
    class_addanything(external_class, receive);
}
