#include "derive/summary.h"

#include <math.h>
#include <string.h>

#include "derive/peaks.h"
#include "derive/quantities.h"
#include "derive/steps.h"
#include "index/quantile.h"
#include "table/places.h"

/* As in file names, GPS goes without saying. */
static void add_link(json_t *entry, link_id link) {
    json_object_set_new(entry, "prn", json_integer(link.number));
    if (link.system != SYSTEM_GPS)
        json_object_set_new(entry, "system", json_stringn(link_name(link).text + strlen("PRN"), 1));
}

static json_t *describe_peaks(const table *t, const double *index) {
    peak peaks[MOST_PEAKS];
    places at = places_of(t);
    json_t *list = json_array();
    for (size_t i = 0, count = find_peaks(t, index, peaks); i < count; i++) {
        size_t row = peaks[i].row;
        json_t *entry = json_pack(
            "{ss ss ss so so so so so}", "time", format_time(time_of_row(t, row)).text, "start",
            format_time(peaks[i].start_us).text, "end", format_time(peaks[i].end_us).text, "peak",
            json_from_number(index[row]), "lat", json_from_number(at.lat_deg[row]), "lon",
            json_from_number(at.lon_deg[row]), "qd_lat", json_from_number(at.qd_lat_deg[row]),
            "mlt", json_from_number(at.mlt_h[row]));
        if (t->shape == SHAPE_LINKS)
            add_link(entry, series_of_row(t, row)->link);
        json_array_append_new(list, entry);
    }
    return list;
}

static double share_present(const double *values, size_t count) {
    size_t missing = 0;
    for (size_t i = 0; i < count; i++)
        missing += isnan(values[i]) ? 1U : 0U;
    return (double)(count - missing) / (double)count;
}

static bool add_index(const table *t, const char *name, const double *index, json_t *into,
                      failure *why) {
    double median = NAN;
    size_t present = 0;
    if (!column_quantiles(index, t->rows, &(double){0.5}, 1, &median, &present, why))
        return false;
    json_object_set_new(into, name,
                        json_pack("{sI so so}", "count", (json_int_t)present, "median",
                                  json_from_number(median), "strongest", describe_peaks(t, index)));
    return true;
}

/* Statistics that are made from the stored table repeat these. */
static void add_warnings(const table *t, json_t *summary) {
    JSON *warnings = json_array();
    for (size_t i = 0; i < t->notes.count; i++)
        if (t->notes.item[i].kind == IONTURB_MESSAGE_WARNING)
            json_array_append_new(warnings, json_from_text(t->notes.item[i].text));
    if (json_array_size(warnings))
        json_object_set(summary, "warnings", warnings);
}

json_t *summarise_table(const table *t, const method *m, failure *why) {
    JSON *steps = json_array(), *kept = json_object(), *indices = json_object(),
         *notes = json_array();
    for (size_t i = 0; i < t->cadences.count; i++) {
        cadence c = t->cadences.items[i];
        json_array_append_new(steps, json_pack("{ss sf sf}", "from",
                                               format_time(MAX(c.from_us, t->epoch_us[0])).text,
                                               "step_s", seconds_of(c.step_us), "window_s",
                                               window_width_s(m, t->product, c.step_us)));
    }
    for (column_array c = t->product->quantities; *c; c++) {
        SCOPED(row_values) rows = {0};
        stamp name = quantity_of(t->product, *c, t->tec).name;
        if (!values_by_row(t, *c, &rows, why) ||
            ((*c)->role == ROLE_INDEX && !add_index(t, name.text, rows.values, indices, why)))
            return NULL;
        if ((*c)->role == ROLE_MEASURED)
            json_object_set_new(kept, name.text, json_real(share_present(rows.values, t->rows)));
    }
    for (size_t i = 0; i < t->notes.count; i++)
        json_array_append_new(notes, json_from_text(t->notes.item[i].text));
    json_t *summary =
        json_pack("{sI sb sO sO sO sO}", "records", (json_int_t)t->rows, "simulated", t->simulated,
                  "steps", steps, "shares_kept", kept, "notices", notes, "indices", indices);
    if (!summary)
        (void)FAIL_MEMORY(why);
    add_warnings(t, summary);
    if (t->product->only_tec)
        json_object_set_new(summary, "only_tec", json_string(t->product->only_tec->name));
    if (t->shape == SHAPE_LINKS)
        json_object_set_new(summary, "gps_satellites", json_integer((json_int_t)t->series.count));
    return summary;
}
