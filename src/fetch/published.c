#include "fetch/published.h"

#include <sys/stat.h>

#include "base/calendar.h"
#include "base/inflate.h"
#include "base/text.h"
#include "fetch/cache.h"

enum { LARGEST_DOWNLOAD = 512 << 20 }; /* all years of OMNI2 in one file take 200 MB */

void start_publisher(server *s, const fetch_settings *settings, messenger *messages,
                     const atomic_bool *cancelled) {
    *s = (server){.who = {.settings = settings, .cancelled = cancelled}, .messages = messages};
    server_start(s);
}

bool is_url(const char *origin) {
    return text_starts(origin, "https://") || text_starts(origin, "http://");
}

/* RFC 1952: two bytes of magic open the file, and the inflated size closes it. */
static bool decode(bytes stored, buffer *text, failure *why) {
    enum { SMALLEST_GZIP = 18, SIZE_BYTES = 4 };
    if (stored.size < SMALLEST_GZIP || stored.data[0] != 0x1F || stored.data[1] != 0x8B)
        return text_decode(stored, text, why);
    size_t size = 0;
    for (size_t i = 1; i <= SIZE_BYTES; i++)
        size = size << 8 | stored.data[stored.size - i];
    if (!check_inflated_size(size, stored.size, why))
        return false;
    OWNED uint8_t *inflated = allocate(size + 1, 1, why);
    return inflated && inflate_exactly(STREAM_GZIP, stored, inflated, size, why) &&
           text_decode((bytes){inflated, size}, text, why);
}

bool read_plain_or_gzipped(const char *file, buffer *text, failure *why) {
    SCOPED(loaded_file) stored = {0};
    return load_file(file, &stored, why) &&
           (decode(stored.content, text, why) || FAIL_IN(why, "%s", file));
}

static bool read_from_disk(const char *file, const text_reader *reader, failure *why) {
    SCOPED(buffer) text = {0};
    return read_plain_or_gzipped(file, &text, why) &&
           (reader->parse(text.data, reader->context, why) || FAIL_IN(why, "%s", file));
}

typedef struct {
    const text_reader *reader;
    buffer reply;
} download;

static void download_free(download *d) { buffer_free(&d->reply); }

static bool read_reply(void *context, failure *why) {
    const download *d = context;
    SCOPED(buffer) text = {0};
    return decode(buffer_bytes(&d->reply), &text, why) &&
           d->reader->parse(text.data, d->reader->context, why);
}

static bool refresh(server *s, const char *url, const char *stored, const text_reader *reader,
                    failure *why) {
    SCOPED(download) d = {.reader = reader};
    request r = {.url = url,
                 .subject = url,
                 .most_bytes = LARGEST_DOWNLOAD,
                 .to_memory = &d.reply,
                 .check = read_reply,
                 .context = &d};
    outcome last;
    if (!transfer(s, &r, &last, why)) {
        if (last.met == TROUBLE_MISSING)
            why->status = IONTURB_ERROR_NO_DATA;
        return false;
    }
    if (!write_buffer(stored, &d.reply, why))
        tell(s->messages, IONTURB_MESSAGE_WARNING, "%s", why->message);
    return true;
}

bool read_published(server *s, const char *origin, const text_reader *reader, failure *why) {
    if (!is_url(origin))
        return read_from_disk(origin, reader, why);
    path stored = cache_path_for_url(s->who.settings, reader->section, origin);
    struct stat copy;
    bool has_copy = stat(stored.text, &copy) == 0;
    if (s->who.settings->offline && !has_copy)
        return FAIL(why, IONTURB_ERROR_NO_DATA,
                    "the cache has no %s file from %s, and --offline is set; get it with ionturb "
                    "fetch --drivers, or give one with %s",
                    reader->what, origin, reader->option);
    if (s->who.settings->offline)
        return read_from_disk(stored.text, reader, why);
    if (cache_is_fresh(stored.text) && read_from_disk(stored.text, reader, why))
        return true;
    if (refresh(s, origin, stored.text, reader, why))
        return true;
    failure ignored;
    if (why->status == IONTURB_ERROR_CANCELLED || !has_copy ||
        !read_from_disk(stored.text, reader, &ignored))
        return false;
    tell(s->messages, IONTURB_MESSAGE_WARNING, "using the cached %s file of %s: %s", reader->what,
         format_day(day_of_time(copy.st_mtime * US_PER_SECOND), "-").text, why->message);
    return true;
}
