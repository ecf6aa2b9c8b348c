/* The file: the line "ionturb climatology shard 1", the ledger as one line of JSON, each histogram
 * in order (see histogram_save), and the CRC-32 of all that, low byte first. */
#include "store/shard.h"

#include <string.h>

#include "base/file.h"
#include "base/inflate.h"
#include "base/text.h"

#define MAGIC "ionturb climatology shard "

bool climate_save(const climate *c, const char *name, failure *why) {
    SCOPED(output) out = {0};
    SCOPED(buffer) pending = {0};
    uint32_t crc = 0;
    if (!output_open(&out, name, why))
        return false;
    buffer_printf(&pending, MAGIC "%d\n", SHARD_FORMAT_VERSION);
    json_print(c->ledger, false, &pending);
    buffer_add_text(&pending, "\n");
    for (size_t i = 0; i < climate_cell_count(c); i++) {
        histogram_save(&c->cells[i], &pending);
        if (pending.size > 200000 || i + 1 == climate_cell_count(c)) {
            crc = continue_crc32(crc, buffer_bytes(&pending));
            if (!output_drain(&out, &pending, why))
                return false;
        }
    }
    uint8_t tail[] = {(uint8_t)crc, (uint8_t)(crc >> 8), (uint8_t)(crc >> 16),
                      (uint8_t)(crc >> 24)};
    /* Days of work are in this file, so it must also survive a power cut. */
    return output_write(&out, (bytes){tail, sizeof tail}, why) && output_sync(&out, why) &&
           output_commit(&out, why);
}

static bytes take_line(bytes *rest) {
    const uint8_t *end = memchr(rest->data, '\n', rest->size);
    bytes line = {rest->data, end ? (size_t)(end - rest->data) + 1 : 0};
    *rest = (bytes){rest->data + line.size, rest->size - line.size};
    return line;
}

static bool check_first_line(bytes *content, failure *why) {
    char line[64];
    bytes first = take_line(content);
    int version = 0;
    text_format(line, sizeof line, "%.*s", (int)MIN(first.size, sizeof line),
                (const char *)first.data);
    if (!text_starts(line, MAGIC) ||
        !text_to_int(text_trim(line + strlen(MAGIC)), 1, 9999, &version))
        return FAIL_INPUT(why, "not a climatology shard");
    return version == SHARD_FORMAT_VERSION ||
           FAIL_INPUT(why, "its format version %d needs a newer ionturb", version);
}

bool climate_parse(climate *c, bytes content, failure *why) {
    if (!check_first_line(&content, why))
        return false;
    json_t *ledger = json_parse(take_line(&content), why);
    if (!ledger || !climate_adopt(c, ledger, why))
        return false;
    for (size_t i = 0; i < climate_cell_count(c); i++)
        if (!histogram_load(&c->cells[i], &content, why))
            return false;
    return !content.size || FAIL_INPUT(why, "it goes on past its last bin");
}

bool climate_load(climate *c, const char *name, failure *why) {
    SCOPED(mapped_file) file = {0};
    if (!map_file(name, &file, why))
        return false;
    bytes rest = file.content;
    if (!check_first_line(&rest, why))
        return FAIL_IN(why, "%s", name);
    bytes body = {file.content.data, file.content.size - 4};
    uint32_t crc = 0;
    for (size_t i = 4; i--;)
        crc = crc << 8 | body.data[body.size + i];
    if (crc != checksum_crc32(body))
        return FAIL_INPUT(why, "%s: it is cut short or damaged; make it again with --force", name);
    return climate_parse(c, body, why) || FAIL_IN(why, "%s", name);
}
