#include "fetch/vires.h"

#include <string.h>
#include <unistd.h>

#include "base/lock.h"
#include "base/text.h"
#include "fetch/cache.h"
#include "fetch/hapi.h"
#include "fetch/receipt.h"

enum { LARGEST_INFO = 4 << 20, LARGEST_REPLY = 1 << 30 };
enum { HAPI_NO_DATA = 1201 };

/* ---- Datasets ---- */

typedef struct vires_dataset {
    struct vires_dataset *next;
    stamp id;
    const product *kind;
    hapi_dataset info;
    failure refusal;       /* set if the server has no such dataset */
    atomic_bool is_strict; /* it takes no request that stops after its last record */
} vires_dataset;

static void release_dataset(vires_dataset *d) {
    hapi_dataset_free(&d->info);
    release(d);
}

void vires_client_free(vires_client *v) {
    while (v->datasets) {
        vires_dataset *d = v->datasets;
        v->datasets = d->next;
        release_dataset(d);
    }
}

path vires_probe_url(const server *s) { return path_format("%s/info?dataset=-", s->address.text); }

typedef struct {
    buffer reply;
    vires_dataset *dataset;
} info_reader;

static void info_reader_free(info_reader *r) { buffer_free(&r->reply); }

static bool read_info(void *context, failure *why) {
    info_reader *r = context;
    JSON *info = json_parse(buffer_bytes(&r->reply), why);
    hapi_dataset_free(&r->dataset->info);
    return info && parse_hapi_info(info, r->dataset->kind, &r->dataset->info, why);
}

static bool ask_about(server *s, vires_dataset *d, failure *why) {
    path url = path_format("%s/info?dataset=%s", s->address.text, d->id.text);
    SCOPED(info_reader) reader = {.dataset = d};
    request r = {.url = url.text,
                 .subject = url.text,
                 .most_bytes = LARGEST_INFO,
                 .to_memory = &reader.reply,
                 .check = read_info,
                 .context = &reader};
    outcome last;
    if (transfer(s, &r, &last, why))
        return true;
    if (last.met != TROUBLE_MISSING)
        return false;
    d->refusal = *why;
    d->info.stop_us = d->info.start_us - 1;
    return true;
}

static vires_dataset *add_dataset(vires_client *v, const product_name *like, failure *why) {
    vires_dataset *d = allocate_zeroed(1, sizeof *d, why);
    if (!d)
        return NULL;
    d->id = format_collection(like);
    d->kind = like->kind;
    d->next = v->datasets;
    if (!ask_about(v->s, d, why)) {
        release_dataset(d);
        return NULL;
    }
    v->datasets = d;
    return d;
}

static vires_dataset *dataset_of(vires_client *v, const product_name *like, failure *why) {
    pthread_mutex_lock(&v->mutex);
    vires_dataset *d = v->datasets;
    while (d && !text_same(d->id.text, format_collection(like).text))
        d = d->next;
    if (!d)
        d = add_dataset(v, like, why);
    pthread_mutex_unlock(&v->mutex);
    return d;
}

/* ---- Asking for records ---- */

/* A range that reaches outside the dataset is refused, not clipped. But `stop` is exclusive, so the
 * last record can be had only from a server that allows a little more. */
static time_span clip(const vires_dataset *d, time_span span) {
    int64_t stop_us = d->info.stop_us + (d->is_strict ? 0 : US_PER_MILLISECOND);
    if (d->info.stop_us < d->info.start_us)
        return (time_span){0};
    return (time_span){MAX(span.start_us, d->info.start_us), MIN(span.stop_us, stop_us)};
}

static bool is_empty(time_span span) { return span.start_us >= span.stop_us; }

