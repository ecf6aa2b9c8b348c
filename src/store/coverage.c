#include "store/coverage.h"

#include <string.h>

#include "base/text.h"

enum { MOST_SPANS = 64 };
#define LONGEST_MOMENT_US (2 * US_PER_SECOND)

static double second_of_day(const table *t, size_t epoch) {
    return seconds_of(t->epoch_us[epoch] - t->day * US_PER_DAY);
}

static int64_t longest_step_us(const table *t) {
    int64_t step_us = 1;
    for (size_t i = 0; i < t->cadences.count; i++)
        step_us = MAX(step_us, t->cadences.items[i].step_us);
    return step_us;
}

static bool ends_span(const table *t, size_t epoch, int64_t gap_us) {
    return epoch + 1 == t->epochs || t->epoch_us[epoch + 1] - t->epoch_us[epoch] > gap_us;
}

/* One missing sample ends a span, unless that would give too many. */
static int64_t gap_between_spans_us(const table *t) {
    for (int64_t gap_us = longest_step_us(t) * 3 / 2;; gap_us *= 2) {
        size_t spans = 0;
        for (size_t i = 0; i < t->epochs; i++)
            spans += ends_span(t, i, gap_us);
        if (spans <= MOST_SPANS)
            return gap_us;
    }
}

json_t *describe_coverage(const table *t, failure *why) {
    int64_t gap_us = gap_between_spans_us(t);
    JSON *spans = json_array(), *links = json_object();
    for (size_t first = 0, last = 0; last < t->epochs; last++) {
        if (!ends_span(t, last, gap_us))
            continue;
        json_array_append_new(spans, json_pack("{sf sf sI}", "from_s", second_of_day(t, first),
                                               "to_s", second_of_day(t, last), "epochs",
                                               (json_int_t)(last + 1 - first)));
        first = last + 1;
    }
    for (size_t i = 0; t->shape == SHAPE_LINKS && i < t->series.count; i++)
        json_object_set_new(links, link_name(t->series.items[i].link).text,
                            json_integer((json_int_t)t->series.items[i].count));
    json_t *coverage =
        json_pack("{sf sO sO}", "gap_s", seconds_of(gap_us), "spans", spans, "links", links);
    if (!coverage)
        (void)FAIL_MEMORY(why);
    return coverage;
}

/* Half a step of slack, since a new baseline may shift its times a little. */
static bool fills_span(const table *t, const json_t *span, double gap_s) {
    double slack_s = seconds_of(longest_step_us(t)) / 2;
    double from_s = json_number_at(span, "from_s"), to_s = json_number_at(span, "to_s");
    double reached_s = from_s, epochs = 0;
    for (size_t i = 0; i < t->epochs && second_of_day(t, i) <= to_s + slack_s; i++) {
        double now_s = second_of_day(t, i);
        if (now_s < from_s - slack_s)
            continue;
        if (now_s - reached_s > gap_s + slack_s)
            return false;
        reached_s = now_s;
        epochs++;
    }
    return epochs >= json_number_at(span, "epochs") && to_s - reached_s <= gap_s;
}

static bool lacks_times(const table *t, const json_t *stored_coverage) {
    const json_t *spans = json_object_get(stored_coverage, "spans");
    for (size_t i = 0; i < json_array_size(spans); i++)
        if (!fills_span(t, json_array_get(spans, i), json_number_at(stored_coverage, "gap_s")))
            return true;
    return false;
}

static bool lacks_links(const json_t *coverage, const json_t *stored_coverage) {
    const char *link = NULL;
    json_t *rows = NULL;
    json_object_foreach (json_object_get(stored_coverage, "links"), link, rows) {
        if (!(json_number_at(json_object_get(coverage, "links"), link) >= json_number_value(rows)))
            return true;
    }
    return false;
}

static bool lacks_quantities(const json_t *summary, const json_t *stored_summary) {
    const char *name = NULL;
    json_t *share = NULL;
    json_object_foreach (json_object_get(stored_summary, "shares_kept"), name, share) {
        if (json_number_value(share) > 0 &&
            !(json_number_at(json_object_get(summary, "shares_kept"), name) > 0))
            return true;
    }
    return false;
}

static const char *first_time_of(const json_t *summary) {
    return json_text_at(json_array_get(json_object_get(summary, "steps"), 0), "from");
}

/* Format 1 tells only how many records there were, and when they began. Later data of any amount
 * may have a hole there, but no more can be known. */
static bool lacks_records(const json_t *summary, const json_t *stored_summary) {
    static const char TO_THE_SECOND[] = "2015-03-17T00:00:00";
    return json_number_at(summary, "records") < json_number_at(stored_summary, "records") ||
           strncmp(first_time_of(summary), first_time_of(stored_summary), strlen(TO_THE_SECOND)) >
               0;
}

bool lacks_stored_data(const table *t, const json_t *summary, const json_t *stored_summary) {
    const json_t *stored = json_object_get(stored_summary, "coverage");
    if (lacks_quantities(summary, stored_summary))
        return true;
    if (!stored)
        return lacks_records(summary, stored_summary);
    return lacks_times(t, stored) || lacks_links(json_object_get(summary, "coverage"), stored);
}

bool is_a_mere_moment(const table *t) {
    return t->epoch_us[t->epochs - 1] - t->epoch_us[0] <= LONGEST_MOMENT_US;
}
