/* Tells the user what was left out of a day, and what its files lack. */
#pragma once

#include "input/census.h"
#include "input/join.h"
#include "input/source.h"

/* Records that no day will take. Those of a container's members add up. */
typedef struct {
    size_t in_leap_second, strays, unusable, without_satellite, conflicts;
} left_out;

/* Fails if a name that was trusted has turned out wrong. */
CHECKED bool count_left_out(const source *s, const census *days, left_out *count, failure *why);
void tell_left_out(const source *s, left_out count, notices *notes);

/* `own` is one file's records, and `day` those of all files together. */
void tell_missing_flags(const source *s, const records *own, const records *day, notices *notes);
void review_day(const source *best, const records *day, const column_list *wanted, notices *notes);
