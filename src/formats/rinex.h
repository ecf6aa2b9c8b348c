/* The GPS observations of a RINEX file: versions 2, 3 and 4, plain or in Hatanaka's form. */
#pragma once

#include "base/memory.h"
#include "formats/rinex_header.h"

enum { RINEX_MOST_WANTED = 32, RINEX_HIGHEST_PRN = 99, RINEX_SYSTEMS_SIZE = 27 };

/* One value to take from each record: the first of these types that the header has. */
typedef struct {
    const char *types[8]; /* ended by NULL */
} rinex_choice;

/* One GPS satellite at one epoch. */
typedef struct {
    int64_t gps_us;
    /* Bit i: choice i may have slipped since the epoch before. That is bit 0 of its loss-of-lock
     * digit, or a power failure, or a change of site or of the type that was chosen. */
    uint32_t lost_lock;
    int prn;
} rinex_record;

typedef struct {
    rinex_header header; /* as at the top of the file */
    LIST(int64_t) epochs_gps_us;
    LIST(rinex_record) records;
    LIST(double) values; /* for each record, one for each choice; NaN if blank or zero */
    char other_systems[RINEX_SYSTEMS_SIZE]; /* the letters of those that were passed over */
} rinex_file;

/* The place in the header's list of the type that is chosen, or -1. */
int rinex_chosen_type(const rinex_header *header, const rinex_choice *choice);

/* With no choices it gives only the header and the epochs, and does not look into the records. An
 * error starts with its line. */
CHECKED bool rinex_read(bytes content, const rinex_choice *choices, size_t choice_count,
                        rinex_file *file, failure *why);
void rinex_file_free(rinex_file *file);
