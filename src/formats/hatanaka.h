/* Compact RINEX 1.0 and 3.0 (Hatanaka 2008). Text is given as the characters that changed since the
 * epoch before, and each number as a difference of some order from its own past. */
#pragma once

#include "formats/rinex_header.h"

enum { HATANAKA_HIGHEST_ORDER = 9 };

/* One observable of one satellite. */
typedef struct {
    bool running;
    int order, final_order;
    int64_t difference[HATANAKA_HIGHEST_ORDER + 1]; /* [0] is the value, in thousandths */
} hatanaka_series;

/* Zeroed, it is a satellite that the epoch before did not have. */
typedef struct {
    hatanaka_series series[RINEX_MOST_TYPES];
    char flags[2 * RINEX_MOST_TYPES]; /* loss of lock and strength for each type; NUL is blank */
} hatanaka_satellite;

/* Applies the changes to `text`: a blank keeps a character, and & makes it a blank. False if they
 * do not fit. */
CHECKED bool hatanaka_update_text(char *text, size_t size, text_span changes);

void hatanaka_forget(hatanaka_satellite *satellite, size_t type_count);
/* Takes the satellite to its next epoch. False if the line is damaged. */
CHECKED bool hatanaka_update_satellite(hatanaka_satellite *satellite, const rinex_header *header,
                                       text_span line);
/* The line that follows each epoch's: the receiver's clock offset, or nothing. */
bool hatanaka_is_clock_line(text_span line);
