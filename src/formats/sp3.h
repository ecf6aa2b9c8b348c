/* The positions in an SP3 orbit file, versions a to d. */
#pragma once

#include "base/memory.h"
#include "formats/gps_time.h"

typedef struct {
    char system; /* G for GPS, L for a low satellite... */
    int number;
    int64_t gps_us;
    double position_km[3]; /* Earth-fixed */
} sp3_position;

typedef struct {
    int64_t first_gps_us, last_gps_us;
    int64_t step_us;              /* the shortest between two epochs; 0 if there is only one */
    LIST(sp3_position) positions; /* in the file's order, without those that it marks as bad */
} sp3_file;

/* Whether the first lines are those of an SP3 file. */
bool is_sp3(bytes start);
/* An error starts with its line. */
CHECKED bool sp3_read(bytes content, sp3_file *file, failure *why);
void sp3_file_free(sp3_file *file);
