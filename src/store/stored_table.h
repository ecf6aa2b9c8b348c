/* One product's table, read back from a day's folder in whichever format it was written. */
#pragma once

#include "base/file.h"
#include "missions/raw_records.h"
#include "store/run_record.h"

/* It must not move in memory. Start from {0}. */
typedef struct {
    path folder;
    const json_t *record;
    const product *kind;
    satellite_day id;
    LIST(const char *) files; /* of the best format; they belong to the record */
    bool is_text, is_brief;
    column_list columns; /* those that it has */

    size_t opened; /* the file that is open, here and below */
    loaded_file file;
    dataset contents;
} stored_table;

/* `record` must outlive it. Fails if the folder has no table of that product that we can read. */
CHECKED bool stored_table_open(stored_table *s, const char *folder, const json_t *record,
                               const product *kind, failure *why);
void stored_table_free(stored_table *s);

/* Those of the wanted columns that it has, and the links. Refuses a file that has been changed. */
CHECKED bool stored_table_read(stored_table *s, const column_list *wanted, team *workers,
                               records *out, failure *why);
