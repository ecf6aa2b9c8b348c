#include "fetch/listing.h"

#include <inttypes.h>
#include <string.h>
#include <strings.h>

#include "base/date_parse.h"
#include "base/file.h"
#include "base/json.h"
#include "base/text.h"
#include "input/source.h"

static bool is_safe_name(const char *name) {
    size_t length =
        strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-");
    return length && length < NAME_SIZE && !name[length] && name[0] != '.' && name[0] != '-' &&
           !strstr(name, "..");
}

static bool is_named_like_data(const char *name) {
    return has_data_ending(name) || text_ends_ignoring_case(name, ".zip") ||
           text_ends_ignoring_case(name, ".cdf.gz");
}

bool listing_add(listing *l, const char *name, bool is_folder, int64_t size, int64_t modified_s,
                 failure *why) {
    listed_file file = {.is_folder = is_folder, .size = size, .modified_s = modified_s};
    if (!is_safe_name(name))
        return true;
    if (!is_folder) {
        file.named = parse_product_name(name, &file.id);
        if ((file.named && !file.id.kind) || !is_named_like_data(name))
            return true;
    }
    if (l->count == MOST_LISTED)
        return FAIL_INPUT(why, "the listing has more than the limit of %d files", MOST_LISTED);
    text_copy(file.name, sizeof file.name, name);
    return LIST_ADD(l, file, why);
}

/* ---- JSON ---- */

static int64_t as_count(double value) { return value > 0 && value < 1e15 ? (int64_t)value : -1; }

static int64_t count_in_text(const char *text) {
    double value = 0;
    return text_to_double(text, &value) ? as_count(value) : -1;
}

static int64_t count_at(const json_t *entry, const char *key) {
    return *json_text_at(entry, key) ? count_in_text(json_text_at(entry, key))
                                     : as_count(json_number_at(entry, key));
}

static bool read_refusal(const json_t *error, listing_page *page, failure *why) {
    enum { NOT_FOUND = 404, FIRST_SERVER_FAULT = 500 };
    double code = json_number_at(error, "code");
    text_copy(page->error, sizeof page->error, json_text_at(error, "msg"));
    text_make_printable(page->error);
    if (!error || code >= FIRST_SERVER_FAULT)
        return FAIL_INPUT(why, "the reply is not a folder listing%s%s", *page->error ? ": " : "",
                          page->error);
    page->error_code = code >= 1 ? (int)code : NOT_FOUND;
    return true;
}

bool parse_json_listing(bytes reply, listing *l, listing_page *page, failure *why) {
    JSON *root = json_parse(reply, why);
    const json_t *results = json_object_get(root, "results");
    *page = (listing_page){.entries = json_array_size(results)};
    if (!json_is_array(results))
        return read_refusal(json_object_get(root, "error"), page, why);
    for (size_t i = 0; i < page->entries; i++) {
        const json_t *entry = json_array_get(results, i);
        if (!listing_add(l, json_text_at(entry, "name"), json_flag_at(entry, "is_dir"),
                         count_at(entry, "size"), count_at(entry, "mtime"), why))
            return false;
    }
    return true;
}

void print_json_listing(const listing *l, buffer *out) {
    buffer_add_text(out, "{\"results\": [");
    for (size_t i = 0; i < l->count; i++) {
        const listed_file *file = &l->items[i];
        buffer_printf(out,
                      "%s\n{\"name\": \"%s\", \"size\": %" PRId64 ", \"mtime\": %" PRId64 "%s}",
                      i ? "," : "", file->name, file->size, file->modified_s,
                      file->is_folder ? ", \"is_dir\": true" : "");
    }
    buffer_add_text(out, "]}\n");
}

/* ---- FTP ---- */

/* Where the server does not say what a name leads to. Its size would be the link's own. */
static bool add_bare_name(listing *l, const char *name, failure *why) {
    return listing_add(l, name, !strchr(name, '.'), -1, -1, why);
}

static const char *value_of_fact(const char *fact, const char *key) {
    size_t length = strlen(key);
    return strncasecmp(fact, key, length) == 0 && fact[length] == '=' ? fact + length + 1 : NULL;
}

/* RFC 3659: "type=file;size=12;modify=20150317000000; name" */
static bool add_with_facts(listing *l, char *facts, const char *name, failure *why) {
    int64_t size = -1, modified_s = -1;
    const char *type = "file";
    for (const char *fact; (fact = text_next_word(&facts, ";"));) {
        const char *modified = value_of_fact(fact, "modify");
        int64_t modified_us = 0;
        failure ignored;
        if (value_of_fact(fact, "size"))
            size = count_in_text(value_of_fact(fact, "size"));
        else if (value_of_fact(fact, "type"))
            type = value_of_fact(fact, "type");
        else if (modified && parse_time(modified, &modified_us, &ignored))
            modified_s = MAX(modified_us / US_PER_SECOND, -1);
    }
    if (text_same_ignoring_case(type, "file") || text_same_ignoring_case(type, "dir"))
        return listing_add(l, name, text_same_ignoring_case(type, "dir"), size, modified_s, why);
    bool is_this_or_parent =
        text_same_ignoring_case(type, "cdir") || text_same_ignoring_case(type, "pdir");
    return is_this_or_parent || add_bare_name(l, name, why);
}

bool parse_ftp_listing(char *text, listing *l, failure *why) {
    for (char *line; (line = text_next_word(&text, "\r\n"));) {
        char *facts_end = strstr(line, "; ");
        if (facts_end)
            *facts_end = '\0';
        if (!(facts_end ? add_with_facts(l, line, facts_end + 2, why)
                        : add_bare_name(l, path_name(line), why)))
            return false;
    }
    return true;
}

bool parse_long_listing(char *text, listing *l, char last[NAME_SIZE], failure *why) {
    enum { MODE, LINKS, USER, GROUP, SIZE, MONTH, DAY, TIME_OR_YEAR, FIELDS_BEFORE_NAME };
    for (char *line; (line = text_next_word(&text, "\r\n"));) {
        const char *field[FIELDS_BEFORE_NAME];
        for (size_t i = 0; i < FIELDS_BEFORE_NAME; i++)
            if (!(field[i] = text_next_word(&line, " ")))
                return FAIL_INPUT(why, "the reply is not a folder listing");
        char type = field[MODE][0], *arrow = strstr(line, " -> ");
        if (type == 'l' && arrow)
            *arrow = '\0';
        text_copy(last, NAME_SIZE, line);
        if (!(type == 'l' ? add_bare_name(l, line, why)
                          : listing_add(l, line, type == 'd', count_in_text(field[SIZE]), -1, why)))
            return false;
    }
    return true;
}
