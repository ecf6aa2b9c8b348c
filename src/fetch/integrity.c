#include "fetch/integrity.h"

#include <unistd.h>

#include "base/inflate.h"
#include "base/text.h"
#include "fetch/cache.h"
#include "formats/archive.h"
#include "formats/cdf/reader.h"
#include "input/source.h"

static bool check_zip(const char *file, failure *why) {
    SCOPED(archive) zip = {0};
    bool has_data = false;
    uint64_t total = 0;
    if (!archive_open(&zip, file, why))
        return false;
    for (size_t i = 0; i < zip.member_count; i++) {
        SCOPED(buffer) content = {0};
        archive_member member;
        if (!archive_describe(&zip, i, &member, why) ||
            !check_inflated_size(total += MIN(member.size, UINT32_MAX), (uint64_t)file_size(file),
                                 why) ||
            !archive_extract(&zip, i, &content, why))
            return false;
        has_data |= has_data_ending(member.name) && looks_like_cdf(buffer_bytes(&content));
    }
    return has_data || FAIL_INPUT(why, "the ZIP file holds no CDF");
}

static bool check_cdf(bytes content, failure *why) {
    SCOPED(cdf_file) cdf = {0};
    if (!cdf_open(&cdf, content, why))
        return false;
    for (size_t i = 0; i < cdf.variables.count; i++) {
        OWNED uint8_t *values = cdf_read(&cdf, &cdf.variables.items[i], why);
        if (!values)
            return false;
    }
    return true;
}

static bool check_gzip(const char *file, failure *why) {
    SCOPED(source_bytes) data = {0};
    path name = path_format("%s", file);
    return source_read(&(source){.path = name.text, .member = -1}, &data, why) &&
           (looks_like_cdf(data.content) || FAIL_INPUT(why, "the gzip file holds no CDF"));
}

static bool check_bare(const char *file, failure *why) {
    SCOPED(loaded_file) whole = {0};
    return load_file(file, &whole, why) && check_cdf(whole.content, why);
}

bool check_data_file(const char *file, failure *why) {
    enum { ENOUGH_TO_TELL = 512 };
    SCOPED(buffer) start = {0};
    if (!read_file_start(file, ENOUGH_TO_TELL, &start, why))
        return false;
    if (looks_like_zip(buffer_bytes(&start)))
        return check_zip(file, why);
    if (looks_like_cdf(buffer_bytes(&start)))
        return check_bare(file, why);
    return looks_like_container(buffer_bytes(&start))
               ? check_gzip(file, why)
               : FAIL_INPUT(why, "the reply is no ZIP or CDF file, perhaps an error page");
}

void evict_if_damaged(const fetch_settings *s, const char *file, failure *why) {
    failure check;
    if (why->status != IONTURB_ERROR_INPUT || s->from == SERVICE_VIRES ||
        check_data_file(file, &check) || check.status != IONTURB_ERROR_INPUT)
        return;
    if (cache_reaches_by_link(s, file))
        failure_set(why, IONTURB_ERROR_INPUT,
                    "%s: it is damaged, and lies behind a link, so it is left alone; move it away "
                    "and run again",
                    file);
    else if (unlink(file) == 0)
        failure_set(why, IONTURB_ERROR_INPUT,
                    "%s: it was damaged in the cache and is now removed; run again", file);
}
