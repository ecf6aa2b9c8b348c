/* VirES's HAPI service. A day is one request, kept in the cache as CSV under a header line. */
#include "fetch/hapi.h"

#include <string.h>
#include <unistd.h>

#include "base/date_parse.h"
#include "base/lock.h"
#include "base/text.h"
#include "fetch/fetcher.h"
#include "input/reader.h"

enum { LARGEST_INFO = 4 << 20, LARGEST_REPLY = 1 << 30, HAPI_NO_DATA = 1201 };
/* A reply that ends earlier than this before the end of its range may have been cut. */
enum { SUSPICIOUS_GAP_US = 1000000 };

void hapi_dataset_free(hapi_dataset *d) {
    buffer_free(&d->parameters);
    buffer_free(&d->header);
}

static bool date_at(const json_t *info, const char *key, int64_t *unix_us, failure *why) {
    char text[64];
    text_format(text, sizeof text, "%s", json_text_at(info, key));
    if (strlen(text) <= 11) /* a date alone */
        text_format(text, sizeof text, "%.10sT00:00", json_text_at(info, key));
    return (parse_time(text, unix_us, why) && time_is_valid(*unix_us)) ||
           FAIL_INPUT(why, "the reply has no usable %s", key);
}

bool parse_hapi_info(const json_t *info, const product *kind, hapi_dataset *d, failure *why) {
    if (!date_at(info, "startDate", &d->start_us, why) ||
        !date_at(info, "stopDate", &d->stop_us, why))
        return false;
    const json_t *parameters = json_object_get(info, "parameters");
    buffer_add_text(&d->header, "Timestamp");
    for (size_t i = 1; i < json_array_size(parameters); i++) {
        const json_t *parameter = json_array_get(parameters, i);
        const char *name = json_text_at(parameter, "name");
        if (!product_reads_variable(kind, name))
            continue;
        buffer_printf(&d->parameters, "%s%s", d->parameters.size ? "," : "", name);
        if (json_integer_value(json_array_get(json_object_get(parameter, "size"), 0)) == 3)
            buffer_printf(&d->header, ",%s[0],%s[1],%s[2]", name, name, name);
        else
            buffer_printf(&d->header, ",%s", name);
    }
    buffer_add_text(&d->header, "\r\n");
    return buffer_ok(&d->parameters, why) && buffer_ok(&d->header, why) &&
           (d->parameters.size ||
            FAIL_INPUT(why, "the reply lists none of the variables that we need"));
}

typedef struct {
    buffer reply;
    const product *kind;
    json_t **info;
} info_reader;

static bool read_info(void *context, failure *why) {
    info_reader *r = context;
    SCOPED(hapi_dataset) trial = {0};
    json_decref(*r->info);
    return (*r->info = json_parse(buffer_bytes(&r->reply), why)) &&
           parse_hapi_info(*r->info, r->kind, &trial, why);
}

static bool describe_dataset(fetcher *f, connection *c, const product_name *like, hapi_dataset *d,
                             failure *why) {
    remote_folder *folder = folder_of(f, like, 0);
    pthread_mutex_lock(&folder->mutex);
    if (!folder->current) {
        path url = path_format("%s/info?dataset=%s", f->server.text, format_collection(like).text);
        info_reader reader = {.kind = like->kind, .info = &folder->hapi_info};
        request r = {.url = url.text,
                     .subject = url.text,
                     .most_bytes = LARGEST_INFO,
                     .to_memory = &reader.reply,
                     .check = read_info,
                     .context = &reader};
        if (fetcher_transfer(f, c, &r, &folder->trouble) || (folder->refused = c->refused))
            folder->trouble.status = IONTURB_OK;
        folder->current = true;
        buffer_free(&reader.reply);
    }
    *why = folder->trouble;
    bool ok =
        !why->status && (folder->refused || parse_hapi_info(folder->hapi_info, like->kind, d, why));
    pthread_mutex_unlock(&folder->mutex);
    return ok;
}

typedef struct {
    fetcher *f;
    connection *c;
    const hapi_dataset *dataset;
    const listed_file *file;
    int64_t stop_us;
    output out;
    buffer rest;
    bool empty;
} hapi_request;

static void hapi_request_free(hapi_request *d) {
    output_free(&d->out);
    buffer_free(&d->rest);
}

static path data_url(const hapi_request *d, int64_t start_us) {
    const product_name *id = &d->file->id;
    return path_format("%s/data?dataset=%s&parameters=%s&start=%s&stop=%s&format=csv",
                       d->f->server.text, format_collection(id).text,
                       buffer_text(&d->dataset->parameters), format_time(start_us).text,
                       format_time(d->stop_us).text);
}

