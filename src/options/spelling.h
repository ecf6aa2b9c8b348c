/* What somebody who mistyped a word probably meant. */
#pragma once

#include "base/calendar.h"

/* Start from {typed}, offer it each right word, and read `best`: NULL if none came close. */
typedef struct {
    const char *typed, *best;
    size_t slips; /* between the two */
} guess;

void guess_among(guess *g, const char *right_word);

/* For a word that is no date as it stands: "17/03/2015", "2015-17-03", "2015-03-16:2015-03-19",
 * "yesteday". "" if nothing comes close. */
stamp guess_date(const char *typed);
