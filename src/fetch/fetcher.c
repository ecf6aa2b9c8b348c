#include "fetch/fetcher.h"

#include <string.h>

#include "base/system.h"
#include "base/text.h"
#include "fetch/cache.h"
#include "fetch/esa.h"

bool normalise_server(service from, const char *given, path *address, failure *why) {
    static const char *const USUAL[] = {[SERVICE_HTTPS] = ("https://" ESA_HOST),
                                        [SERVICE_FTPS] = ("ftp://" ESA_HOST),
                                        [SERVICE_VIRES] = "https://vires.services/hapi"};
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
    *address = path_format("%s://%.*s", scheme, (int)length, host);
    if (from == SERVICE_VIRES && !text_ends_ignoring_case(address->text, "/hapi"))
        *address = path_join(address->text, "hapi");
    return length || FAIL_USAGE(why, "--server %s names no host", given);
}

bool fetcher_start(fetcher *f, const fetch_settings *settings, messenger *messages,
                   const atomic_bool *cancelled, failure *why) {
    server *s = &f->remote;
    bool is_ftps = settings->from == SERVICE_FTPS;
    *f = (fetcher){.settings = settings,
                   .remote = {{settings, is_ftps ? &f->account : NULL, cancelled}, messages},
                   .esa = {s, PTHREAD_MUTEX_INITIALIZER},
                   .vires = {s, PTHREAD_MUTEX_INITIALIZER}};
    server_start(s);
    if (!normalise_server(settings->from, settings->server, &s->address, why))
        return false;
    s->probe_url = settings->from == SERVICE_VIRES ? vires_probe_url(s) : esa_probe_url(s);
    if (!is_ftps || settings->offline)
        return true;
    if (!find_credentials(settings->credentials_file, &f->account, why))
        return false;
    tell(messages, IONTURB_MESSAGE_NOTICE, "the FTPS account comes from %s", f->account.origin);
    return true;
}

void fetcher_free(fetcher *f) {
    esa_search_free(&f->esa);
    vires_client_free(&f->vires);
    server_free(&f->remote);
    system_wipe(&f->account, sizeof f->account);
}

static product_name name_like(const fetcher *f, const product *kind, satellite_day id) {
    return (product_name){.kind = kind, .satellite = id.satellite, .fast = f->settings->fast};
}

static void explain_absence(const fetch_settings *s, const product *kind, int day,
                            const esa_finding *found, char reason[REASON_SIZE]) {
    enum { USUAL_LATENESS_DAYS = 2 };
    const failure *refusal = &found->denial;
    int age_days = day_of_time(time_now()) - day;
    if (s->offline)
        text_format(reason, REASON_SIZE,
                    "the cache has no %s file of that day, and --offline is set", kind->name);
    else if (s->fast && !kind->esa.fast_folder)
        text_format(reason, REASON_SIZE, "%s has no FAST form; leave out --fast", kind->name);
    else if (*found->unplaced)
        text_format(reason, REASON_SIZE,
                    "the server's %s files have names such as %s, which do not tell the day and "
                    "the satellite; get the file in a browser, and give it to ionturb run",
                    kind->name, found->unplaced);
    else if (s->fast && !refusal->status)
        text_format(reason, REASON_SIZE,
                    "the server has no FAST %s file of that day; it keeps only recent ones",
                    kind->name);
    else if (!s->fast && kind->esa.fast_folder &&
             age_days <= kind->esa.delay_days + USUAL_LATENESS_DAYS)
        text_format(reason, REASON_SIZE,
                    "%s is not out yet: it comes about %d days late; try --fast", kind->name,
                    kind->esa.delay_days);
    else if (refusal->status)
        text_format(reason, REASON_SIZE, "no %s file was found, and the server refuses %s",
                    kind->name, refusal->message);
    else
        text_format(reason, REASON_SIZE, "the server has no %s file of that day", kind->name);
}

bool fetch_product(fetcher *f, const product *kind, satellite_day id, listing *files,
                   char reason[REASON_SIZE], failure *why) {
    product_name like = name_like(f, kind, id);
    esa_finding found = {0};
    bool ok = false;
    if (!kind->esa.file_type) {
        text_format(reason, REASON_SIZE, "%s of %s cannot be downloaded; give its files",
                    kind->name, id.satellite->title);
        return true;
    }
    if (f->settings->offline)
        ok = cache_choose(f->settings, &like, id.day, CACHED, &found.files, why);
    else if (f->settings->from == SERVICE_VIRES)
        ok = fetch_from_vires(&f->vires, &like, id.day, &found.files, &found.denial, why);
    else
        ok = fetch_from_esa(&f->esa, &like, id.day, &found, why);
    *files = found.files;
    if (ok && !files->count)
        explain_absence(f->settings, kind, id.day, &found, reason);
    return ok;
}

void drop_download(fetcher *f, const listed_file *file) {
    path name = cache_path_of(f->settings, file);
    failure why;
    if (file->is_new || !cache_reaches_by_link(f->settings, name.text)) {
        if (!drop_from_cache(f->settings, file, &why))
            tell(f->remote.messages, IONTURB_MESSAGE_WARNING, "%s", why.message);
    } else if (!atomic_exchange(&f->said_linked, true)) {
        tell(f->remote.messages, IONTURB_MESSAGE_NOTICE,
             "--drop-downloads leaves the files that were already behind a link, such as %s",
             name.text);
    }
}

bool was_dropped(const fetcher *f, const product *kind, satellite_day id) {
    product_name like = name_like(f, kind, id);
    SCOPED(listing) files = {0};
    failure ignored;
    return kind->esa.file_type &&
           cache_choose(f->settings, &like, id.day, DROPPED, &files, &ignored) && files.count;
}

static bool find_without_download(fetcher *f, const product_name *like, int day,
                                  esa_finding *found) {
    failure ignored;
    bool has_more = false;
    if (!f->settings->offline && f->settings->from != SERVICE_VIRES)
        return find_on_esa(&f->esa, like, day, false, found, &ignored);
    if (!cache_choose(f->settings, like, day, CACHED | DROPPED, &found->files, &ignored))
        return false;
    return f->settings->offline ||
           (vires_has_more(&f->vires, like, day, &found->files, &has_more, &ignored) && !has_more);
}

bool recall_product(fetcher *f, const product *kind, satellite_day id, receipts *inputs) {
    product_name like = name_like(f, kind, id);
    SCOPED(esa_finding) found = {0};
    if (kind->esa.file_type && !find_without_download(f, &like, id.day, &found))
        return false;
    for (size_t i = 0; i < found.files.count; i++) {
        const listed_file *file = &found.files.items[i];
        receipt r;
        failure ignored;
        if (!find_receipt(f->settings, file, &r, &ignored) || !receipt_matches(&r, file) ||
            !LIST_ADD(inputs, r, &ignored))
            return false;
    }
    return true;
}
