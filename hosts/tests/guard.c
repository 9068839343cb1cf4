// Linked into the plug-in with --wrap, it complains of each use of the heap on a thread that has
// rendered.

#include <stdbool.h>
#include <stdio.h>

static _Thread_local bool is_audio_thread;

#define WRAP(type, name, parameters, arguments, action)                                            \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        action;                                                                                    \
        return __real_##name arguments;                                                            \
    }

#define FORBID(type, name, parameters, arguments)                                                  \
    WRAP(type, name, parameters, arguments,                                                        \
         if (is_audio_thread) puts("ERROR: " #name " on the audio thread"))

WRAP(int, ovpack_singer_render, (void *singer, float *samples, size_t count),
     (singer, samples, count), is_audio_thread = true)
FORBID(void *, malloc, (size_t size), (size))
FORBID(void *, calloc, (size_t count, size_t size), (count, size))
FORBID(void *, realloc, (void *old, size_t size), (old, size))
FORBID(int, posix_memalign, (void **result, size_t edge, size_t size), (result, edge, size))
FORBID(void, free, (void *old), (old))
