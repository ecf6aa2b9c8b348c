/* What a day's folder has in TITIPy's tree beyond the results: above all Downloaded_data, which
 * gets copies of the inputs, and is itself an input to later runs. */
#pragma once

#include "job/plan.h"
#include "store/day_folder.h"

/* A file of many days would be copied into each, so it gets a notice instead. */
CHECKED bool copy_inputs(const source_list *sources, const char *folder, notices *notes,
                         failure *why);
/* The run-info file, and the folders that TITIPy makes even if they stay empty. */
CHECKED bool write_titipy_extras(const settings *s, const day_inputs *in, const char *folder,
                                 failure *why);
/* Lists as "copied_inputs" those files of Downloaded_data that ionturb put there, now or before. */
CHECKED bool enter_copied_inputs(json_t *record, const json_t *old_record, const day_folder *f,
                                 failure *why);

/* For a day that was asked for by name, and found in its folder's Downloaded_data. What TITIPy or
 * the user put there is used. For other products the source is asked, once, and ionturb's own
 * copies serve where it has nothing or cannot be reached. */
CHECKED bool complete_from_source(job *j, day_inputs *in, failure *why);
