/* A function that can fail returns false or NULL, and says why in a `failure`. */
#pragma once

#include <ionturb.h>

#include "base/compiler.h"

enum { MESSAGE_SIZE = 1536 };

typedef struct {
    ionturb_status status;
    char message[MESSAGE_SIZE];
} failure;

void failure_set(failure *why, ionturb_status status, const char *format, ...) PRINTF(3, 4);
/* "path: cannot <action>: <errno's text>" */
void failure_set_errno(failure *why, const char *path, const char *action);
/* Puts "<place>: " before the message. */
void failure_add_place(failure *why, const char *format, ...) PRINTF(2, 3);

/* For `return FAIL...(why, ...);` */
#define FAIL(why, status, ...) (failure_set(why, status, __VA_ARGS__), false)
#define FAIL_INPUT(why, ...) FAIL(why, IONTURB_ERROR_INPUT, __VA_ARGS__)
#define FAIL_USAGE(why, ...) FAIL(why, IONTURB_ERROR_USAGE, __VA_ARGS__)
#define FAIL_MEMORY(why) FAIL(why, IONTURB_ERROR_SYSTEM, "out of memory; try fewer --threads")
#define FAIL_CANCELLED(why) FAIL(why, IONTURB_ERROR_CANCELLED, "interrupted")
#define FAIL_ERRNO(why, path, action) (failure_set_errno(why, path, action), false)
#define FAIL_IN(why, ...) (failure_add_place(why, __VA_ARGS__), false)