/* `asked` is false if the dataset ends before the span starts, or starts after it. */
static bool ask_for_records(server *s, vires_dataset *d, time_span wanted, request r, bool *asked,
                            failure *why) {
    for (time_span span; (*asked = !is_empty(span = clip(d, wanted)));) {
        path url = path_format("%s/data?dataset=%s&parameters=%s&start=%s&stop=%s&format=csv",
                               s->address.text, d->id.text, buffer_text(&d->info.parameters),
                               format_time(span.start_us).text, format_time(span.stop_us).text);
        outcome last;
        r.url = url.text;
        r.most_bytes = LARGEST_REPLY;
        if (transfer(s, &r, &last, why))
            return true;
        if (last.met != TROUBLE_REFUSED || span.stop_us <= d->info.stop_us)
            return false;
        d->is_strict = true;
    }
    return true;
}

static bool says_no_data(bytes reply) {
    failure ignored;
    JSON *root = reply.size && reply.data[0] == '{' ? json_parse(reply, &ignored) : NULL;
    return !reply.size || json_number_at(json_object_get(root, "status"), "code") == HAPI_NO_DATA;
}

static bool is_data_or_none(void *reply, failure *why) {
    return says_no_data(buffer_bytes(reply)) || is_digit(*buffer_text(reply)) ||
           FAIL_INPUT(why, "the reply is not data, perhaps an error page");
}

static bool has_records(server *s, vires_dataset *d, time_span span, bool *found, failure *why) {
    SCOPED(buffer) reply = {0};
    path subject = path_format("%s from %s", d->id.text, format_time(span.start_us).text);
    request r = {
        .subject = subject.text, .to_memory = &reply, .check = is_data_or_none, .context = &reply};
    bool asked = false, ok = ask_for_records(s, d, span, r, &asked, why);
    *found = ok && asked && !says_no_data(buffer_bytes(&reply));
    return ok;
}

static time_span whole_day(int day) {
    return (time_span){day * US_PER_DAY, (day + 1) * US_PER_DAY};
}

/* Of the file that reaches furthest. A damaged one is as good as none. */
static day_holes holes_in(const fetch_settings *s, const listing *had, int day) {
    const listed_file *newest = NULL;
    for (size_t i = 0; i < had->count; i++)
        if (!newest || had->items[i].id.end_us > newest->id.end_us)
            newest = &had->items[i];
    receipt r;
    failure ignored;
    return newest && find_receipt(s, newest, &r, &ignored) ? r.holes
                                                           : (day_holes){{whole_day(day)}, 1};
}

bool vires_has_more(vires_client *v, const product_name *like, int day, const listing *had,
                    bool *has_more, failure *why) {
    day_holes holes = holes_in(v->s->who.settings, had, day);
    *has_more = false;
    for (size_t i = 0; i < holes.count && !*has_more; i++) {
        vires_dataset *d = dataset_of(v, like, why);
        if (!d || !has_records(v->s, d, holes.at[i], has_more, why))
            return false;
    }
    return true;
}

/* ---- Downloading a day ---- */

typedef struct {
    server *s;
    vires_dataset *dataset;
    int day;
    output out;
    bool empty;
} day_download;

static void day_download_free(day_download *d) { output_free(&d->out); }

/* The server streams, so a fault can end a reply cleanly at any line. Ask whether more follows. */
static bool confirm_end(const day_download *d, const day_holes *holes, failure *why) {
    for (size_t i = 0; i < holes->count; i++) {
        bool goes_on = false;
        if (holes->at[i].stop_us != whole_day(d->day).stop_us)
            continue;
        if (!has_records(d->s, d->dataset, holes->at[i], &goes_on, why))
            return false;
        if (goes_on)
            return FAIL_INPUT(why, "the reply stopped at %s, before the data did",
                              format_clock(holes->at[i].start_us).text);
    }
    return true;
}

static bool check_reply(void *context, failure *why) {
    day_download *d = context;
    SCOPED(loaded_file) file = {0};
    day_holes holes;
    size_t header_size = d->dataset->info.header.size;
    if (!load_file(d->out.temporary.text, &file, why))
        return false;
    d->empty =
        says_no_data((bytes){file.content.data + header_size, file.content.size - header_size});
    return d->empty ||
           (find_holes(file.content, d->day, d->dataset->kind->native_steps_us[0], &holes, why) &&
            confirm_end(d, &holes, why));
}

