#include "climate/remarks.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/path.h"
#include "base/text.h"
#include "missions/catalogue.h"
#include "missions/receiver_changes.h"

enum { MOST_CAUTIONS = 20 };

/* ---- Of one table ---- */

/* Without the name of its file, a warning is the same on every day that it concerns. */
static json_t *caution_of_warning(const table *t, const char *warning, const json_t *inputs) {
    for (size_t i = 0; i < json_array_size(inputs); i++) {
        const char *name = json_text_at(json_array_get(inputs, i), "name");
        if (text_starts(warning, name))
            return json_from_text(
                path_format("a file of %s%s", t->product->name, warning + strlen(name)).text);
    }
    return json_from_text(warning);
}

void describe_table(const table *t, bool slow_roti_left_out, const json_t *inputs, json_t *entry) {
    const product *p = t->product;
    JSON *cautions = json_array();
    for (size_t i = 0; i < t->cadences.count; i++) {
        int64_t step_us = t->cadences.items[i].step_us;
        if (slow_roti_left_out && step_us == p->slow_step_us)
            continue;
        json_object_set_new(entry, "step_s", json_real(seconds_of(step_us)));
        if (p->native_steps_us[0] && step_us != p->native_steps_us[0])
            json_array_append_new(
                cautions,
                json_sprintf(
                    "%s data come every %.3g s, not %g s, so the index measures other scales",
                    p->name, seconds_of(step_us), seconds_of(p->native_steps_us[0])));
    }
    for (size_t i = 0; i < t->notes.count; i++)
        if (t->notes.item[i].kind == IONTURB_MESSAGE_WARNING)
            json_array_append_new(cautions, caution_of_warning(t, t->notes.item[i].text, inputs));
    if (t->shape == SHAPE_LINKS)
        json_object_set_new(entry, "tec", json_string(t->tec->name));
    if (json_array_size(cautions))
        json_object_set(entry, "cautions", cautions);
}

/* ---- Of all days ---- */

static void tell_of_days(json_t *notices, const char *text, const day_names *days) {
    if (days->count)
        json_array_append_new(
            notices, json_from_text(path_format("%s (%s)", text, day_names_text(days).text).text));
}

static void tell_of_cautions(const json_t *ledger, json_t *notices) {
    struct {
        const char *text;
        day_names days;
    } kinds[MOST_CAUTIONS + 1] = {[MOST_CAUTIONS] = {"there are further warnings, in the shard"}};
    for (ledger_walk w = {0}; next_entry(ledger, &w);) {
        const json_t *cautions = json_object_get(w.entry, "cautions");
        for (size_t i = 0; i < json_array_size(cautions); i++) {
            const char *text = json_text(json_array_get(cautions, i));
            size_t at = 0;
            while (at < MOST_CAUTIONS && kinds[at].text && !text_same(kinds[at].text, text))
                at++;
            kinds[at].text = kinds[at].text ? kinds[at].text : text;
            day_names_add(&kinds[at].days, w.day_name);
        }
    }
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        tell_of_days(notices, kinds[i].text, &kinds[i].days);
}

/* Products with a suffix are pooled with no others. */
static void tell_of_mixed_steps(const json_t *ledger, table_shape shape, json_t *notices) {
    double shortest_s = INFINITY, longest_s = 0;
    for (ledger_walk w = {0}; next_entry(ledger, &w);)
        if (w.kind->shape == shape && !w.kind->quantity_suffix) {
            shortest_s = fmin(shortest_s, json_number_at(w.entry, "step_s"));
            longest_s = fmax(longest_s, json_number_at(w.entry, "step_s"));
        }
    if (longest_s > 1.1 * shortest_s)
        json_array_append_new(
            notices,
            json_sprintf("%s with steps from %.3g s to %.3g s are pooled, though an index "
                         "depends on the step",
                         shape == SHAPE_TRACK ? "tracks" : "links", shortest_s, longest_s));
}

static const column *tec_of_settings(const climate *c) {
    int kind = text_choice(json_text_at(climate_part(c, "settings"), "tec"), TEC_KIND_NAMES);
    return column_of_tec(kind < 0 ? TEC_ABS_SLANT : (tec_kind)kind);
}

static const column *tec_of_entry(const climate *c, const json_t *entry) {
    const column *found = column_named_among(
        COLUMNS(&COLUMN_ABS_STEC, &COLUMN_ABS_VTEC, &COLUMN_REL_STEC), json_text_at(entry, "tec"));
    return found ? found : tec_of_settings(c);
}

