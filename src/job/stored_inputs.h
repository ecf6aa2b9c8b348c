/* Day folders as inputs: their tables stand in for the files that they were made from. */
#pragma once

#include "derive/derive.h"
#include "job/job.h"

/* If the file is a day's record, adds a source for each of its products and sets `*is_record`. */
CHECKED bool survey_day_folder(const char *file, source_list *stored, bool *is_record,
                               failure *why);
/* Adds to the sorted `sources` each stored product that has no other source, so that a day counts
 * once. */
CHECKED bool add_stored_sources(job *j, source_list *stored, source_list *sources, failure *why);

/* Reads what is wanted into the table, and plans what is left to work out. Refuses results that
 * were made with other settings, or that lack a column. */
CHECKED bool read_stored_product(job *j, const source *s, const column_list *wanted,
                                 derive_plan *steps, table *t, failure *why);
