/* The index page of a folder of days, made from their run.json. */
#pragma once

#include "base/json.h"

/* Start from {0}. */
typedef struct {
    json_t *days; /* records by folder name, cut down to what the page shows */
    buffer panels, unmade;
} index_page;

void index_add_day(index_page *page, const char *folder_name, json_t *record);
void index_add_unmade(index_page *page, const char *name, bool has_no_data, const char *reason);
void index_add_figure(index_page *page, const char *file_name, bool is_wide);
CHECKED bool write_index_page(const index_page *page, const char *name, failure *why);
void index_page_free(index_page *page);
bool is_page_of_ours(const char *name);
/* True if there is no such file, or it is a page of ours. */
bool may_replace_page(const char *name);
