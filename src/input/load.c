#include "input/load.h"

#include <math.h>

#include "base/file.h"
#include "base/text.h"
#include "geo/earth.h"

/* Tells of the records that no day will take. */
static bool account_for_records(const source *s, const records *r, notices *notes, failure *why) {
    size_t in_leap_second = 0, strays = 0, unusable = 0;
    record_links links = links_of(r);
    int64_t start_us = s->day * US_PER_DAY;
    bool has_leap_second = day_ends_in_leap_second(s->day);
    for (size_t i = 0; i < r->count; i++) {
        int64_t t = r->time_us[i];
        if (t >= start_us && t < start_us + US_PER_DAY) {
            unusable += !has_usable_link(links, i);
        } else if (t == TIME_IN_LEAP_SECOND) {
            in_leap_second += has_leap_second;
        } else if (!time_is_valid(t)) {
            unusable++;
        } else if (is_stray(s, t)) { /* CDF_EPOCH has no second 60, so that lands on the next day */
            bool is_leap = has_leap_second && day_of_time(t) == s->day + 1;
            in_leap_second += is_leap;
            strays += !is_leap;
        } else if (s->trusted && !product_touches_day(&s->name, day_of_time(t))) {
            return FAIL_INPUT(why, "it holds records of %s, outside the days in its name; unzip it",
                              format_day(day_of_time(t), "-").text);
        }
    }
    const char *name = path_name(s->path);
    if (in_leap_second)
        notice(notes, IONTURB_MESSAGE_NOTICE, "%s: dropped %zu records inside the leap second",
               name, in_leap_second);
    if (strays)
        notice(notes, IONTURB_MESSAGE_NOTICE,
               "%s: dropped %zu records less than 1 s outside the days in its name", name, strays);
    if (unusable)
        notice(notes, IONTURB_MESSAGE_WARNING, "%s: dropped %zu records without a time or PRN",
               name, unusable);
    return true;
}

static bool judges_any(const variable *flag, const records *r) {
    for (column_array judged = flag->rejects; judged && *judged; judged++)
        if (record_values(r, *judged))
            return true;
    return false;
}

static void warn_of_missing_variables(loader l, const source *s, const records *r, notices *notes) {
    SCOPED(buffer) flags = {0};
    for (const variable *v = r->from->variables; v->name; v++) {
        if (record_values(r, v->into))
            continue;
        if (judges_any(v, r))
            buffer_printf(&flags, "%s%s", flags.size ? ", " : "", v->name);
        else if (r->product->shape == SHAPE_TRACK && v->into->role == ROLE_MEASURED &&
                 column_list_has(l.wanted, v->into))
            notice(notes, IONTURB_MESSAGE_WARNING, "%s has no %s, so its index is missing",
                   path_name(s->path), v->name);
    }
    if (flags.size)
        notice(notes, IONTURB_MESSAGE_WARNING,
               "%s lacks flags (%s), so bad data is kept; export it with them", path_name(s->path),
               buffer_text(&flags));
}

static bool add_receiver_positions(records *r, failure *why) {
    const double *lat_deg = record_values(r, &COLUMN_LAT), *lon_deg = record_values(r, &COLUMN_LON);
    const double *radius_m = record_values(r, &COLUMN_RADIUS);
    vec3 *position_m = allocate(r->count, sizeof *position_m, why);
    for (size_t i = 0; position_m && i < r->count; i++)
        position_m[i] = scaled(direction_of(lat_deg[i], lon_deg[i]), radius_m[i]);
    return store_column(&r->columns, &COLUMN_RECEIVER_POSITION, (double *)position_m, why);
}

static bool complete_links(loader l, bytes content, read_request request, reading *in,
                           failure *why) {
    if (column_list_has(l.wanted, l.tec) && !record_values(&in->all, l.tec)) {
        const variable *chosen = variable_for(in->all.from, l.tec);
        return FAIL_INPUT(why, "it lacks %s, which --tec %s needs; choose another --tec",
                          chosen ? chosen->name : l.tec->name, l.tec_option);
    }
    if (record_values(&in->all, &COLUMN_RECEIVER_POSITION))
        return true;
    SCOPED(column_list) with_place = {0};
    if (!record_values(&in->all, &COLUMN_RADIUS)) {
        reading_free(in);
        if (!column_list_join(&with_place, request.columns, why) ||
            !column_list_add_all(&with_place, COLUMNS(&COLUMN_LAT, &COLUMN_LON, &COLUMN_RADIUS),
                                 why))
            return false;
        request.columns = &with_place;
        if (!read_content(content, &request, in, why))
            return false;
    }
    return add_receiver_positions(&in->all, why);
}

