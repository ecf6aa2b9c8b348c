#include "write/bins_csv.h"

#include <math.h>

#include "base/file.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/csv.h"
#include "missions/labels.h"
#include "missions/names.h"
#include "write/in_order.h"

#define MAGNETIC_HEADER "quantity,qd_lat_low,mlt_low," BIN_STATISTICS
/* The fields of a row. */
enum { QUANTITY_AT, LAT_AT, MLT_AT, COUNT_AT, MEDIAN_AT, MEAN_AT, P25_AT, P75_AT, TITIPY_MEAN_AT };
enum { PLAIN_WIDTH = TITIPY_MEAN_AT, MOST_QUANTITIES = 256 };

path day_bins_name(satellite_day id) {
    return path_format("Output/data/%s_bins.csv", day_stem(id).text);
}

void add_bin_statistics(buffer *out, const bin *b) {
    const double numbers[] = {b->median, b->mean, b->p25, b->p75};
    buffer_add_text(out, ",");
    buffer_add_whole(out, b->count);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        buffer_add_text(out, ",");
        buffer_add_significant(out, numbers[i]);
    }
}

static bool has_titipy_means(const bin_set *set) {
    for (const named_bins *q = set->items; q < set->items + set->count; q++)
        for (int cell = 0; q->bins && cell < MOST_CELLS; cell++)
            if (q->bins[cell].count && !isnan(q->bins[cell].titipy_mean))
                return true;
    return false;
}

typedef struct {
    const bin_set *set;
    bool titipy;
    output out;
} bins_job;

static void bins_job_free(bins_job *job) { output_free(&job->out); }

static bool spell_quantity(void *context, size_t item, buffer *text, failure *why) {
    (void)why;
    const bins_job *job = context;
    const named_bins *q = &job->set->items[item];
    for (int cell = 0; q->bins && cell < MOST_CELLS; cell++) {
        if (!q->bins[cell].count)
            continue;
        buffer_add_text(text, q->name.text);
        buffer_add_text(text, ",");
        buffer_add_significant(text, cell_lat_low_deg(GRID_MAGNETIC, cell));
        buffer_add_text(text, ",");
        buffer_add_significant(text, cell_column_low(GRID_MAGNETIC, cell));
        add_bin_statistics(text, &q->bins[cell]);
        if (job->titipy)
            buffer_printf(text, ",%.10g", q->bins[cell].titipy_mean);
        buffer_add_text(text, "\n");
    }
    return true;
}

static bool write_quantity(void *context, size_t item, buffer *text, failure *why) {
    (void)item;
    return output_drain(&((bins_job *)context)->out, text, why);
}

bool write_day_bins(const bin_set *set, const char *name, team *workers, failure *why) {
    enum { QUANTITIES_AHEAD = 8 };
    SCOPED(bins_job) job = {set, has_titipy_means(set)};
    SCOPED(buffer) header = {0};
    buffer_add_text(&header, MAGNETIC_HEADER);
    buffer_add_text(&header, job.titipy ? ",titipy_mean\n" : "\n");
    return output_open(&job.out, name, why) && output_drain(&job.out, &header, why) &&
           make_in_order(workers, set->count, QUANTITIES_AHEAD, spell_quantity, write_quantity,
                         &job, why) &&
           output_commit(&job.out, why);
}

static bool parse_row(char *line, size_t width, bin_set *set, failure *why) {
    csv_row row;
    double number[PLAIN_WIDTH + 1] = {[TITIPY_MEAN_AT] = NAN};
    bool ok = csv_split(line, ',', &row) && row.count == width;
    for (size_t i = 1; ok && i < width; i++)
        ok = text_to_double(row.field[i], &number[i]);
    uint16_t cell = NO_CELL;
    find_cells(GRID_MAGNETIC, &number[LAT_AT], &number[MLT_AT], 1, &cell);
    if (!ok || !is_plain_name(row.field[QUANTITY_AT]) || set->count > MOST_QUANTITIES ||
        cell == NO_CELL || !(number[COUNT_AT] >= 1 && number[COUNT_AT] < 1e15))
        return FAIL_INPUT(why, "not a row of bins");
    named_bins *entry = bin_set_entry(set, row.field[QUANTITY_AT], why);
    if (!entry || (!entry->bins && !(entry->bins = allocate_zeroed(MOST_CELLS, sizeof(bin), why))))
        return false;
    entry->bins[cell] = (bin){.count = (uint64_t)number[COUNT_AT],
                              .median = number[MEDIAN_AT],
                              .mean = number[MEAN_AT],
                              .p25 = number[P25_AT],
                              .p75 = number[P75_AT],
                              .titipy_mean = number[TITIPY_MEAN_AT],
                              .share_above = NAN};
    return true;
}

bool parse_day_bins(char *text, bin_set *set, failure *why) {
    const char *header = text_next_line(&text);
    bool titipy = header && text_same(header, MAGNETIC_HEADER ",titipy_mean");
    if (!header || !(titipy || text_same(header, MAGNETIC_HEADER)))
        return FAIL_INPUT(why, "its header is not that of a day's bins");
    char *line = NULL;
    for (size_t number = 2; (line = text_next_line(&text)); number++)
        if (*line && !parse_row(line, (size_t)PLAIN_WIDTH + titipy, set, why))
            return FAIL_IN(why, "line %zu", number);
    return true;
}

bool read_day_bins(const char *name, bin_set *set, failure *why) {
    SCOPED(buffer) text = {0};
    return read_text_file(name, &text, why) &&
           (parse_day_bins(text.data, set, why) || FAIL_IN(why, "%s", name));
}
