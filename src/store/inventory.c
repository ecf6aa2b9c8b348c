#include "store/inventory.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"
#include "base/written_checksums.h"
#include "store/tree.h"

void inventory_free(inventory *files) { release_at(&files->items); }

checksum_text format_checksum(uint32_t crc32) {
    checksum_text result;
    text_format(result.text, sizeof result.text, "crc32:%08x", crc32);
    return result;
}

static bool add_to_checksum(void *context, bytes piece, failure *why) {
    (void)why;
    uint32_t *crc32 = context;
    *crc32 = continue_crc32(*crc32, piece);
    return true;
}

static bool checksum_of_file(const char *file, checksum_text *checksum, failure *why) {
    uint32_t crc32 = 0;
    if (!read_file_in_pieces(file, add_to_checksum, &crc32, why))
        return false;
    *checksum = format_checksum(crc32);
    return true;
}

static bool stays_inside(const char *name) {
    return *name && *name != '/' && !strstr(path_format("/%s/", name).text, "/../");
}

static stored_file listed_file_named(const json_t *record, const char *name) {
    return (stored_file){
        .name = name,
        .checksum = json_text_at(json_object_get(record, "checksums"), name),
        .size = json_integer_value(json_object_get(json_object_get(record, "files"), name))};
}

static stored_file listed_report(const json_t *record) {
    const json_t *report = json_object_get(record, "report");
    return (stored_file){.name = REPORT_NAME,
                         .checksum = json_text_at(report, "checksum"),
                         .size = report ? json_integer_value(json_object_get(report, "size")) : -1};
}

static int compare_names(const void *a, const void *b) {
    return strcmp(((const stored_file *)a)->name, ((const stored_file *)b)->name);
}

bool inventory_of_record(const json_t *record, inventory *files, failure *why) {
    if (!record)
        return true;
    json_t *sizes = json_object_get(record, "files");
    for (void *at = json_object_iter(sizes); at; at = json_object_iter_next(sizes, at)) {
        const char *name = json_object_iter_key(at);
        if (stays_inside(name) && !LIST_ADD(files, listed_file_named(record, name), why))
            return false;
    }
    const stored_file itself = {.name = RECORD_NAME, .checksum = "", .size = -1};
    if (!LIST_ADD(files, itself, why) || !LIST_ADD(files, listed_report(record), why))
        return false;
    LIST_SORT(files, compare_names);
    return true;
}

static file_state state_of(const char *folder, const stored_file *listed) {
    path file = path_join(folder, listed->name);
    int64_t size = file_size(file.text);
    if (size < 0)
        return FILE_MISSING;
    if (listed->size >= 0 && size != listed->size)
        return size < listed->size ? FILE_CUT : FILE_ALTERED;
    if (!*listed->checksum)
        return FILE_INTACT;
    checksum_text found;
    failure unreadable;
    return checksum_of_file(file.text, &found, &unreadable) &&
                   text_same(found.text, listed->checksum)
               ? FILE_INTACT
               : FILE_ALTERED;
}

typedef struct {
    const char *folder;
    inventory *files;
} inspection;

static bool check_file(void *context, size_t item, failure *why) {
    (void)why;
    const inspection *all = context;
    all->files->items[item].state = state_of(all->folder, &all->files->items[item]);
    return true;
}

bool inventory_check(inventory *files, const char *folder, team *workers, failure *why) {
    return parallel_for(workers, files->count, check_file, &(inspection){folder, files}, why);
}

bool inventory_is_intact(const inventory *files) {
    for (size_t i = 0; i < files->count; i++)
        if (files->items[i].state != FILE_INTACT)
            return false;
    return true;
}

const stored_file *inventory_find(const inventory *files, const char *name) {
    const stored_file wanted = {.name = name};
    return files->count ? bsearch(&wanted, files->items, files->count, sizeof wanted, compare_names)
                        : NULL;
}

bool stored_file_is_intact(const char *folder, const json_t *record, const char *name) {
    stored_file listed = listed_file_named(record, name);
    return json_object_get(json_object_get(record, "files"), name) && stays_inside(name) &&
           state_of(folder, &listed) == FILE_INTACT;
}

static bool is_result(const tree_entry *entry) {
    return S_ISREG(entry->status.st_mode) && !text_starts(entry->name, DOWNLOADS_FOLDER "/");
}

typedef struct {
    const char *folder;
    const tree *entries;
    checksum_text *checksums;
} stocktaking;

static bool checksum_entry(void *context, size_t item, failure *why) {
    const stocktaking *all = context;
    const tree_entry *entry = &all->entries->items[item];
    path file = path_join(all->folder, entry->name);
    uint32_t crc32 = 0;
    if (!is_result(entry))
        return true;
    if (!recall_checksum(file.text, &crc32))
        return checksum_of_file(file.text, &all->checksums[item], why);
    all->checksums[item] = format_checksum(crc32);
    return true;
}

bool enter_files(json_t *record, const char *folder, team *workers, failure *why) {
    SCOPED(tree) entries = {0};
    if (!list_tree(folder, &entries, why))
        return false;
    OWNED checksum_text *found = allocate(entries.count, sizeof *found, why);
    if (!found || !parallel_for(workers, entries.count, checksum_entry,
                                &(stocktaking){folder, &entries, found}, why))
        return false;
    JSON *sizes = json_object(), *checksums = json_object(), *empty = json_array();
    bool ok = true;
    for (size_t i = 0; ok && i < entries.count; i++) {
        const tree_entry *entry = &entries.items[i];
        if (is_result(entry))
            ok = !json_object_set_new(sizes, entry->name, json_integer(entry->status.st_size)) &&
                 !json_object_set_new(checksums, entry->name, json_string(found[i].text));
        else if (S_ISDIR(entry->status.st_mode) && !entry->children)
            ok = !json_array_append_new(empty, json_string(entry->name));
    }
    return (ok &&
            !json_object_update_new(record, json_pack("{sO sO sO}", "files", sizes, "checksums",
                                                      checksums, "empty_folders", empty))) ||
           FAIL_MEMORY(why);
}

bool enter_report(json_t *record, const char *folder, failure *why) {
    path file = path_join(folder, REPORT_NAME);
    checksum_text checksum;
    if (!checksum_of_file(file.text, &checksum, why))
        return false;
    json_t *report =
        json_pack("{sI ss}", "size", (json_int_t)file_size(file.text), "checksum", checksum.text);
    return !json_object_set_new(record, "report", report) || FAIL_MEMORY(why);
}
