// What a patch says to a singer, and what it is told in return.

#ifndef MESSAGE_H
#define MESSAGE_H

#include <stdbool.h>
#include <stddef.h>

#include "ovpack.h"

typedef struct {
    const char *text; // Null for a number.
    double number;
} Atom;

typedef struct {
    const char *name;
    const Atom *atoms;
    size_t count;
} Message;

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_INFO } Severity;

// Where lines for the user go. The text lasts only for the call.
typedef void (*LogFunction)(void *context, Severity severity, const char *text);

typedef struct {
    LogFunction write;
    void *context;
} Log;

void log_line(Log log, Severity severity, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Logs the library's error, if the call that gave this status failed.
bool succeeded(OvpackStatus status, Log log);

// The form of a message. `types` has a letter for each atom: 'n' for a number and 't' for text.
// Those after '|' may be left out, and '*' stands for any more.
typedef struct {
    const char *name;
    const char *types;
    const char *usage;
} Signature;

// Logs an error unless the message has this form, and its numbers are finite.
bool message_check(Message message, Signature signature, Log log);

// Logs an error unless the value is in the range.
bool check_range(Log log, const char *name, double value, double lowest, double highest);

// As `check_range`, for a whole number.
bool check_whole(Log log, const char *name, double value, double lowest, double highest);

#endif
