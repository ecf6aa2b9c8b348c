#include "fetch/esa_listing.h"

#include <string.h>

#include "base/text.h"

enum { PAGE_ENTRIES = 10000, LARGEST_LISTING = 64 << 20 };

/* Apart from their slashes, our paths need no escaping. Over FTP they lack the root. */
static path https_url(const server *s, const char *action, const char *file) {
    path url = path_format("%s/?do=%s&file=" ESA_ROOT, s->address.text, action),
         parts = path_format("%s", file);
    char *cursor = parts.text;
    for (const char *part; (part = text_next_word(&cursor, "/"));)
        url = path_format("%s%%2F%s", url.text, part);
    return url;
}

path esa_download_url(const server *s, const char *file) {
    return s->who.account ? path_join(s->address.text, file) : https_url(s, "download", file);
}

path esa_probe_url(const server *s) {
    if (s->who.account)
        return path_format("%s/", s->address.text);
    return path_format("%s%%2F", https_url(s, "list&maxfiles=1&pos=0", "").text);
}

typedef struct {
    server *s;
    request r;
    outcome last;
    buffer reply;
    folder_content *content;
    size_t count_before; /* this request; a second try starts from there again */
    listing_page page;
    char last_name[NAME_SIZE];
} lister;

static void lister_free(lister *l) { buffer_free(&l->reply); }

static listing *restart_page(lister *l) {
    l->content->files.count = l->count_before;
    return &l->content->files;
}

static bool ask(lister *l, const char *url, bool (*read)(void *, failure *), failure *why) {
    l->r.url = url;
    l->r.check = read;
    l->count_before = l->content->files.count;
    return transfer(l->s, &l->r, &l->last, why);
}

/* ---- HTTPS ---- */

static bool read_json_page(void *context, failure *why) {
    lister *l = context;
    return parse_json_listing(buffer_bytes(&l->reply), restart_page(l), &l->page, why);
}

static bool fail_as_refused(lister *l, failure *why) {
    enum { UNAUTHORIZED = 401, FORBIDDEN = 403 };
    bool denied = l->page.error_code == UNAUTHORIZED || l->page.error_code == FORBIDDEN;
    l->last.met = denied ? TROUBLE_DENIED : TROUBLE_MISSING;
    return FAIL(why, IONTURB_ERROR_NETWORK, "%s: the server says \"%d %s\"", l->r.subject,
                l->page.error_code, l->page.error);
}

static bool repeats_first_page(const lister *l) {
    const listing *files = &l->content->files;
    return l->count_before && files->count > l->count_before &&
           text_same(files->items[0].name, files->items[l->count_before].name);
}

/* A short page is the last, unless its round size suggests a cap of the server's own. */
static bool is_last_page(size_t entries) {
    return !entries || (entries < PAGE_ENTRIES && entries % 50);
}

static bool list_over_https(lister *l, const char *folder, failure *why) {
    for (size_t position = 0; position < MOST_LISTED; position += l->page.entries) {
        path action = path_format("list&maxfiles=%d&pos=%zu", PAGE_ENTRIES, position);
        if (!ask(l, https_url(l->s, action.text, folder).text, read_json_page, why) ||
            (l->page.error_code && !fail_as_refused(l, why))) {
            if (position && l->last.met == TROUBLE_MISSING)
                l->last.met = TROUBLE_BAD_REPLY;
            return false;
        }
        if (repeats_first_page(l)) { /* the server ignores the position */
            restart_page(l);
            return true;
        }
        if (is_last_page(l->page.entries))
            return true;
    }
    return FAIL(why, IONTURB_ERROR_NETWORK, "%s: it does not end", l->r.subject);
}

/* ---- FTPS ---- */

static bool read_ftp_names(void *context, failure *why) {
    lister *l = context;
    listing *files = restart_page(l);
    return !l->reply.size || parse_ftp_listing(l->reply.data, files, why);
}

static bool read_long_listing(void *context, failure *why) {
    lister *l = context;
    listing *files = restart_page(l);
    return !l->reply.size || parse_long_listing(l->reply.data, files, l->last_name, why);
}

/* Pure-FTPd stops at 10,000 entries, and in such a folder it refuses patterns too. MLSD gives those
 * that it comes upon first, but LIST sorts all before it cuts, and can do so in reverse. */
static bool list_from_both_ends(lister *l, const char *url, failure *why) {
    char last_forward[NAME_SIZE];
    l->content->files.count = 0;
    l->r.ftp_listing = "LIST";
    if (!ask(l, url, read_long_listing, why))
        return false;
    if (!l->last.truncated)
        return true;
    text_copy(last_forward, sizeof last_forward, l->last_name);
    l->r.ftp_listing = "LIST -r";
    if (!ask(l, url, read_long_listing, why))
        return false;
    if (strcmp(l->last_name, last_forward) > 0) {
        text_copy(l->content->unlisted_after, NAME_SIZE, last_forward);
        text_copy(l->content->unlisted_before, NAME_SIZE, l->last_name);
    }
    return true;
}

static bool list_over_ftps(lister *l, const char *folder, failure *why) {
    path url = path_format("%s/%s/", l->s->address.text, folder);
    l->r.ftp_listing = "MLSD";
    bool ok = ask(l, url.text, read_ftp_names, why);
    if (!ok && (l->last.met == TROUBLE_REFUSED || l->last.met == TROUBLE_DENIED)) {
        l->r.ftp_listing = "NLST"; /* names only, but every server has it */
        ok = ask(l, url.text, read_ftp_names, why);
    }
    return ok && (!l->last.truncated || list_from_both_ends(l, url.text, why));
}

bool list_esa_folder(server *s, const char *folder, folder_content *content, trouble *met,
                     failure *why) {
    path subject = path_format("the listing of %s on %s", folder, s->address.text);
    SCOPED(lister) l = {.s = s, .content = content};
    l.r = (request){.subject = subject.text,
                    .most_bytes = LARGEST_LISTING,
                    .to_memory = &l.reply,
                    .context = &l};
    bool ok = s->who.account ? list_over_ftps(&l, folder, why) : list_over_https(&l, folder, why);
    *met = l.last.met;
    return ok;
}
