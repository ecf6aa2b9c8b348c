#include "store/event_shard.h"

#include <libdeflate.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "store/event_day_json.h"

#define FORMAT_NAME "ionturb events"

static stamp closing_line(uint32_t checksum) {
    stamp line;
    text_format(line.text, sizeof line.text, "{\"crc32\":\"%08x\"}\n", checksum);
    return line;
}

static int add_piece(const char *text, size_t size, void *out) {
    buffer_add(out, text, size);
    return 0;
}

/* Drops the reference to `value`. */
static bool write_line(output *out, json_t *value, uint32_t *checksum, failure *why) {
    SCOPED(buffer) line = {0};
    if (!value || json_dump_callback(value, add_piece, &line, JSON_COMPACT | JSON_SORT_KEYS) != 0)
        line.failed = true;
    json_decref(value);
    buffer_add_text(&line, "\n");
    *checksum = libdeflate_crc32(*checksum, buffer_text(&line), line.size);
    return buffer_ok(&line, why) && output_write(out, buffer_bytes(&line), why);
}

bool save_event_shard(const event_catalogue *c, const char *name, failure *why) {
    SCOPED(output) out = {0};
    uint32_t checksum = 0;
    if (!output_open(&out, name, why) ||
        !write_line(&out,
                    json_pack("{ss si sO}", "format", FORMAT_NAME, "format_version",
                              EVENT_SHARD_FORMAT_VERSION, "ledger", c->ledger),
                    &checksum, why))
        return false;
    for (size_t i = 0; i < c->days.count; i++)
        if (!write_line(&out, encode_catalogue_day(&c->days.items[i]), &checksum, why))
            return false;
    stamp last = closing_line(checksum);
    return output_write(&out, (bytes){(const uint8_t *)last.text, strlen(last.text)}, why) &&
           output_sync(&out, why) && output_commit(&out, why);
}

/* Moves `rest` past it. NULL if it is not JSON. */
static json_t *next_line(bytes *rest) {
    const uint8_t *end = rest->size ? memchr(rest->data, '\n', rest->size) : NULL;
    if (!end)
        return NULL;
    bytes line = {rest->data, (size_t)(end - rest->data) + 1};
    *rest = (bytes){end + 1, rest->size - line.size};
    failure not_json;
    return json_parse(line, &not_json);
}

static bool check_heading(const json_t *heading, failure *why) {
    double version = json_number_at(heading, "format_version");
    if (!text_same(json_text_at(heading, "format"), FORMAT_NAME) || !(version >= 1))
        return FAIL_INPUT(why, "it is not a shard of ionturb events");
    return version <= EVENT_SHARD_FORMAT_VERSION ||
           FAIL_INPUT(why, "it has format version %g, which needs a newer ionturb", version);
}

static bool is_whole_ledger(const json_t *ledger) {
    static const char *const PARTS[] = {"settings", "missed", "notices", "written"};
    for (size_t i = 0; i < COUNT_OF(PARTS); i++)
        if (!json_is_object(json_object_get(ledger, PARTS[i])))
            return false;
    return true;
}

static bool parse_day(event_catalogue *c, bytes *rest, failure *why) {
    JSON *line = next_line(rest);
    SCOPED(catalogue_day) day = {0};
    return decode_catalogue_day(line, &day, why) && catalogue_add_day(c, &day, why);
}

bool parse_event_shard(event_catalogue *c, bytes content, failure *why) {
    JSON *heading = next_line(&content);
    json_t *ledger = json_object_get(heading, "ledger");
    if (!check_heading(heading, why))
        return false;
    if (!is_whole_ledger(ledger))
        return FAIL_INPUT(why, "its ledger is damaged");
    if (!event_catalogue_start(c, json_object_get(ledger, "settings"), why))
        return false;
    if (json_object_update(c->ledger, ledger) != 0)
        return FAIL_MEMORY(why);
    while (content.size)
        if (!parse_day(c, &content, why))
            return false;
    return true;
}

/* Cuts off the last line. */
static bool check_checksum(bytes *content, failure *why) {
    bytes rest = *content;
    JSON *heading = next_line(&rest);
    if (!check_heading(heading, why))
        return false;
    size_t last_size = strlen(closing_line(0).text);
    content->size -= last_size; /* the heading alone is longer */
    stamp last = closing_line(libdeflate_crc32(0, content->data, content->size));
    return !memcmp(content->data + content->size, last.text, last_size) ||
           FAIL_INPUT(why, "it is cut short or damaged");
}

bool load_event_shard(event_catalogue *c, const char *name, failure *why) {
    SCOPED(loaded_file) file = {0};
    if (!load_file(name, &file, why))
        return false;
    bytes content = file.content;
    return (check_checksum(&content, why) && parse_event_shard(c, content, why)) ||
           FAIL_IN(why, "%s", name);
}

bool is_event_shard(const char *name) {
    static const char START[] = "{\"format\":\"" FORMAT_NAME "\"";
    SCOPED(loaded_file) file = {0};
    failure unreadable;
    return file_size(name) >= 0 && load_file(name, &file, &unreadable) &&
           file.content.size >= strlen(START) && !memcmp(file.content.data, START, strlen(START));
}
