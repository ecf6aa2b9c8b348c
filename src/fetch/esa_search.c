#include "fetch/esa_search.h"

#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "fetch/cache.h"
#include "fetch/choice.h"

/* A listing that failed by itself, with the server in service, is asked for again after this. */
#define FAILURE_LASTS_S 300.0

enum { DEEPEST = 3, MOST_SUBFOLDERS = 16 };

typedef struct esa_folder {
    struct esa_folder *next;
    path name;
    pthread_mutex_t mutex; /* guards all below */
    folder_content content;
    bool loaded;  /* from the cache or the server */
    bool current; /* the server has answered in this run */
    bool denied, warned;
    failure trouble; /* of the last request */
    double failed_s;
} esa_folder;

void esa_search_free(esa_search *search) {
    while (search->folders) {
        esa_folder *folder = search->folders;
        search->folders = folder->next;
        folder_content_free(&folder->content);
        release(folder);
    }
}

/* ---- One folder ---- */

static esa_folder *folder_named(esa_search *search, const path *name, failure *why) {
    pthread_mutex_lock(&search->mutex);
    esa_folder *folder = search->folders;
    while (folder && !text_same(folder->name.text, name->text))
        folder = folder->next;
    if (!folder && (folder = allocate(1, sizeof *folder, why))) {
        *folder = (esa_folder){search->folders, *name, PTHREAD_MUTEX_INITIALIZER};
        search->folders = folder;
    }
    pthread_mutex_unlock(&search->mutex);
    return folder;
}

static path stored_listing(const server *s, const esa_folder *folder) {
    return cache_path_for_url(s->who.settings, "listings",
                              path_join(s->address.text, folder->name.text).text);
}

static bool load_stored(const server *s, esa_folder *folder) {
    SCOPED(loaded_file) file = {0};
    path stored = stored_listing(s, folder);
    listing_page page;
    failure ignored;
    folder->content.files.count = 0;
    return cache_is_fresh(stored.text) && load_file(stored.text, &file, &ignored) &&
           parse_json_listing(file.content, &folder->content.files, &page, &ignored);
}

static void store(const server *s, const esa_folder *folder) {
    SCOPED(buffer) text = {0};
    failure ignored; /* a read-only cache that has the files is still of use */
    print_json_listing(&folder->content.files, &text);
    (void)!write_buffer(stored_listing(s, folder).text, &text, &ignored);
}

static bool ask_server(server *s, esa_folder *folder, failure *why) {
    if (folder->failed_s > 0 && seconds_elapsed() < folder->failed_s + FAILURE_LASTS_S) {
        *why = folder->trouble;
        return false;
    }
    SCOPED(folder_content) content = {0};
    trouble met = TROUBLE_NONE;
    bool listed = list_esa_folder(s, folder->name.text, &content, &met, &folder->trouble);
    if (!listed && met != TROUBLE_MISSING && met != TROUBLE_DENIED) {
        *why = folder->trouble;
        failure ignored;
        folder->failed_s = server_is_given_up(s, &ignored) ? 0 : seconds_elapsed();
        return false;
    }
    if (!listed)
        content.files.count = 0;
    folder_content_free(&folder->content);
    folder->content = content;
    content = (folder_content){0};
    folder->loaded = folder->current = true;
    folder->denied = met == TROUBLE_DENIED;
    if (listed && !*folder->content.unlisted_before)
        store(s, folder);
    return true;
}

/* ---- One product's folder, and those below it ---- */

typedef struct {
    esa_search *search;
    const product_name *like;
    int day;
    bool insist;
    esa_finding *found;
    esa_folder *denied;
} query;

/* Names sort by their start, and a file that starts the day before may reach into this one. */
static bool may_be_unlisted(const folder_content *content, const query *q) {
    stamp collection = format_collection(q->like);
    path first = path_format("%s_%s", collection.text, format_day(q->day - 1, "").text),
         end = path_format("%s_%s", collection.text, format_day(q->day + 1, "").text);
    return *content->unlisted_before && strcmp(content->unlisted_after, end.text) < 0 &&
           strcmp(content->unlisted_before, first.text) > 0;
}

/* "Sat_1" gives '1'; any other name 0. */
static char code_of_folder(const char *name) {
    return strncasecmp(name, "Sat_", 4) == 0 && name[4] && !name[5] ? name[4] : '\0';
}

/* Not another satellite's, another year's, or one of superseded files. */
static bool may_hold_the_day(const char *name, const query *q) {
    const satellite *s = q->like->satellite;
    int number = 0;
    date d = date_of_day(q->day);
    if (code_of_folder(name))
        return !s->code || !strchr(q->like->kind->esa.file_type, '?') ||
               satellite_of_code(s->mission, code_of_folder(name)) == s;
    if (text_to_int(name, 1, 999999, &number))
        return number == d.year || number == d.month || number == 100 * d.year + d.month;
    return strncasecmp(name, "old", 3) != 0 && strncasecmp(name, "prev", 4) != 0;
}