static listed_file name_reply(const product_name *like, time_span span) {
    listed_file file = {.size = -1, .modified_s = -1, .named = true, .id = *like};
    char stem[STEM_LENGTH + 1];
    file.id.start_us = span.start_us;
    file.id.end_us = span.stop_us;
    format_product_stem(&file.id, stem);
    text_format(file.name, sizeof file.name, "%s_HAPI.csv", stem);
    return file;
}

static void tell_of_withheld_record(server *s, const vires_dataset *d, int day) {
    if (d->is_strict && day_of_time(d->info.stop_us) == day)
        tell(s->messages, IONTURB_MESSAGE_NOTICE,
             "%s ends at %s, and the server does not give a record of that time; a later run "
             "fetches what follows",
             d->id.text, format_time(d->info.stop_us).text);
}

/* Adds the file to `files`, unless the server has no records. */
static bool download_day(server *s, vires_dataset *dataset, const product_name *like, int day,
                         listing *files, failure *why) {
    /* Up to and with the last record, so that the name does not depend on is_strict. */
    time_span span = whole_day(day);
    span = (time_span){MAX(span.start_us, dataset->info.start_us),
                       MIN(span.stop_us, dataset->info.stop_us + 1)};
    if (is_empty(span))
        return true;
    listed_file file = name_reply(like, span);
    path target = cache_path_of(s->who.settings, &file);
    SCOPED(file_lock) lock = {0};
    SCOPED(day_download) d = {.s = s, .dataset = dataset, .day = day};
    file.is_new = file_size(target.text) < 0;
    if (!file_lock_beside(&lock, target.text, s->who.cancelled, why))
        return false;
    if (file.is_new && file_size(target.text) >= 0) /* another process got it while we waited */
        return LIST_ADD(files, file, why);
    request r = {.subject = file.name,
                 .to_file = &d.out,
                 .preamble = buffer_text(&dataset->info.header),
                 .check = check_reply,
                 .context = &d};
    bool asked = false;
    if (!output_open(&d.out, target.text, why) ||
        !ask_for_records(s, dataset, whole_day(day), r, &asked, why))
        return false;
    tell_of_withheld_record(s, dataset, day);
    return !asked || d.empty || (output_commit(&d.out, why) && LIST_ADD(files, file, why));
}

/* The server forgets its oldest FAST data, so an earlier reply may hold more than the new one. */
static bool keep_or_remove_earlier(const fetch_settings *s, const listing *earlier, listing *files,
                                   failure *why) {
    bool has_new = files->count;
    for (size_t i = 0; i < earlier->count; i++) {
        const listed_file *old = &earlier->items[i];
        path name = cache_path_of(s, old);
        if (has_new && text_same(old->name, files->items[0].name))
            continue;
        if (!has_new || old->id.start_us + US_PER_SECOND <= files->items[0].id.start_us) {
            if (!LIST_ADD(files, *old, why))
                return false;
        } else if (!cache_reaches_by_link(s, name.text)) {
            unlink(name.text);
        }
    }
    return true;
}

static bool refresh(vires_client *v, const product_name *like, int day, const listing *cached,
                    listing *files, failure *refusal, failure *why) {
    bool has_more = !cached->count;
    if (!has_more && !vires_has_more(v, like, day, cached, &has_more, why)) {
        if (why->status != IONTURB_ERROR_NETWORK)
            return false;
        if (!atomic_exchange(&v->said_unchecked, true))
            tell(v->s->messages, IONTURB_MESSAGE_WARNING,
                 "using cached days without knowing whether their gaps have been filled: %s",
                 why->message);
    }
    if (!has_more)
        return true;
    vires_dataset *d = dataset_of(v, like, why);
    if (d)
        *refusal = d->refusal;
    return d && download_day(v->s, d, like, day, files, why);
}

bool fetch_from_vires(vires_client *v, const product_name *like, int day, listing *files,
                      failure *refusal, failure *why) {
    const fetch_settings *s = v->s->who.settings;
    SCOPED(listing) cached = {0};
    return cache_choose(s, like, day, CACHED, &cached, why) &&
           refresh(v, like, day, &cached, files, refusal, why) &&
           keep_or_remove_earlier(s, &cached, files, why);
}
