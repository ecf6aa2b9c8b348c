/* ESA's dissemination server, over HTTPS or FTPS. Names are never guessed: folders are listed. */
#include <string.h>
#include <sys/stat.h>

#include "base/lock.h"
#include "base/text.h"
#include "fetch/fetcher.h"

enum { PAGE_SIZE = 10000, LARGEST_LISTING = 64 << 20, LARGEST_FILE = 1 << 30 };

static path folder_name(const product_name *like, int tree) {
    const char *pattern = like->fast ? like->kind->esa.fast_folder : like->kind->esa.folder;
    path folder = path_format("%s", pattern);
    const char *star = strchr(pattern, '*');
    if (star)
        folder = path_format("%.*s%s%s", (int)(star - pattern), pattern,
                             tree ? "Entire_mission_data" : "Latest_baselines", star + 1);
    char *code = strchr(folder.text, '?');
    if (code)
        *code = like->satellite->code;
    return folder;
}

/* Apart from their slashes, our paths need no escaping. */
static path https_url(const fetcher *f, const char *action, const char *file) {
    path url = path_format("%s/?do=%s&file=" ESA_ROOT, f->server.text, action),
         parts = path_format("%s", file);
    char *cursor = parts.text;
    for (const char *part; (part = text_next_word(&cursor, "/"));)
        url = path_format("%s%%2F%s", url.text, part);
    return url;
}

typedef struct {
    buffer reply;
    listing *files;
    size_t count_before;
    listing_page page;
} listing_reader;

static void listing_reader_free(listing_reader *r) { buffer_free(&r->reply); }

static bool read_json_page(void *context, failure *why) {
    listing_reader *r = context;
    r->files->count = r->count_before;
    return parse_json_listing(buffer_bytes(&r->reply), r->files, &r->page, why);
}

static bool read_ftp_page(void *context, failure *why) {
    listing_reader *r = context;
    r->files->count = 0;
    return !r->reply.size || parse_ftp_listing(r->reply.data, r->files, why);
}

static bool list_over_https(fetcher *f, connection *c, const char *folder, request r,
                            failure *why) {
    listing_reader *reader = r.context;
    r.check = read_json_page;
    for (size_t position = 0; position < MOST_LISTED; position += reader->page.entries) {
        path url =
            https_url(f, path_format("list&maxfiles=%d&pos=%zu", PAGE_SIZE, position).text, folder);
        r.url = url.text;
        reader->count_before = reader->files->count;
        if (!fetcher_transfer(f, c, &r, why))
            return false;
        if ((c->refused = reader->page.refused))
            return FAIL(why, IONTURB_ERROR_NETWORK, "%s: the server refuses it", r.subject);
        const listed_file *files = reader->files->items;
        if (reader->count_before && reader->files->count > reader->count_before &&
            text_same(files[0].name, files[reader->count_before].name)) {
            reader->files->count = reader->count_before; /* the server ignores the position */
            return true;
        }
        /* A short page is the last, unless its round size suggests a cap of the server's own. */
        size_t entries = reader->page.entries;
        if (!entries || (entries < PAGE_SIZE && entries % 50))
            return true;
    }
    return FAIL(why, IONTURB_ERROR_NETWORK, "%s: it does not end", r.subject);
}

static bool list_over_ftps(fetcher *f, connection *c, const char *folder, request r, failure *why) {
    path url = path_format("%s/%s/", f->server.text, folder);
    r.url = url.text;
    r.check = read_ftp_page;
    r.ftp_listing = "MLSD";
    if (fetcher_transfer(f, c, &r, why))
        return true;
    r.ftp_listing = "NLST"; /* names only, but every server has it */
    return c->refused && fetcher_transfer(f, c, &r, why);
}

static bool ask_server(fetcher *f, connection *c, const char *name, const char *stored,
                       remote_folder *folder, failure *why) {
    SCOPED(listing) files = {0};
    SCOPED(listing_reader) reader = {.files = &files};
    path subject = path_format("the listing of %s on %s", name, f->server.text);
    request r = {.subject = subject.text,
                 .most_bytes = LARGEST_LISTING,
                 .to_memory = &reader.reply,
                 .context = &reader};
    bool ok =
        (f->settings->from == SERVICE_FTPS ? list_over_ftps : list_over_https)(f, c, name, r, why);
    if (!ok)
        return (folder->refused = c->refused && !reader.count_before);
    listing_free(&folder->files);
    folder->files = files;
    files = (listing){0};
    buffer_clear(&reader.reply);
    print_json_listing(&folder->files, &reader.reply);
    failure ignored; /* a read-only cache that has the files is still of use */
    (void)!write_buffer(stored, &reader.reply, &ignored);
    return true;
}

