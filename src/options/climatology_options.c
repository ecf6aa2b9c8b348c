#include <string.h>

#include "base/path.h"
#include "base/text.h"
#include "options/option_parsers.h"

static bool add_months(const option *o, char *item, void *target, failure *why) {
    (void)o;
    month_set *months = target;
    for (const season *s = SEASON_TABLE; s->name; s++)
        if (text_same_ignoring_case(item, s->name)) {
            *months |= s->months;
            return true;
        }
    char *dots = strstr(item, "..");
    if (dots)
        *dots = '\0';
    int first = 0, last = 0;
    if (!text_to_int(item, 1, 12, &first) || !text_to_int(dots ? dots + 2 : item, 1, 12, &last))
        return EXPECTED(why, "months (3, 3,4 or 11..2) or seasons: march-equinox, june-solstice, "
                             "september-equinox, december-solstice, equinoxes, djf, mam, jja, son");
    *months |= MONTH(last);
    for (int month = first; month != last; month = month % 12 + 1)
        *months |= MONTH(month);
    return true;
}

static bool parse_month_list(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, target, add_months, why);
}

static bool add_subject(const option *o, char *item, void *target, failure *why) {
    (void)o;
    chosen_subjects *chosen = target;
    subject found;
    if (!find_subject(item, &found))
        return EXPECTED(why,
                        "columns, such as RODI or gamma2, or kinds of event: patch, bubble, "
                        "gap, slip; but there is no %.40s",
                        item);
    for (size_t i = 0; i < chosen->count; i++)
        if (text_same(chosen->items[i].q.name.text, found.q.name.text))
            return true;
    if (chosen->count == MOST_CHOSEN_SUBJECTS)
        return EXPECTED(why, "at most %d names", MOST_CHOSEN_SUBJECTS);
    chosen->items[chosen->count++] = found;
    return true;
}

static bool parse_subjects(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, target, add_subject, why);
}

/* Given again, it adds a further pair of axes. */
static bool parse_grids(const option *o, const char *value, void *target, failure *why) {
    (void)o;
    path copy = path_format("%s", value);
    char *cursor = copy.text, *first = text_next_word(&cursor, ", ");
    do {
        const char *second = text_next_word(&cursor, ", ");
        if (!choose_grid(target, first ? first : "", second ? second : "", why))
            return false;
    } while ((first = text_next_word(&cursor, ", ")));
    return true;
}

#define CLIMATOLOGY "Climatology", FOR_CLIMATOLOGY
#define EITHER_WAY -DRIVER_LIMIT, DRIVER_LIMIT

/* clang-format off */
const option CLIMATOLOGY_OPTIONS[] = {
    {"of", "LIST", "count these columns or kinds of event: gamma2,bubble",
     CLIMATOLOGY, parse_subjects, AT(select.of), .adds_up = true},
    {"grid", "AXIS,AXIS", "also bin by two of qd-lat, mlt, lat, lon, lt, month, doy, date: lon:30,month",
     CLIMATOLOGY, parse_grids, AT(select.grids), .adds_up = true},
    {"month", "LIST", "only these months: 3, or 3,4, or 11..2",
     CLIMATOLOGY, parse_month_list, AT(select.months), .adds_up = true},
    {"season", "LIST", "only these seasons, such as june-solstice or djf",
     CLIMATOLOGY, parse_month_list, AT(select.season_months), .adds_up = true},
    {"local-time", "LOW..HIGH", "only these local times: 18..24, or 22..2",
     CLIMATOLOGY, parse_hours, AT(select.local_time_h)},
    {"lat", "LOW..HIGH", "only these latitudes: -20..20",
     CLIMATOLOGY, parse_span, AT(select.lat_deg), -90, 90},
    {"qd-lat", "LOW..HIGH", "only these QD latitudes",
     CLIMATOLOGY, parse_span, AT(select.qd_lat_deg), -90, 90},
    {"abs-qd-lat", "LOW..HIGH", "the same in both hemispheres: 60..90",
     CLIMATOLOGY, parse_span, AT(select.abs_qd_lat_deg), 0, 90},
    {"kp", "LOW..HIGH", "only this Kp, ends included: 0..3",
     CLIMATOLOGY, parse_span, AT(select.kp), 0, 9},
    {"f107", "LOW..HIGH", "only this observed F10.7, ends included",
     CLIMATOLOGY, parse_span, AT(select.f107_sfu), 0, DRIVER_LIMIT},
    {"dst", "LOW..HIGH", "only this Dst in nT; an end may be open: ..-50",
     CLIMATOLOGY, parse_span, AT(select.dst_nt), EITHER_WAY},
    {"ae", "LOW..HIGH", "only this AE in nT",
     CLIMATOLOGY, parse_span, AT(select.ae_nt), EITHER_WAY},
    {"imf-by", "LOW..HIGH", "only this IMF By (GSM) in nT",
     CLIMATOLOGY, parse_span, AT(select.by_nt), EITHER_WAY},
    {"imf-bz", "LOW..HIGH", "only this IMF Bz (GSM) in nT",
     CLIMATOLOGY, parse_span, AT(select.bz_nt), EITHER_WAY},
    {"by", "season|kp|f107|imf-by|imf-bz", "split into groups, side by side",
     CLIMATOLOGY, parse_choice, AT(select.by), .choices = SPLIT_NAMES},
    {"threshold", "NAME=VALUE", "for the share above it: RODI=1e4",
     CLIMATOLOGY, parse_thresholds, AT(select.thresholds), .adds_up = true},
    {"include-10s", NULL, "keep ROTI from the 10 s data before 2014-07-15",
     CLIMATOLOGY, parse_switch, AT(select.with_slow_roti)},
    {"min-count", "N", "bins with fewer samples are blank in the figures (10)",
     "Climatology", FOR_CLIMATOLOGY | FOR_MERGE, parse_whole, AT(select.min_count), 1, 1e9},
    {"allow-failed", NULL, "merge shards even though days failed in them",
     "Climatology", FOR_MERGE, parse_switch, AT(select.allow_failed)},
    {0},
};
/* clang-format on */
