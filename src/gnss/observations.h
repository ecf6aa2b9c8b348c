/* From a RINEX file's phases and codes to samples of TEC. */
#pragma once

#include "base/buffer.h"
#include "formats/rinex.h"
#include "gnss/samples.h"

/* Refuses a header without GPS phases on both frequencies. */
CHECKED bool check_gps_phases(const rinex_header *header, failure *why);

/* Adds the records that have both phases, in the file's order. `file` gets the header and the
 * letters of other systems. */
CHECKED bool read_link_samples(bytes content, rinex_file *file, link_samples *samples,
                               failure *why);
