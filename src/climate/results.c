#include "climate/results.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "climate/remarks.h"

static bool place_in_window(const grid_window *w, uint32_t cell, size_t *place) {
    uint32_t width = (uint32_t)bins_of_axis(w->grid.axes[1]);
    int outer = (int)(cell / width) - w->first[0], inner = (int)(cell % width) - w->first[1];
    if (outer < 0 || outer >= w->count[0] || inner < 0 || inner >= w->count[1])
        return false;
    *place = (size_t)outer * (size_t)w->count[1] + (size_t)inner;
    return true;
}

static bool describe_cells(const tally *from, const histogram_map *cells, const grid_window *w,
                           bin *bins, failure *why) {
    const histogram *h = NULL;
    for (uint32_t cell = 0; (h = next_histogram(cells, &cell)); cell++) {
        size_t place = 0;
        if (!place_in_window(w, cell, &place))
            return FAIL_INPUT(why, "a shard has bins of dates that its ledger lacks");
        bins[place] =
            has_whole_values(&from->of) ? histogram_describe_whole(h) : histogram_describe(h);
        if (isnan(from->threshold))
            bins[place].share_above = NAN;
    }
    return true;
}

static bool describe_subject(void *context, size_t item, failure *why) {
    climate_results *r = context;
    const tally *from = &r->state->tallies.items[item];
    for (size_t g = 0; g < r->state->grid_count; g++)
        for (size_t group = 0; group < r->state->groups; group++) {
            size_t count = MAX(cells_of_window(&r->windows[g]), MOST_CELLS);
            bin *bins = r->subjects[item].bins[g][group] =
                allocate_zeroed(count, sizeof *bins, why);
            if (!bins || !describe_cells(from, &from->cells[g][group], &r->windows[g], bins, why))
                return false;
        }
    return true;
}

static void word_scope(const climate_results *r, buffer *out) {
    const climate_days *days = &r->days;
    buffer_printf(out, "%s, %s to %s, %s satellite-day%s", days->titles.text, days->first.text,
                  days->last.text, with_commas(days->used).text, days->used == 1 ? "" : "s");
    word_selection(climate_part(r->state, "settings"), out);
}

static void word_products(const climate_results *r, buffer *out) {
    const json_t *settings = climate_part(r->state, "settings");
    JSON *versions = ledger_versions(r->state->ledger);
    for (size_t i = 0; i < json_array_size(versions); i++)
        buffer_printf(out, "%s, ", json_text(json_array_get(versions, i)));
    buffer_printf(out, "window %g s", json_number_at(settings, "window_s"));
    if (isfinite(json_number_at(settings, "tec_window_s")))
        buffer_printf(out, " (TEC %g s)", json_number_at(settings, "tec_window_s"));
}

static label credits_of_climate(const climate_results *r) {
    label all = r->days.credits;
    const json_t *more = climate_part(r->state, "credits");
    for (size_t i = 0; i < json_array_size(more); i++) {
        size_t length = strlen(all.text);
        text_format(all.text + length, sizeof all.text - length, "; %s",
                    json_text(json_array_get(more, i)));
    }
    return all;
}

bool describe_climate(const climate *c, team *workers, climate_results *out, failure *why) {
    *out = (climate_results){c, count_climate_days(c->ledger), json_flag_at(c->ledger, "simulated"),
                             climate_notices(c)};
    word_scope(out, &out->scope);
    word_products(out, &out->products);
    out->credits = credits_of_climate(out);
    for (size_t g = 0; g < c->grid_count; g++)
        if (!window_of_grid(&c->grids[g], out->days.first_day, out->days.last_day, &out->windows[g],
                            why))
            return false;
    if (!(out->subjects = allocate_zeroed(c->tallies.count, sizeof *out->subjects, why)))
        return false;
    out->subject_count = c->tallies.count;
    for (size_t i = 0; i < out->subject_count; i++) {
        out->subjects[i].of = c->tallies.items[i].of;
        out->subjects[i].threshold = c->tallies.items[i].threshold;
        if (out->subjects[i].of.q.column == &COLUMN_TEC)
            out->subjects[i].of.q.column = tec_of_climate(c);
    }
    return parallel_for(workers, out->subject_count, describe_subject, out, why);
}

void climate_results_free(climate_results *r) {
    for (size_t i = 0; i < r->subject_count; i++)
        for (size_t g = 0; g < MOST_GRIDS; g++)
            for (size_t group = 0; group < MOST_GROUPS; group++)
                release(r->subjects[i].bins[g][group]);
    release(r->subjects);
    json_decref(r->notices);
    buffer_free(&r->scope);
    buffer_free(&r->products);
    *r = (climate_results){0};
}

bin total_of_group(const climate_results *r, const subject_bins *s, size_t group) {
    bin total = {.median = NAN, .p25 = NAN, .p75 = NAN, .titipy_mean = NAN};
    const bin *bins = s->bins[GRID_GEOGRAPHIC][group];
    for (size_t cell = 0; cell < cells_of_window(&r->windows[GRID_GEOGRAPHIC]); cell++) {
        total.count += bins[cell].count;
        total.mean += bins[cell].mean * (double)bins[cell].count;
        total.share_above += bins[cell].share_above * (double)bins[cell].count;
    }
    total.mean = total.count ? total.mean / (double)total.count : NAN;
    total.share_above = total.count ? total.share_above / (double)total.count : NAN;
    return total;
}

bool has_samples(const climate_results *r, const subject_bins *s) {
    for (size_t group = 0; group < r->state->groups; group++)
        if (total_of_group(r, s, group).count)
            return true;
    return false;
}
