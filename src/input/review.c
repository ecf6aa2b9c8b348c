#include "input/review.h"

#include <math.h>

#include "base/file.h"
#include "base/text.h"
#include "missions/any.h"
#include "missions/catalogue.h"

static bool check_trusted_name(const source *s, const census *days, failure *why) {
    for (int day = days->first_day; s->trusted && day <= census_last_day(days); day++) {
        satellite_day id = {day, s->name.satellite};
        if (census_of_day(days, id).count && !product_touches_day(&s->name, day) &&
            !is_fringe(days, &s->name, id))
            return FAIL_INPUT(why, "it holds records of %s, outside the days in its name; unzip it",
                              format_day(day, "-").text);
    }
    return true;
}

static size_t fringe_count(const source *s, const census *days, int day) {
    satellite_day id = {day, s->name.satellite};
    return is_fringe(days, s->named ? &s->name : NULL, id) ? census_of_day(days, id).count : 0;
}

bool count_left_out(const source *s, const census *days, left_out *count, failure *why) {
    size_t after = fringe_count(s, days, s->day + 1);
    count->strays += fringe_count(s, days, s->day - 1);
    /* CDF_EPOCH has no second 60, so that lands on the next day. */
    if (day_ends_in_leap_second(s->day))
        count->in_leap_second += days->in_leap_second + after;
    else
        count->strays += after;
    count->unusable += days->without_time;
    count->without_satellite += days->without_satellite;
    return check_trusted_name(s, days, why);
}

void tell_left_out(const source *s, left_out count, notices *notes) {
    const char *name = path_name(s->path);
    if (count.in_leap_second)
        notice(notes, IONTURB_MESSAGE_NOTICE, "%s: dropped %zu records inside the leap second",
               name, count.in_leap_second);
    if (count.strays && s->named)
        notice(notes, IONTURB_MESSAGE_NOTICE, "%s: dropped %zu records that stray over midnight",
               name, count.strays);
    else if (count.strays)
        notice(notes, IONTURB_MESSAGE_NOTICE,
               "%s strays over midnight by %zu record%s; that makes no day of its own", name,
               count.strays, count.strays == 1 ? "" : "s");
    if (count.unusable)
        notice(notes, IONTURB_MESSAGE_WARNING, "%s: dropped %zu records without a time or PRN",
               name, count.unusable);
    if (count.without_satellite)
        notice(notes, IONTURB_MESSAGE_WARNING, "%s: dropped %zu records that name no satellite",
               name, count.without_satellite);
    if (count.conflicts)
        notice(notes, IONTURB_MESSAGE_NOTICE, "%s: dropped %zu records that repeat a time%s", name,
               count.conflicts,
               day_ends_in_leap_second(s->day) ? ", on a day with a leap second" : "");
}

static bool judges_any(const variable *flag, const records *r) {
    for (column_array judged = flag->rejects; judged && *judged; judged++)
        if (record_values(r, *judged))
            return true;
    return false;
}

static bool is_whole(const records *r, const column *c) {
    const double *values = record_values(r, c);
    for (size_t i = 0; values && i < r->count; i++)
        if (isnan(values[i]))
            return false;
    return values != NULL;
}

static const variable *stand_in_for(const baseline *b, const variable *flag) {
    for (const variable *v = b->variables; v->name; v++)
        if (v->instead_of == flag->into)
            return v;
    return NULL;
}

static bool is_supplied(const variable *flag, const records *own, const records *day) {
    return record_values(own, flag->into) || (own->from == day->from && is_whole(day, flag->into));
}

static bool is_plain_table(const records *r) { return mission_of(r->product) == &ANY_MISSION; }

void tell_missing_flags(const source *s, const records *own, const records *day, notices *notes) {
    SCOPED(buffer) flags = {0};
    SCOPED(buffer) hint = {0};
    for (const variable *v = own->from->variables; v->name && !is_plain_table(own); v++) {
        if (v->need == NEED_NEVER || !judges_any(v, own) || is_supplied(v, own, day))
            continue;
        const variable *stand_in = stand_in_for(own->from, v);
        if (stand_in && is_supplied(stand_in, own, day)) {
            notice(notes, IONTURB_MESSAGE_NOTICE, "%s has no %s, so %s", path_name(s->path),
                   v->name, stand_in->remark);
            continue;
        }
        buffer_printf(&flags, "%s%s", flags.size ? ", " : "", v->name);
        if (stand_in)
            buffer_printf(&hint, " (%s serves for %s, which viresclient does not offer)",
                          stand_in->name, v->name);
    }
    if (flags.size)
        notice(notes, IONTURB_MESSAGE_WARNING,
               "%s lacks flags (%s), so bad data is kept; export it with them%s",
               path_name(s->path), buffer_text(&flags), buffer_text(&hint));
}

static size_t count_negative(const double *values, size_t count) {
    size_t negative = 0;
    for (size_t i = 0; i < count; i++)
        negative += values[i] < 0 ? 1 : 0;
    return negative;
}

static void tell_of_missing_places(const source *best, const records *day, notices *notes) {
    const double *lat = record_values(day, &COLUMN_LAT), *lon = record_values(day, &COLUMN_LON);
    const double *radius = record_values(day, &COLUMN_RADIUS);
    size_t missing = 0;
    for (size_t i = 0; lat && lon && radius && i < day->count; i++)
        missing += isnan(lat[i] + lon[i] + radius[i]) ? 1 : 0;
    if (missing)
        notice(notes, 2 * missing > day->count ? IONTURB_MESSAGE_WARNING : IONTURB_MESSAGE_NOTICE,
               "%s: %zu of %zu records have no place, and so no magnetic coordinates",
               path_name(best->path), missing, day->count);
}

void review_day(const source *best, const records *day, const column_list *wanted, notices *notes) {
    const satellite *s = best->name.satellite;
    tell_of_missing_places(best, day, notes);
    if (best->day < day_of_date(s->first_day))
        notice(notes, IONTURB_MESSAGE_WARNING,
               "%s is from before the launch of %s; if it is another satellite's, name that with "
               "--satellite",
               path_name(best->path), s->title);
    for (const variable *v = day->from->variables; v->name && day->product->shape == SHAPE_TRACK;
         v++) {
        if (v->into->role != ROLE_MEASURED || !column_list_has(wanted, v->into))
            continue;
        const double *values = record_values(day, v->into);
        const char *name = chosen_name(best->vars, v);
        bool is_expected = is_plain_table(day) ? choice_for(best->vars, v->into) != NULL : *name;
        size_t negative = values ? count_negative(values, day->count) : 0;
        if (!values && is_expected)
            notice(notes, IONTURB_MESSAGE_WARNING, "%s has no %s, so its index is missing",
                   path_name(best->path), name);
        if (negative)
            notice(notes, IONTURB_MESSAGE_NOTICE,
                   "%zu values of %s are negative, which cannot be right, but no flag rejects them",
                   negative, name);
    }
}
