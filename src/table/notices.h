/* What a user should know about a result. Each text is kept once. */
#pragma once

#include "base/failure.h"

typedef struct {
    size_t count;
    struct {
        ionturb_message_kind kind;
        char text[400];
    } item[16];
} notices;

void notice(notices *all, ionturb_message_kind kind, const char *format, ...) PRINTF(3, 4);
