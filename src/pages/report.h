/* A day's report.html, and the index page of a folder of days. Both are made from run.json. */
#pragma once

#include "base/json.h"

CHECKED bool write_day_report(const json_t *record, const char *name, failure *why);

typedef struct {
    buffer rows, panels;
    bool simulated;
} index_page;

void index_add_day(index_page *page, const char *folder_name, const json_t *record);
void index_add_panel(index_page *page, const char *file_name);
CHECKED bool write_index_page(const index_page *page, const char *name, failure *why);
void index_page_free(index_page *page);
/* True if there is no such file, or it is a page of ours. */
bool may_replace_page(const char *name);
