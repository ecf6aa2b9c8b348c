#include "base/failure.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "base/printable.h"

void failure_set(failure *why, ionturb_status status, const char *format, ...) {
    char message[MESSAGE_SIZE]; /* the values may point into why->message */
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);
    text_make_printable(message);
    memcpy(why->message, message, strlen(message) + 1);
    why->status = status;
}

void failure_set_errno(failure *why, const char *path, const char *action) {
    failure_set(why, IONTURB_ERROR_SYSTEM, "%s: cannot %s: %s", path, action, strerror(errno));
}

void failure_add_place(failure *why, const char *format, ...) {
    char place[MESSAGE_SIZE * 2 / 3];
    va_list values;
    va_start(values, format);
    vsnprintf(place, sizeof place, format, values);
    va_end(values);
    failure_set(why, why->status, "%s: %s", place, why->message);
}
