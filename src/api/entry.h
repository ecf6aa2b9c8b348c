/* The border between a caller and the library. */
#pragma once

#include "base/failure.h"
#include "base/system.h"

/* Inside, this thread uses the C locale, whatever the caller has chosen. */
typedef struct {
    locale_t outer;
    failure why;
} entry;

entry enter(void);
/* Keeps the message for ionturb_last_error. */
ionturb_status leave(entry *e, bool ok);
