#include "fetch/fetcher.h"

#include <string.h>

#include "base/text.h"
#include "missions/catalogue.h"

bool normalise_server(service from, const char *given, path *server, failure *why) {
    static const char *const USUAL[] = {("https://" ESA_HOST), ("ftp://" ESA_HOST),
                                        "https://vires.services/hapi"};
    given = given ? given : USUAL[from];
    const char *host = strstr(given, "://");
    bool is_ftp = text_starts(given, "ftp://") || text_starts(given, "ftps://");
    bool is_http = text_starts(given, "http://") || text_starts(given, "https://");
    if (strchr(given, '@'))
        return FAIL_USAGE(why, "--server must not hold a user or password; see --credentials");
    if (host && (from == SERVICE_FTPS ? !is_ftp : !is_http))
        return FAIL_USAGE(why, "--server %s does not suit this --source; it should start with %s",
                          given, from == SERVICE_FTPS ? "ftp://" : "https:// or http://");
    host = host ? host + 3 : given;
    /* To libcurl, ftps:// means implicit TLS. ESA's is explicit, and we always insist on it. */
    const char *scheme = from == SERVICE_FTPS            ? "ftp"
                         : text_starts(given, "http://") ? "http"
                                                         : "https";
    size_t length = strlen(host);
    while (length && host[length - 1] == '/')
        length--;
    *server = path_format("%s://%.*s", scheme, (int)length, host);
    if (from == SERVICE_VIRES && !text_ends_ignoring_case(server->text, "/hapi"))
        *server = path_join(server->text, "hapi");
    return length || FAIL_USAGE(why, "--server %s names no host", given);
}

static bool list_folders(fetcher *f, failure *why) {
    for (size_t i = 0; satellite_at(i); i++)
        for (const product *const *p = satellite_at(i)->mission->products; *p; p++)
            for (int tree = 0; tree < ESA_TREES; tree++)
                if (!LIST_ADD(&f->folders, ((remote_folder){*p, satellite_at(i), tree}), why))
                    return false;
    for (size_t i = 0; i < f->folders.count; i++)
        pthread_mutex_init(&f->folders.items[i].mutex, NULL);
    return true;
}

remote_folder *folder_of(fetcher *f, const product_name *like, int tree) {
    remote_folder *folder = f->folders.items;
    while (folder->kind != like->kind || folder->satellite != like->satellite ||
           folder->tree != tree)
        folder++;
    return folder;
}

bool fetcher_start(fetcher *f, const fetch_settings *settings, messenger *messages, failure *why) {
    memset(f, 0, sizeof *f);
    f->settings = settings;
    pthread_mutex_init(&f->mutex, NULL);
    if (!list_folders(f, why) ||
        !normalise_server(settings->from, settings->server, &f->server, why))
        return false;
    if (settings->from != SERVICE_FTPS || settings->offline)
        return true;
    if (!find_credentials(settings->credentials_file, &f->account, why))
        return false;
    tell(messages, IONTURB_MESSAGE_NOTICE, "the FTPS account comes from %s", f->account.origin);
    return true;
}

void fetcher_free(fetcher *f) {
    for (size_t i = 0; i < f->folders.count; i++) {
        listing_free(&f->folders.items[i].files);
        json_decref(f->folders.items[i].hapi_info);
    }
    release(f->folders.items);
    explicit_bzero(&f->account, sizeof f->account);
}

connection fetcher_connect(const fetcher *f, messenger *messages, const atomic_bool *cancelled) {
    return (connection){.settings = f->settings,
                        .account = f->settings->from == SERVICE_FTPS ? &f->account : NULL,
                        .messages = messages,
                        .cancelled = cancelled};
}

bool fetcher_transfer(fetcher *f, connection *c, const request *r, failure *why) {
    /* Until a login has succeeded, only one is tried at a time. */
    pthread_mutex_lock(&f->mutex);
    *why = f->hopeless;
    c->refused = false;
    bool alone = !f->reached && f->settings->from == SERVICE_FTPS;
    if (!alone)
        pthread_mutex_unlock(&f->mutex);
    bool tried = !why->status, ok = tried && transfer(c, r, why);
    if (!alone)
        pthread_mutex_lock(&f->mutex);
    f->reached |= tried && !c->hopeless;
    if (tried && !ok && c->hopeless && !f->hopeless.status)
        f->hopeless = *why;
    if (tried && !ok && c->hopeless)
        *why = f->hopeless;
    if (ok && r->to_file)
        f->downloaded_bytes += r->to_file->size;
    pthread_mutex_unlock(&f->mutex);
    return ok;
}

static void explain_absence(fetcher *f, const product_name *like, int day,
                            char reason[REASON_SIZE]) {

    const fetch_settings *s = f->settings;
    const char *name = like->kind->name;
    int age_days = day_of_time(time_now()) - day;
    remote_folder *folder = folder_of(f, like, 0);
    pthread_mutex_lock(&folder->mutex);
    if (s->offline)
        text_format(reason, REASON_SIZE,
                    "the cache has no %s file of that day, and --offline is set", name);
    else if (folder->refused)
        text_format(reason, REASON_SIZE, "the server refuses to list the %s files", name);
    else if (s->fast)
        text_format(reason, REASON_SIZE,
                    "the server has no FAST %s file of that day; it keeps only recent ones", name);
    else if (age_days <= like->kind->esa.delay_days + 2)
        text_format(reason, REASON_SIZE,
                    "%s is not out yet: it comes about %d days late; try --fast", name,
                    like->kind->esa.delay_days);
    else
        text_format(reason, REASON_SIZE, "the server has no %s file of that day", name);
    pthread_mutex_unlock(&folder->mutex);
}

bool fetch_product(fetcher *f, connection *c, const product *kind, satellite_day id, listing *files,
                   char reason[REASON_SIZE], failure *why) {
    if (!kind->esa.file_type) {
        text_format(reason, REASON_SIZE, "%s of %s cannot be downloaded; give its files",
                    kind->name, id.satellite->title);
        return true;
    }
    int day = id.day;
    product_name like = {.kind = kind, .satellite = id.satellite, .fast = f->settings->fast};
    bool ok = f->settings->offline ? cache_choose(f->settings, &like, day, files, why)
              : f->settings->from == SERVICE_VIRES ? fetch_from_vires(f, c, &like, day, files, why)
                                                   : fetch_from_esa(f, c, &like, day, files, why);
    if (ok && !files->count)
        explain_absence(f, &like, day, reason);
    return ok;
}
