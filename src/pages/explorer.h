/* The explorer in a day's report. Its scripts are assets/explorer*.js. Rows of the page's tables
 * that have a `data-start` lead into it. */
#pragma once

#include "base/json.h"

/* Both add nothing unless the record lists series for it. The scripts go at the page's end. */
void add_explorer(buffer *page, const json_t *record);
void add_explorer_scripts(buffer *page, const json_t *record);

/* Opens a table's row. `times` has `start` and `end`; `link` and `quantity` may be "". */
void open_leading_row(buffer *page, const json_t *times, const char *peak_key, const char *link,
                      const char *quantity);