static void load_stored(const char *stored, remote_folder *folder) {
    SCOPED(mapped_file) file = {0};
    listing_page page;
    failure ignored;
    if (!cache_is_fresh(stored) || !map_file(stored, &file, &ignored) ||
        !parse_json_listing(file.content, &folder->files, &page, &ignored))
        folder->files.count = 0;
    folder->loaded = true;
}

static bool reaches_midnight(const listing *files, int day) {
    for (size_t i = 0; i < files->count; i++)
        if (files->items[i].id.end_us >= (day + 1) * US_PER_DAY)
            return true;
    return false;
}

/* A stored listing serves while it is fresh and has the day; FAST days grow, so for them, all of
 * the day. The server is asked at most once a run. */
static bool look_up(fetcher *f, connection *c, const product_name *like, int tree, int day,
                    bool insist, listing *chosen, failure *why) {
    remote_folder *folder = folder_of(f, like, tree);
    path name = folder_name(like, tree);
    path stored =
        cache_path_for_url(f->settings, "listings", path_join(f->server.text, name.text).text);
    pthread_mutex_lock(&folder->mutex);
    if (!folder->loaded)
        load_stored(stored.text, folder);
    bool ok = choose_files(&folder->files, like, day, chosen, why);
    if (ok && (insist || !chosen->count || (like->fast && !reaches_midnight(chosen, day)))) {
        if (!folder->current && ask_server(f, c, name.text, stored.text, folder, &folder->trouble))
            folder->trouble.status = IONTURB_OK;
        folder->current = true;
        *why = folder->trouble;
        ok = !why->status && choose_files(&folder->files, like, day, chosen, why);
    }
    pthread_mutex_unlock(&folder->mutex);
    return ok;
}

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

static bool download_file(fetcher *f, connection *c, const char *folder, const listed_file *file,
                          failure *why) {
    if (cache_holds(f->settings, file))
        return true;
    path target = cache_path_of(f->settings, file), remote = path_join(folder, file->name);
    SCOPED(file_lock) lock = {0};
    if (!file_lock_beside(&lock, target.text, c->cancelled, why))
        return false;
    if (cache_holds(f->settings, file)) /* another process got it while we waited */
        return true;
    SCOPED(download) d = {.file = file};
    path url = f->settings->from == SERVICE_FTPS ? path_join(f->server.text, remote.text)
                                                 : https_url(f, "download", remote.text);
    request r = {.url = url.text,
                 .subject = file->name,
                 .most_bytes = file->size < 0 ? LARGEST_FILE
                                              : MIN((uint64_t)file->size + 65536, LARGEST_FILE),
                 .to_file = &d.out,
                 .check = check_download,
                 .context = &d};
    if (!output_open(&d.out, target.text, why) || !fetcher_transfer(f, c, &r, why))
        return false;
    if (file->modified_s >= 0)
        futimens(d.out.descriptor, (struct timespec[]){{0, UTIME_OMIT}, {file->modified_s, 0}});
    return output_commit(&d.out, why);
}

static bool download_all(fetcher *f, connection *c, const char *folder, const listing *files,
                         failure *why) {
    for (size_t i = 0; i < files->count; i++)
        if (!download_file(f, c, folder, &files->items[i], why))
            return false;
    return true;
}

static bool same_files(const listing *a, const listing *b) {
    for (size_t i = 0; a->count == b->count && i < a->count; i++)
        if (!text_same(a->items[i].name, b->items[i].name) || a->items[i].size != b->items[i].size)
            return false;
    return a->count == b->count;
}

static bool fetch_from_tree(fetcher *f, connection *c, const product_name *like, int tree, int day,
                            listing *files, failure *why) {
    path folder = folder_name(like, tree);
    if (!look_up(f, c, like, tree, day, false, files, why))
        return false;
    if (download_all(f, c, folder.text, files, why))
        return true;
    /* The stored listing may be out of date. */
    SCOPED(listing) before = *files;
    failure ignored;
    *files = (listing){0};
    return why->status == IONTURB_ERROR_NETWORK &&
           look_up(f, c, like, tree, day, true, files, &ignored) && !same_files(&before, files) &&
           download_all(f, c, folder.text, files, why);
}

bool fetch_from_esa(fetcher *f, connection *c, const product_name *like, int day, listing *files,
                    failure *why) {
    for (int tree = 0; tree < (like->fast ? 1 : ESA_TREES) && !files->count; tree++)
        if (!fetch_from_tree(f, c, like, tree, day, files, why))
            return false;
    return true;
}
