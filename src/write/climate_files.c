#include "write/climate_files.h"

#include <math.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "write/bins_csv.h"

enum { SUMMARY_FORMAT_VERSION = 1, PIECE_SIZE = 200000 };

/* ---- Bins ---- */

label name_of_bins_file(const climate *c, size_t g) {
    label name = {"bins.csv"};
    if (g != GRID_MAGNETIC)
        text_format(name.text, sizeof name.text, "bins_%s.csv",
                    g == GRID_GEOGRAPHIC ? "geographic" : stem_of_grid(&c->grids[g]).text);
    return name;
}

/* Months and days are named as they are; a place by its lower edge. */
static void add_bins_header(const axis_pair *g, buffer *text) {
    buffer_add_text(text, "quantity");
    for (int which = 0; which < 2; which++)
        buffer_printf(text, ",%s%s", g->axes[which].kind->stem,
                      g->axes[which].kind->of_day ? "" : "_low");
    buffer_add_text(text, "," BIN_STATISTICS ",share_above,threshold,group\n");
}

static void add_edges(const grid_window *w, size_t cell, buffer *text) {
    for (int which = 0; which < 2; which++) {
        axis a = w->grid.axes[which];
        double edge = edge_of_bin(a, bin_of_window_cell(w, cell, which));
        buffer_add_text(text, ",");
        if (a.kind == &AXIS_DATE)
            buffer_add_text(text, format_day((int)edge, "-").text);
        else
            buffer_add_significant(text, edge);
    }
}

/* Nothing for NaN. */
static stamp spell_number(double value) {
    stamp spelt = {""};
    if (value == 0 || value == 1) /* as most shares are, and printf is slow */
        spelt.text[0] = value == 0 ? '0' : '1';
    else if (!isnan(value))
        text_format(spelt.text, sizeof spelt.text, "%.10g", value);
    return spelt;
}

static bool add_bin_rows(const climate_results *r, const subject_bins *s, size_t g, size_t group,
                         buffer *text, output *out, failure *why) {
    path ending = path_format(",%s,%s\n", spell_number(s->threshold).text,
                              climate_group_name(r->state, group));
    for (size_t cell = 0; cell < cells_of_window(&r->windows[g]); cell++) {
        const bin *b = &s->bins[g][group][cell];
        if (!b->count)
            continue;
        buffer_add_text(text, s->of.q.name.text);
        add_edges(&r->windows[g], cell, text);
        add_bin_statistics(text, b);
        buffer_add_text(text, ",");
        buffer_add_text(text, spell_number(b->share_above).text);
        buffer_add_text(text, ending.text);
        if (text->size > PIECE_SIZE && !output_drain(out, text, why))
            return false;
    }
    return true;
}

bool write_bins_file(const climate_results *r, size_t g, const char *folder, failure *why) {
    SCOPED(buffer) text = {0};
    SCOPED(output) out = {0};
    if (!output_open(&out, path_join(folder, name_of_bins_file(r->state, g).text).text, why))
        return false;
    add_bins_header(&r->state->grids[g], &text);
    for (size_t group = 0; group < r->state->groups; group++)
        for (size_t i = 0; i < r->subject_count; i++)
            if (!add_bin_rows(r, &r->subjects[i], g, group, &text, &out, why))
                return false;
    return output_drain(&out, &text, why) && output_commit(&out, why);
}

/* ---- What it was made from ---- */

/* Quoted, and never the start of a spreadsheet's formula. */
static void add_csv_text(buffer *out, const char *text) {
    buffer_add_text(out, *text && strchr("=+-@\t", *text) ? "\"'" : "\"");
    for (; *text; text++)
        buffer_add(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_add_text(out, "\"");
}

static void start_row(const ledger_walk *w, buffer *text) {
    buffer_printf(text, "%s,%s,%s", format_day(w->id.day, "-").text, w->id.satellite->id,
                  w->kind->name);
}

static bool write_days(const json_t *ledger, const char *name, failure *why) {
    SCOPED(buffer) text = {0};
    buffer_add_text(&text, DAYS_HEADER);
    for (ledger_walk w = {0}; next_entry(ledger, &w);) {
        start_row(&w, &text);
        buffer_printf(&text, ",%s,", name_of_fate(w.fate));
        if (json_object_get(w.entry, "reason"))
            add_csv_text(&text, json_text_at(w.entry, "reason"));
        buffer_add_text(&text, "\n");
    }
    return write_buffer(name, &text, why);
}

static bool write_inputs(const json_t *ledger, const char *name, failure *why) {
    SCOPED(buffer) text = {0};
    buffer_add_text(&text, INPUTS_HEADER);
    for (ledger_walk w = {0}; next_entry(ledger, &w);) {
        const json_t *inputs = json_object_get(w.entry, "inputs");
        for (size_t i = 0; i < json_array_size(inputs); i++) {
            const json_t *input = json_array_get(inputs, i);
            const char *fields[] = {json_text_at(input, "name"), json_text_at(input, "version"),
                                    json_text_at(input, "checksum"),
                                    json_text_at(w.entry, "program")};
            start_row(&w, &text);
            for (size_t f = 0; f < COUNT_OF(fields); f++) {
                buffer_add_text(&text, ",");
                add_csv_text(&text, fields[f]);
            }
            buffer_add_text(&text, "\n");
        }
    }
    return write_buffer(name, &text, why);
}

json_t *summarise_climate(const climate_results *r) {
    const json_t *ledger = r->state->ledger;
    /* clang-format off */
    return json_pack("{si ss sb sb sO sI sI sI ss ss ss so sO}",
                     "format_version", SUMMARY_FORMAT_VERSION,
                     "program_version", IONTURB_VERSION,
                     "simulated", r->simulated,
                     "finished", ledger_is_finished(ledger),
                     "settings", json_object_get(ledger, "settings"),
                     "days_used", (json_int_t)r->days.used,
                     "days_missed", (json_int_t)r->days.missed,
                     "days_failed", (json_int_t)r->days.failed.count,
                     "first_day", r->days.first.text,
                     "last_day", r->days.last.text,
                     "satellites", r->days.ids.text,
                     "product_versions", ledger_versions(ledger),
                     "notices", r->notices);
    /* clang-format on */
}

bool write_climate_records(const climate_results *r, const char *folder, failure *why) {
    JSON *summary = summarise_climate(r);
    return write_days(r->state->ledger, path_join(folder, DAYS_NAME).text, why) &&
           write_inputs(r->state->ledger, path_join(folder, INPUTS_NAME).text, why) &&
           json_write_file(path_join(folder, SUMMARY_NAME).text, summary, why);
}
