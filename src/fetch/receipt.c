#include "fetch/receipt.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/json.h"
#include "base/text.h"
#include "fetch/cache.h"
#include "input/source.h"

enum { RECEIPT_FORMAT_VERSION = 1 };

static bool holes_of_file(const char *name, const product_name *id, day_holes *holes,
                          failure *why) {
    SCOPED(loaded_file) file = {0};
    return load_file(name, &file, why) && (find_holes(file.content, day_of_time(id->start_us),
                                                      id->kind->native_steps_us[0], holes, why) ||
                                           FAIL_IN(why, "%s", name));
}

static bool describe_cached(const fetch_settings *s, const listed_file *file, receipt *r,
                            failure *why) {
    path name = cache_path_of(s, file);
    source data = {.path = name.text};
    struct stat status;
    if (stat(name.text, &status) != 0)
        return FAIL_ERRNO(why, name.text, "read it");
    r->size = status.st_size;
    r->modified_s = file->modified_s >= 0 ? file->modified_s : status.st_mtime;
    return find_data_member(name.text, &data.member, why) &&
           source_checksum(&data, &r->crc32, why) &&
           (s->from != SERVICE_VIRES || holes_of_file(name.text, &file->id, &r->holes, why));
}

static bool read_holes(json_t *list, day_holes *holes) {
    holes->count = MIN(json_array_size(list), MOST_HOLES);
    for (size_t i = 0; i < holes->count; i++) {
        json_int_t start_us = 0, stop_us = 0;
        if (json_unpack(json_array_get(list, i), "[II]", &start_us, &stop_us) != 0 ||
            !time_is_valid(start_us) || !time_is_valid(stop_us))
            return false;
        holes->at[i] = (time_span){start_us, stop_us};
    }
    return true;
}

static bool read_receipt(const char *name, receipt *r, failure *why) {
    JSON *root = json_read_file(name, why);
    int version = 0;
    json_int_t size = 0, modified_s = 0, crc32 = 0;
    json_t *holes = NULL;
    if (!root)
        return false;
    if (json_unpack(root, "{si sI sI sI so}", "format_version", &version, "size", &size,
                    "modified_s", &modified_s, "crc32", &crc32, "holes_us", &holes) != 0 ||
        version != RECEIPT_FORMAT_VERSION || modified_s < 0 || !read_holes(holes, &r->holes))
        return FAIL_INPUT(why, "%s: it is no receipt of format %d", name, RECEIPT_FORMAT_VERSION);
    r->size = size;
    r->modified_s = modified_s;
    r->crc32 = (uint32_t)crc32;
    return true;
}

static bool write_receipt(const char *name, const receipt *r, failure *why) {
    json_t *holes = json_array();
    for (size_t i = 0; i < r->holes.count; i++)
        json_array_append_new(holes, json_pack("[II]", (json_int_t)r->holes.at[i].start_us,
                                               (json_int_t)r->holes.at[i].stop_us));
    JSON *root = json_pack("{si sI sI sI so}", "format_version", RECEIPT_FORMAT_VERSION, "size",
                           (json_int_t)r->size, "modified_s", (json_int_t)r->modified_s, "crc32",
                           (json_int_t)r->crc32, "holes_us", holes);
    return json_write_file(name, root, why);
}

bool find_receipt(const fetch_settings *s, const listed_file *file, receipt *found, failure *why) {
    *found = (receipt){.kind = file->id.kind};
    text_copy(found->name, sizeof found->name, file->name);
    return cache_holds(s, file) ? describe_cached(s, file, found, why)
                                : read_receipt(cache_path_of_receipt(s, file).text, found, why);
}

bool receipt_matches(const receipt *r, const listed_file *file) {
    return is_same_edition(file, r->size, r->modified_s);
}

bool drop_from_cache(const fetch_settings *s, const listed_file *file, failure *why) {
    path name = cache_path_of(s, file);
    receipt r = {0};
    failure ignored; /* without a receipt the day is merely downloaded again */
    if (!describe_cached(s, file, &r, &ignored) ||
        !write_receipt(cache_path_of_receipt(s, file).text, &r, &ignored))
        unlink(cache_path_of_receipt(s, file).text);
    return unlink(name.text) == 0 || errno == ENOENT || FAIL_ERRNO(why, name.text, "remove it");
}
