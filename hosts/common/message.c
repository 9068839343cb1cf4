#include "message.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_LINE = 900 };

void log_line(Log log, Severity severity, const char *format, ...) {
    char text[LONGEST_LINE];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (length >= LONGEST_LINE) {
        // Show the cut, and make it between two characters of UTF-8.
        size_t end = LONGEST_LINE - sizeof "...";
        while (end > 0 && (text[end] & 0xC0) == 0x80) end--;
        strcpy(text + end, "...");
    }
    log.write(log.context, severity, text);
}

bool succeeded(OvpackStatus status, Log log) {
    if (status != OVPACK_OK) log_line(log, SEVERITY_ERROR, "%s", ovpack_last_error());
    return status == OVPACK_OK;
}

static bool has_types(Message message, const char *types) {
    bool is_optional = false;
    size_t index = 0;
    for (; *types && *types != '*'; types++) {
        if (*types == '|') {
            is_optional = true;
            continue;
        }
        if (index == message.count) return is_optional;
        Atom atom = message.atoms[index++];
        bool fits = atom.text ? *types == 't' : *types == 'n' && isfinite(atom.number);
        if (!fits) return false;
    }
    return *types == '*' || index == message.count;
}

bool message_check(Message message, Signature signature, Log log) {
    if (has_types(message, signature.types)) return true;
    log_line(log, SEVERITY_ERROR, "%s takes %s", signature.name, signature.usage);
    return false;
}

bool check_range(Log log, const char *name, double value, double lowest, double highest) {
    if (value >= lowest && value <= highest) return true;
    log_line(log, SEVERITY_ERROR, "%s is %g; expected a number from %.10g to %.10g", name, value,
             lowest, highest);
    return false;
}

bool check_whole(Log log, const char *name, double value, double lowest, double highest) {
    if (value >= lowest && value <= highest && value == floor(value)) return true;
    log_line(log, SEVERITY_ERROR, "%s is %g; expected a whole number from %.10g to %.10g", name,
             value, lowest, highest);
    return false;
}
