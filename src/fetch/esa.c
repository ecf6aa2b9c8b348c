#include "fetch/esa.h"

#include <stdio.h>
#include <sys/stat.h>

#include "base/lock.h"
#include "base/text.h"
#include "fetch/cache.h"
#include "fetch/integrity.h"

enum { LARGEST_FILE = 1 << 30, LARGEST_ERROR_PAGE = 64 << 10 };

typedef struct {
    const listed_file *file;
    output out;
} download;

static void download_free(download *d) { output_free(&d->out); }

static bool check_download(void *context, failure *why) {
    const download *d = context;
    if (!check_data_file(d->out.temporary.text, why))
        return false;
    return d->file->size < 0 || d->out.size == (uint64_t)d->file->size ||
           FAIL_INPUT(why, "got %s bytes, but the listing says %s", with_commas(d->out.size).text,
                      with_commas((uint64_t)d->file->size).text);
}

/* An edition that ESA no longer has cannot be downloaded again. */
static bool set_aside_if_the_users(server *s, const char *file, failure *why) {
    if (file_size(file) < 0 || !cache_reaches_by_link(s->who.settings, file))
        return true;
    path aside = path_format("%s.old", file);
    for (int n = 2; file_size(aside.text) >= 0; n++)
        aside = path_format("%s.old%d", file, n);
    if (rename(file, aside.text) != 0)
        return FAIL_ERRNO(why, file, "rename it");
    tell(s->messages, IONTURB_MESSAGE_NOTICE, "the server's %s differs; yours is kept as %s",
         path_name(file), aside.text);
    return true;
}

static bool download_file(server *s, const char *folder, listed_file *file, failure *why) {
    const fetch_settings *settings = s->who.settings;
    if (cache_holds(settings, file))
        return true;
    path target = cache_path_of(settings, file);
    SCOPED(file_lock) lock = {0};
    if (!file_lock_beside(&lock, target.text, s->who.cancelled, why))
        return false;
    if (cache_holds(settings, file)) /* another process got it while we waited */
        return true;
    SCOPED(download) d = {.file = file};
    path url = esa_download_url(s, path_join(folder, file->name).text);
    request r = {.url = url.text,
                 .subject = file->name,
                 .most_bytes = file->size < 0
                                   ? LARGEST_FILE
                                   : MIN((uint64_t)file->size + LARGEST_ERROR_PAGE, LARGEST_FILE),
                 .to_file = &d.out,
                 .check = check_download,
                 .context = &d};
    if (!output_open(&d.out, target.text, why) || !transfer(s, &r, NULL, why))
        return false;
    if (file->modified_s >= 0)
        futimens(d.out.descriptor, (struct timespec[]){{0, UTIME_OMIT}, {file->modified_s, 0}});
    file->is_new = file_size(target.text) < 0;
    return set_aside_if_the_users(s, target.text, why) && output_commit(&d.out, why);
}

static bool download_all(server *s, esa_finding *found, failure *why) {
    for (size_t i = 0; i < found->files.count; i++)
        if (!download_file(s, found->folder.text, &found->files.items[i], why))
            return false;
    return true;
}

static bool same_files(const listing *a, const listing *b) {
    for (size_t i = 0; a->count == b->count && i < a->count; i++)
        if (!text_same(a->items[i].name, b->items[i].name) || a->items[i].size != b->items[i].size)
            return false;
    return a->count == b->count;
}

bool fetch_from_esa(esa_search *search, const product_name *like, int day, esa_finding *found,
                    failure *why) {
    if (!find_on_esa(search, like, day, false, found, why))
        return false;
    if (download_all(search->s, found, why))
        return true;
    /* The stored listing may be out of date. */
    SCOPED(listing) before = found->files;
    failure ignored;
    found->files = (listing){0};
    return why->status == IONTURB_ERROR_NETWORK && !server_is_given_up(search->s, &ignored) &&
           find_on_esa(search, like, day, true, found, &ignored) &&
           !same_files(&before, &found->files) && download_all(search->s, found, why);
}