static bool is_own_folder(const char *name, const query *q) {
    return !strchr(q->like->kind->esa.file_type, '?') || strcasestr(name, "/Sat_");
}

static bool look_into(query *q, esa_folder *folder, listing *subfolders, failure *why) {
    server *s = q->search->s;
    if (!folder->loaded && !q->insist)
        folder->loaded = load_stored(s, folder);
    if ((!folder->loaded || (q->insist && !folder->current)) && !ask_server(s, folder, why))
        return false;
    if (folder->denied && !q->denied) {
        q->denied = folder;
        q->found->denial = folder->trouble;
    }
    if (may_be_unlisted(&folder->content, q))
        return FAIL(
            why, IONTURB_ERROR_NETWORK,
            "the server cuts the listing of %s short, so the newest version of a day cannot "
            "be told; use --source https",
            folder->name.text);
    const listing *all = &folder->content.files;
    for (size_t i = 0; i < all->count && subfolders->count < MOST_SUBFOLDERS; i++)
        if (all->items[i].is_folder && may_hold_the_day(all->items[i].name, q) &&
            !LIST_ADD(subfolders, all->items[i], why))
            return false;
    if (unplaced_name(all, q->day))
        text_copy(q->found->unplaced, NAME_SIZE, unplaced_name(all, q->day));
    q->found->folder = folder->name;
    return choose_files(all, q->like, q->day, is_own_folder(folder->name.text, q), &q->found->files,
                        why);
}

/* NOLINTNEXTLINE(misc-no-recursion): at most DEEPEST levels */
static bool search_below(query *q, const path *name, int depth, failure *why) {
    SCOPED(listing) subfolders = {0};
    esa_folder *folder = folder_named(q->search, name, why);
    if (!folder)
        return false;
    pthread_mutex_lock(&folder->mutex);
    bool ok = look_into(q, folder, &subfolders, why);
    pthread_mutex_unlock(&folder->mutex);
    for (size_t i = 0; ok && depth < DEEPEST && !q->found->files.count && i < subfolders.count;
         i++) {
        path below = path_join(name->text, subfolders.items[i].name);
        ok = search_below(q, &below, depth + 1, why);
    }
    return ok;
}

static bool reaches_midnight(const listing *files, int day) {
    for (size_t i = 0; i < files->count; i++)
        if (files->items[i].id.end_us >= (day + 1) * US_PER_DAY)
            return true;
    return false;
}

/* Stored listings serve if they have the day; FAST days grow, so for them, all of the day. */
static bool search_tree(query *q, const path *top, bool insist, failure *why) {
    const listing *files = &q->found->files;
    q->insist = insist;
    if (!search_below(q, top, 0, why))
        return false;
    if (insist || (files->count && (!q->like->fast || reaches_midnight(files, q->day))))
        return true;
    q->insist = true;
    return search_below(q, top, 0, why);
}

/* ---- The trees of baselines ---- */

static path fill_in(const char *pattern, const char *tree, const satellite *s) {
    path name = {""};
    for (const char *c = pattern; *c; c++)
        name = *c == '*' ? path_format("%s%s", name.text, tree)
                         : path_format("%s%c", name.text, *c == '?' ? s->code : *c);
    return name;
}

static void warn_once_of_denial(const query *q) {
    pthread_mutex_lock(&q->denied->mutex);
    if (!q->denied->warned)
        tell(q->search->s->messages, IONTURB_MESSAGE_WARNING,
             "access is denied to %s; taking files from %s, which may be older",
             q->found->denial.message, q->found->folder.text);
    q->denied->warned = true;
    pthread_mutex_unlock(&q->denied->mutex);
}

bool find_on_esa(esa_search *search, const product_name *like, int day, bool insist,
                 esa_finding *found, failure *why) {
    const char *pattern = like->fast ? like->kind->esa.fast_folder : like->kind->esa.folder;
    query q = {.search = search, .like = like, .day = day, .found = found};
    found->files.count = 0;
    found->unplaced[0] = '\0';
    found->denial.status = IONTURB_OK;
    if (!pattern)
        return true;
    path latest = fill_in(pattern, "Latest_baselines", like->satellite),
         entire = fill_in(pattern, "Entire_mission_data", like->satellite);
    if (!search_tree(&q, &latest, insist, why))
        return false;
    /* Many accounts cannot enter the second tree, and its denial must not cost them a day. */
    bool first_is_denied = q.denied;
    if (!found->files.count && strchr(pattern, '*') && !search_tree(&q, &entire, insist, why))
        return false;
    if (first_is_denied && !found->files.count)
        return FAIL(why, IONTURB_ERROR_NETWORK, "access is denied to %s", found->denial.message);
    if (first_is_denied)
        warn_once_of_denial(&q);
    return true;
}
