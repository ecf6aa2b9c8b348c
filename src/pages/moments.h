/* The report's tables of what happened when. Each row leads into the explorer. */
#pragma once

#include "base/json.h"
#include "derive/quantities.h"

/* Nothing unless the run looked for events. */
void add_events(buffer *page, const json_t *record);
void add_strongest_intervals(buffer *page, const json_t *record, const quantity_list *indices);
