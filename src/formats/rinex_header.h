/* The header of a RINEX observation file, as far as it bears on GPS. */
#pragma once

#include "formats/gps_time.h"

enum { RINEX_MOST_TYPES = 100, RINEX_TYPE_SIZE = 4, RINEX_NAME_SIZE = 61 };

typedef struct {
    char name[RINEX_TYPE_SIZE]; /* "L1" in version 2, "L1C" later */
    int divisor;                /* the header's scale factor */
} rinex_type;

typedef struct {
    int version;  /* 2, 3 or 4 */
    bool compact; /* in Hatanaka's form */
    char marker[RINEX_NAME_SIZE];
    bool spaceborne;
    bool simulated;       /* a comment begins with SIMULATED */
    double position_m[3]; /* approximate; zeros if there is none */
    const time_system *clock;
    rinex_type types[RINEX_MOST_TYPES]; /* those of GPS, in the order of its records */
    size_t type_count;

    /* For the lists that go on over several lines. */
    size_t types_announced;
    char list_system;
    int list_divisor;
} rinex_header;

/* Whether the first lines are those of an observation file, plain or compact. */
bool is_rinex(bytes start);
/* Whether they are those of another kind of RINEX file, such as navigation messages. */
bool is_other_rinex(bytes start);

CHECKED bool rinex_read_header(line_reader *lines, rinex_header *header, failure *why);
/* The header lines that follow an event among the records. */
CHECKED bool rinex_amend_header(line_reader *lines, int count, rinex_header *header, failure *why);