static bool says_no_data(bytes reply) {
    failure ignored;
    JSON *root = reply.size && reply.data[0] == '{' ? json_parse(reply, &ignored) : NULL;
    return !reply.size || json_number_at(json_object_get(root, "status"), "code") == HAPI_NO_DATA;
}

static bool accept_anything(void *context, failure *why) {
    (void)context, (void)why;
    return true;
}

/* The server streams, so a fault can end a reply cleanly at any line. Ask whether more follows. */
static bool confirm_end(hapi_request *d, int64_t last_us, failure *why) {
    if (d->stop_us - last_us <= SUSPICIOUS_GAP_US)
        return true;
    path url = data_url(d, last_us + SUSPICIOUS_GAP_US / 4);
    request r = {.url = url.text,
                 .subject = "the rest of the day",
                 .most_bytes = LARGEST_REPLY,
                 .to_memory = &d->rest,
                 .check = accept_anything};
    return fetcher_transfer(d->f, d->c, &r, why) &&
           (says_no_data(buffer_bytes(&d->rest)) ||
            FAIL_INPUT(why, "the reply stopped at %s, before the data did",
                       format_clock(last_us).text));
}

static bool check_reply(void *context, failure *why) {
    hapi_request *d = context;
    SCOPED(mapped_file) file = {0};
    if (!map_file(d->out.temporary.text, &file, why))
        return false;
    bytes all = file.content,
          body = {all.data + d->dataset->header.size, all.size - d->dataset->header.size};
    if ((d->empty = says_no_data(body)))
        return true;
    if (!is_digit((char)body.data[0]))
        return FAIL_INPUT(why, "the reply is not data, perhaps an error page");
    if (body.data[body.size - 1] != '\n')
        return FAIL_INPUT(why, "the reply was cut short");
    SCOPED(reading) in = {0};
    if (!read_csv(all, &(read_request){.file_name = "", .all_columns = true}, &in, why))
        return false;
    if (!in.all.count || !time_is_valid(in.all.time_us[in.all.count - 1]))
        return in.all.count || FAIL_INPUT(why, "the reply holds no records");
    return confirm_end(d, in.all.time_us[in.all.count - 1], why);
}

static bool download_day(hapi_request *d, int64_t start_us, failure *why) {
    path target = cache_path_of(d->f->settings, d->file), url = data_url(d, start_us);
    SCOPED(file_lock) lock = {0};
    if (file_size(target.text) < 0 && !file_lock_beside(&lock, target.text, d->c->cancelled, why))
        return false;
    if (file_size(target.text) >= 0)
        return true;
    request r = {.url = url.text,
                 .subject = d->file->name,
                 .most_bytes = LARGEST_REPLY,
                 .to_file = &d->out,
                 .preamble = buffer_text(&d->dataset->header),
                 .check = check_reply,
                 .context = d};
    bool ok = output_open(&d->out, target.text, why) && fetcher_transfer(d->f, d->c, &r, why) &&
              (d->empty || output_commit(&d->out, why));
    output_free(&d->out);
    return ok;
}

bool fetch_from_vires(fetcher *f, connection *c, const product_name *like, int day, listing *files,
                      failure *why) {
    SCOPED(listing) cached = {0};
    SCOPED(hapi_dataset) dataset = {0};
    if (!cache_choose(f->settings, like, day, &cached, why))
        return false;
    if (cached.count && cached.items[0].id.end_us - cached.items[0].id.start_us == US_PER_DAY)
        return LIST_ADD(files, cached.items[0], why);
    if (!describe_dataset(f, c, like, &dataset, why))
        return false;
    /* A range that reaches outside the dataset is refused, not clipped. */
    int64_t start_us = MAX(day * US_PER_DAY, dataset.start_us);
    int64_t stop_us = MIN((day + 1) * US_PER_DAY, dataset.stop_us);
    if (start_us >= stop_us)
        return true;
    listed_file file = {.id = *like, .size = -1, .modified_s = -1};
    file.id.start_us = start_us;
    file.id.end_us = stop_us;
    format_product_stem(&file.id, file.name);
    text_format(file.name + STEM_LENGTH, sizeof file.name - STEM_LENGTH, "_HAPI.csv");
    SCOPED(hapi_request) d = {
        .f = f, .c = c, .dataset = &dataset, .file = &file, .stop_us = stop_us};
    if (!download_day(&d, start_us, why))
        return false;
    for (size_t i = 0; !d.empty && i < cached.count; i++) /* what the day had before it grew */
        if (!text_same(cached.items[i].name, file.name))
            unlink(cache_path_of(f->settings, &cached.items[i]).text);
    return d.empty || LIST_ADD(files, file, why);
}
