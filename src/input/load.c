#include "input/load.h"

#include <math.h>

#include "base/file.h"
#include "base/text.h"
#include "geo/earth.h"

/* Tells of the records that no day will take. */
static bool account_for_records(const source *s, const records *r, notices *notes, failure *why) {
    size_t in_leap_second = 0, strays = 0, unusable = 0;
    const double *prn = r->values[FIELD_PRN];
    int64_t start_us = s->day * US_PER_DAY;
    bool has_leap_second = day_ends_in_leap_second(s->day);
    for (size_t i = 0; i < r->count; i++) {
        int64_t t = r->time_us[i];
        if (t >= start_us && t < start_us + US_PER_DAY) {
            unusable += prn && !(prn[i] >= 0 && prn[i] < MOST_PRNS);
        } else if (t == TIME_IN_LEAP_SECOND) {
            in_leap_second += has_leap_second;
        } else if (!time_is_valid(t)) {
            unusable++;
        } else if (is_stray(s, t)) { /* CDF_EPOCH has no second 60, so that lands on the next day */
            ++*(has_leap_second && day_of_time(t) == s->day + 1 ? &in_leap_second : &strays);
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

static void warn_of_missing_variables(const source *s, const records *r, notices *notes) {
    SCOPED(buffer) flags = {0};
    for (field f = FIELD_NE; f <= FIELD_FLAG_TE; f++) {
        bool is_flag = f >= FIELD_FLAG_LP;
        if (r->values[f] || (f > FIELD_FLAG_LP && !r->values[FIELD_NE + f - FIELD_FLAG_NE]))
            continue;
        if (is_flag)
            buffer_printf(&flags, "%s%s", flags.size ? ", " : "", r->from->variable[f]);
        else
            notice(notes, IONTURB_MESSAGE_WARNING, "%s has no %s, so its index is missing",
                   path_name(s->path), r->from->variable[f]);
    }
    if (flags.size)
        notice(notes, IONTURB_MESSAGE_WARNING,
               "%s lacks flags (%s), so bad data is kept; export it with them", path_name(s->path),
               buffer_text(&flags));
}

static bool derive_leo_position(records *r, failure *why) {
    double *xyz = r->values[FIELD_LEO_POSITION] = allocate(r->count, 3 * sizeof *xyz, why);
    for (size_t i = 0; xyz && i < r->count; i++) {
        vec3 p = scaled(direction_of(r->values[FIELD_LATITUDE][i], r->values[FIELD_LONGITUDE][i]),
                        r->values[FIELD_RADIUS][i]);
        xyz[3 * i] = p.x, xyz[3 * i + 1] = p.y, xyz[3 * i + 2] = p.z;
    }
    return xyz;
}

static bool complete_tec(bytes content, read_request request, const method *m, reading *in,
                         failure *why) {
    field chosen = FIELD_ABS_STEC + m->tec;
    if (!in->all.values[chosen])
        return FAIL_INPUT(why, "it lacks %s, which --tec %s needs; choose another --tec",
                          in->all.from->variable[chosen], TEC_KIND_NAMES[m->tec]);
    if (in->all.values[FIELD_LEO_POSITION])
        return true;
    if (!in->all.values[FIELD_RADIUS]) {
        request.fields |=
            FIELD_BIT(FIELD_LATITUDE) | FIELD_BIT(FIELD_LONGITUDE) | FIELD_BIT(FIELD_RADIUS);
        reading_free(in);
        if (!read_content(content, &request, in, why))
            return false;
    }
    return derive_leo_position(&in->all, why);
}

static bool read_data(loader l, const source *s, const source_bytes *data, reading *in,
                      failure *why) {
    product kind = s->name.kind;
    read_request request = {data->name, method_fields(l.method, kind), !s->is_long, s->day,
                            l.workers};
    if (!read_content(data->content, &request, in, why))
        return false;
    if (!in->all.from)
        return FAIL_INPUT(why, OTHER_PRODUCT);
    if (in->all.from->kind != kind ||
        (s->trusted && in->satellite && in->satellite != s->name.satellite))
        return FAIL_INPUT(why, "what it holds is not what its name says; unzip and rename it");
    return kind == PRODUCT_LP || complete_tec(data->content, request, l.method, in, why);
}

static bool read_source(loader l, const source *s, reading *in, failure *why) {
    SCOPED(source_bytes) data = {0};
    return source_open(s->path, s->member, &data, why) &&
           (read_data(l, s, &data, in, why) || FAIL_IN(why, "%s", s->path));
}

static bool review(const source *s, const records *r, notices *notes, failure *why) {
    if (s->name.kind == PRODUCT_LP)
        warn_of_missing_variables(s, r, notes);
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
    bool ok = !why->status && review(s, &file->content.all, notes, why) &&
              records_copy_day(&file->content.all, s->name.satellite, s->day, out, why);
    long_file_give_back(l.kept, file);
    return ok;
}

static bool load_source(loader l, const source *s, reading *in, notices *notes, failure *why) {
    size_t conflicts = 0;
    if (s->is_long ? !copy_from_long_file(l, s, &in->all, notes, why)
                   : !read_source(l, s, in, why) || !review(s, &in->all, notes, why))
        return false;
    if (!records_narrow(&in->all, s->name.satellite, s->day, &conflicts, why) ||
        !records_apply_flags(&in->all, l.method, why))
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