static bool list_columns_to_read(loader l, const product *p, column_list *list, failure *why) {
    for (const baseline *b = p->baselines; b->variables; b++)
        for (const variable *v = b->variables; v->name; v++)
            if (v->rejects && !column_list_add(list, v->into, why))
                return false;
    return column_list_add_all(list, COLUMNS(&COLUMN_PRN, &COLUMN_SYSTEM), why) &&
           column_list_join(list, l.wanted, why);
}

static bool read_data(loader l, const source *s, const source_bytes *data, reading *in,
                      failure *why) {
    const product *kind = s->name.kind;
    SCOPED(column_list) columns = {0};
    read_request request = {data->name, &columns, .one_day = !s->is_long, .day = s->day,
                            .workers = l.workers};
    if (!list_columns_to_read(l, kind, &columns, why) ||
        !read_content(data->content, &request, in, why))
        return false;
    if (!in->all.from)
        return FAIL_INPUT(why, OTHER_PRODUCT);
    if (in->all.product != kind ||
        (s->trusted && in->satellite && in->satellite != s->name.satellite))
        return FAIL_INPUT(why, "what it holds is not what its name says; unzip and rename it");
    return kind->shape == SHAPE_TRACK || complete_links(l, data->content, request, in, why);
}

static bool read_source(loader l, const source *s, reading *in, failure *why) {
    SCOPED(source_bytes) data = {0};
    return source_open(s->path, s->member, &data, why) &&
           (read_data(l, s, &data, in, why) || FAIL_IN(why, "%s", s->path));
}

static bool review(loader l, const source *s, const records *r, notices *notes, failure *why) {
    warn_of_missing_variables(l, s, r, notes);
    return account_for_records(s, r, notes, why) || FAIL_IN(why, "%s", s->path);
}

static bool copy_from_long_file(loader l, const source *s, records *out, notices *notes,
                                failure *why) {
    long_file *file = long_file_take(l.kept, s, why);
    if (!file)
        return false;
    if (!file->tried && read_source(l, s, &file->content, &file->trouble))
        file->trouble.status = IONTURB_OK;
    file->tried = true;
    *why = file->trouble;
    bool ok = !why->status && review(l, s, &file->content.all, notes, why) &&
              records_copy_day(&file->content.all, day_of_source(s), out, why);
    long_file_give_back(l.kept, file);
    return ok;
}

static bool load_source(loader l, const source *s, reading *in, notices *notes, failure *why) {
    size_t conflicts = 0;
    if (s->is_long ? !copy_from_long_file(l, s, &in->all, notes, why)
                   : !read_source(l, s, in, why) || !review(l, s, &in->all, notes, why))
        return false;
    if (!records_narrow(&in->all, day_of_source(s), &conflicts, why) ||
        !screen_records(&in->all, l.screening, l.wanted, why))
        return false;
    if (conflicts > 2 && conflicts * 10 > in->all.count)
        return FAIL_INPUT(why,
                          "%s: %zu different records share a time; were the seconds or their "
                          "fractions lost in a spreadsheet? Export it again",
                          s->path, conflicts);
    if (conflicts)
        notice(notes, IONTURB_MESSAGE_NOTICE, "%s: dropped %zu records that repeat a time%s",
               path_name(s->path), conflicts,
               day_ends_in_leap_second(s->day) ? ", on a day with a leap second" : "");
    return true;
}

bool load_records(loader l, const source_list *sources, records *out, notices *notes,
                  failure *why) {
    for (size_t i = 0; i < sources->count; i++) {
        SCOPED(reading) in = {0};
        if (!load_source(l, &sources->items[i], &in, notes, why) ||
            !records_merge(out, &in.all, why))
            return false;
    }
    return true;
}