static bool is_used_link(const ledger_walk *w) {
    return w->fate == FATE_USED && w->kind->shape == SHAPE_LINKS;
}

const column *tec_of_climate(const climate *c) {
    const column *common = NULL;
    for (ledger_walk w = {0}; next_entry(c->ledger, &w);) {
        if (!is_used_link(&w))
            continue;
        if (common && common != tec_of_entry(c, w.entry))
            return tec_of_settings(c);
        common = tec_of_entry(c, w.entry);
    }
    return common ? common : tec_of_settings(c);
}

static void tell_of_mixed_tec(const climate *c, json_t *notices) {
    const column *tec = tec_of_climate(c);
    day_names others = {0};
    for (ledger_walk w = {0}; next_entry(c->ledger, &w);)
        if (is_used_link(&w) && tec_of_entry(c, w.entry) != tec)
            day_names_add(&others, w.day_name);
    tell_of_days(notices, path_format("%s is pooled with TEC of another kind", tec->name).text,
                 &others);
}

static void tell_of_receiver(const json_t *ledger, const satellite *s, json_t *notices) {
    int first = INT_MAX, last = INT_MIN;
    SCOPED(buffer) text = {0};
    for (ledger_walk w = {0}; next_entry(ledger, &w);) {
        bool gave_no_roti =
            json_object_get(w.entry, "program") && !json_object_get(w.entry, "step_s");
        if (is_used_link(&w) && w.id.satellite == s && !gave_no_roti) {
            first = MIN(first, w.id.day);
            last = MAX(last, w.id.day);
        }
    }
    if (first <= last && describe_receiver_changes(s, first, last, &text))
        json_array_append_new(notices, json_from_text(buffer_text(&text)));
}

static void tell_of_receivers(const json_t *ledger, json_t *notices) {
    SCOPED(satellite_list) satellites = {0};
    for (ledger_walk w = {0}; next_entry(ledger, &w);)
        if (is_used_link(&w) && !satellite_list_add(&satellites, w.id.satellite, NULL))
            break;
    for (size_t i = 0; i < satellites.count; i++)
        tell_of_receiver(ledger, satellites.items[i], notices);
}

static void tell_of_records(const json_t *ledger, json_t *notices) {
    day_names unrecorded = {0}, provisional = {0};
    for (ledger_walk w = {0}; next_entry(ledger, &w);) {
        if (w.fate == FATE_USED && !json_object_get(w.entry, "inputs"))
            day_names_add(&unrecorded, w.day_name);
        if (json_flag_at(w.entry, "provisional"))
            day_names_add(&provisional, w.day_name);
    }
    tell_of_days(notices,
                 "some days are from FAST or incomplete downloads, which better data may follow",
                 &provisional);
    tell_of_days(notices,
                 "ionturb 1.0.0 did not record its inputs, so changes to its days may go unnoticed",
                 &unrecorded);
}

bool lacks_shards(const json_t *ledger, size_t *held, size_t *expected) {
    const json_t *parts = json_object_get(ledger, "parts");
    *held = json_array_size(parts);
    *expected = 0;
    for (size_t i = 0; i < *held; i++) {
        const char *slash = strchr(json_text(json_array_get(parts, i)), '/');
        int count = 0;
        if (slash && text_to_int(slash + 1, 1, INT_MAX, &count))
            *expected = MAX(*expected, (size_t)count);
    }
    return *held < *expected;
}

static void tell_of_gaps(const json_t *ledger, json_t *notices) {
    climate_days days = count_climate_days(ledger);
    size_t held = 0, expected = 0;
    tell_of_days(notices, "it is unfinished, since some days failed", &days.failed);
    if (*json_text_at(ledger, "unread") && !days.failed.count)
        json_array_append_new(notices,
                              json_string("it is unfinished, since an input could not be used"));
    if (lacks_shards(ledger, &held, &expected))
        json_array_append_new(notices,
                              json_sprintf("it holds only %zu of %zu shards", held, expected));
}

json_t *climate_notices(const climate *c) {
    json_t *notices = json_array();
    tell_of_gaps(c->ledger, notices);
    json_array_extend(notices, climate_part(c, "notices"));
    tell_of_cautions(c->ledger, notices);
    tell_of_mixed_steps(c->ledger, SHAPE_TRACK, notices);
    tell_of_mixed_steps(c->ledger, SHAPE_LINKS, notices);
    tell_of_mixed_tec(c, notices);
    tell_of_receivers(c->ledger, notices);
    tell_of_records(c->ledger, notices);
    return notices;
}
