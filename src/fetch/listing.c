#include "fetch/listing.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/date_parse.h"
#include "base/file.h"
#include "base/json.h"
#include "base/text.h"
#include "input/source.h"

enum { MOST_FILES_A_DAY = 500 };

bool listing_add(listing *l, const char *name, int64_t size, int64_t modified_s, failure *why) {
    listed_file file = {.size = size, .modified_s = modified_s};
    if (!is_plain_name(name) || !parse_product_name(name, &file.id) || !file.id.kind ||
        !(has_data_ending(name) || text_ends_ignoring_case(name, ".zip")))
        return true;
    if (l->count == MOST_LISTED)
        return FAIL_INPUT(why, "the listing has more than the limit of %d files", MOST_LISTED);
    text_copy(file.name, sizeof file.name, name);
    return LIST_ADD(l, file, why);
}

static int64_t as_count(double value) { return value > 0 && value < 1e15 ? (int64_t)value : -1; }

static int64_t count_in_text(const char *text) {
    double value = 0;
    return text_to_double(text, &value) ? as_count(value) : -1;
}

static int64_t count_at(const json_t *entry, const char *key) {
    return *json_text_at(entry, key) ? count_in_text(json_text_at(entry, key))
                                     : as_count(json_number_at(entry, key));
}

bool parse_json_listing(bytes reply, listing *l, listing_page *page, failure *why) {
    JSON *root = json_parse(reply, why);
    const json_t *results = json_object_get(root, "results"),
                 *error = json_object_get(root, "error");
    *page = (listing_page){json_array_size(results), !json_is_array(results) && error &&
                                                         !(json_number_at(error, "code") >= 500)};
    if (!json_is_array(results))
        return page->refused || FAIL_INPUT(why, "the reply is not a folder listing");
    for (size_t i = 0; i < page->entries; i++) {
        const json_t *entry = json_array_get(results, i);
        if (!json_flag_at(entry, "is_dir") &&
            !listing_add(l, json_text_at(entry, "name"), count_at(entry, "size"),
                         count_at(entry, "mtime"), why))
            return false;
    }
    return true;
}

void print_json_listing(const listing *l, buffer *out) {
    buffer_add_text(out, "{\"results\": [");
    for (size_t i = 0; i < l->count; i++)
        buffer_printf(out, "%s\n{\"name\": \"%s\", \"size\": %" PRId64 ", \"mtime\": %" PRId64 "}",
                      i ? "," : "", l->items[i].name, l->items[i].size, l->items[i].modified_s);
    buffer_add_text(out, "]}\n");
}

bool parse_ftp_listing(char *text, listing *l, failure *why) {
    for (char *line; (line = text_next_word(&text, "\r\n"));) {
        char *name = strstr(line, "; ");
        int64_t size = -1, modified_us = -US_PER_SECOND;
        bool is_folder = false;
        if (name) { /* RFC 3659: "type=file;size=12;modify=20150317000000; name" */
            *name = '\0';
            failure ignored;
            for (char *fact; (fact = text_next_word(&line, ";"));)
                if (strncasecmp(fact, "size=", 5) == 0)
                    size = count_in_text(fact + 5);
                else if (strncasecmp(fact, "modify=", 7) == 0 &&
                         !parse_time(fact + 7, &modified_us, &ignored))
                    modified_us = -US_PER_SECOND;
                else
                    is_folder |= text_same_ignoring_case(fact, "type=dir");
        }
        if (!is_folder && !listing_add(l, name ? name + 2 : path_name(line), size,
                                       MAX(modified_us / US_PER_SECOND, -1), why))
            return false;
    }
    return true;
}

static int compare_best_first(const void *first, const void *second) {
    const listed_file *a = first, *b = second;
    int rank = compare_product_rank(&b->id, &a->id);
    int length = COMPARE(b->id.end_us - b->id.start_us, a->id.end_us - a->id.start_us);
    return rank ? rank : length ? length : strcmp(a->name, b->name);
}

static bool is_covered(const product_name *id, int day, const listed_file *better, size_t count) {
    int64_t from_us = MAX(id->start_us, day * US_PER_DAY);
    for (bool advanced = true; advanced;) {
        advanced = false;
        for (size_t i = 0; i < count; i++)
            if (better[i].id.start_us <= from_us && from_us < better[i].id.end_us) {
                from_us = better[i].id.end_us;
                advanced = true;
            }
    }
    return from_us >= MIN(id->end_us, (day + 1) * US_PER_DAY);
}

bool choose_files(const listing *all, const product_name *like, int day, listing *chosen,
                  failure *why) {
    chosen->count = 0;
    for (size_t i = 0; i < all->count; i++) {
        const product_name *id = &all->items[i].id;
        if (id->kind == like->kind && id->satellite == like->satellite && id->fast == like->fast &&
            product_touches_day(id, day) && !LIST_ADD(chosen, all->items[i], why))
            return false;
    }
    if (chosen->count > MOST_FILES_A_DAY)
        return FAIL_INPUT(why, "the listing has more than %d files for one day", MOST_FILES_A_DAY);
    LIST_SORT(chosen, compare_best_first);
    size_t kept = 0;
    for (size_t i = 0; i < chosen->count; i++)
        if (!is_covered(&chosen->items[i].id, day, chosen->items, kept))
            chosen->items[kept++] = chosen->items[i];
    chosen->count = kept;
    return true;
}
