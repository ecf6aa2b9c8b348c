/* The files that a day's record lists, with their sizes and checksums, and what has become of them.
 * Names are relative to the day's folder. */
#pragma once

#include "base/json.h"
#include "base/memory.h"
#include "base/parallel.h"

#define RECORD_NAME "run.json"
#define REPORT_NAME "report.html"
/* TITIPy's folder of inputs. What lies there is never listed, and never removed. */
#define DOWNLOADS_FOLDER "Downloaded_data"

typedef enum {
    FILE_INTACT,
    FILE_MISSING,
    FILE_CUT,    /* shorter than it was written */
    FILE_ALTERED /* in any other way, so perhaps on purpose */
} file_state;

typedef struct {
    const char *name, *checksum; /* they belong to the record */
    int64_t size;                /* format 1 has no checksums (""), nor the report's size (-1) */
    file_state state;
} stored_file;

typedef LIST(stored_file) inventory;
void inventory_free(inventory *files);

/* All start as intact. `record` may be NULL. A name that leads out of the folder is left out. */
CHECKED bool inventory_of_record(const json_t *record, inventory *files, failure *why);
/* Reads each file, and sets its state. */
CHECKED bool inventory_check(inventory *files, const char *folder, team *workers, failure *why);
bool inventory_is_intact(const inventory *files);
/* NULL if it is not listed. */
const stored_file *inventory_find(const inventory *files, const char *name);

/* For one file: the record lists it, and it is as it was written. */
bool stored_file_is_intact(const char *folder, const json_t *record, const char *name);

/* Lists all that the folder holds, as "files", "checksums" and "empty_folders". */
CHECKED bool enter_files(json_t *record, const char *folder, team *workers, failure *why);
/* The report shows that list, so it is entered afterwards, as "report". */
CHECKED bool enter_report(json_t *record, const char *folder, failure *why);

typedef struct {
    char text[16];
} checksum_text;
/* "crc32:0123abcd" */
checksum_text format_checksum(uint32_t crc32);
