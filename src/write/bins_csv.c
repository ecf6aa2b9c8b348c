#include "write/bins_csv.h"

#include <math.h>

#include "base/file.h"
#include "base/number.h"
#include "base/text.h"
#include "formats/csv.h"

#define STATISTICS "count,median,mean,p25,p75"
#define MAGNETIC_HEADER "quantity,qd_lat_low,mlt_low," STATISTICS
enum { PLAIN_WIDTH = 8 };

bins_name day_bins_name(int day, char satellite) {
    bins_name name;
    text_format(name.text, sizeof name.text, "Output/data/Swarm_%c_%s_bins.csv", satellite,
                format_day(day, "_").text);
    return name;
}

void add_bin_header(buffer *out, grid_kind g) {
    buffer_add_text(out,
                    g == GRID_MAGNETIC ? MAGNETIC_HEADER : "quantity,lat_low,lon_low," STATISTICS);
}

void add_bin_row(buffer *out, grid_kind g, quantity q, int cell, const bin *b) {
    const double numbers[] = {b->median, b->mean, b->p25, b->p75};
    buffer_printf(out, "%s,%d,", QUANTITY_NAMES[q], cell_lat_low_deg(g, cell));
    buffer_add_significant(out, cell_column_low(g, cell));
    buffer_printf(out, ",%llu", (unsigned long long)b->count);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        buffer_add_text(out, ",");
        buffer_add_significant(out, numbers[i]);
    }
}

static bool has_titipy_means(const bin_set *set) {
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        for (int cell = 0; set->of[q] && cell < MOST_CELLS; cell++)
            if (set->of[q][cell].count && !isnan(set->of[q][cell].titipy_mean))
                return true;
    return false;
}

bool write_day_bins(const bin_set *set, const char *name, failure *why) {
    SCOPED(buffer) text = {0};
    bool titipy = has_titipy_means(set);
    add_bin_header(&text, GRID_MAGNETIC);
    buffer_add_text(&text, titipy ? ",titipy_mean\n" : "\n");
    for (quantity q = 0; q < QUANTITY_COUNT; q++)
        for (int cell = 0; set->of[q] && cell < MOST_CELLS; cell++) {
            if (!set->of[q][cell].count)
                continue;
            add_bin_row(&text, GRID_MAGNETIC, q, cell, &set->of[q][cell]);
            if (titipy)
                buffer_printf(&text, ",%.10g", set->of[q][cell].titipy_mean);
            buffer_add_text(&text, "\n");
        }
    return write_buffer(name, &text, why);
}

static bool parse_row(char *line, size_t width, bin_set *set, failure *why) {
    csv_row row;
    double number[PLAIN_WIDTH + 1] = {[PLAIN_WIDTH] = NAN};
    bool ok = csv_split(line, ',', &row) && row.count == width;
    for (size_t i = 1; ok && i < width; i++)
        ok = text_to_double(row.field[i], &number[i]);
    int q = ok ? text_choice(row.field[0], QUANTITY_NAMES) : -1;
    uint16_t cell = NO_CELL;
    find_cells(GRID_MAGNETIC, &number[1], &number[2], 1, &cell);
    if (q < 0 || cell == NO_CELL || !(number[3] >= 1 && number[3] < 1e15))
        return FAIL_INPUT(why, "not a row of bins");
    if (!set->of[q] && !(set->of[q] = allocate_zeroed(MOST_CELLS, sizeof(bin), why)))
        return false;
    set->of[q][cell] =
        (bin){(uint64_t)number[3], number[4], number[5], number[6], number[7], number[8], NAN};
    return true;
}

bool parse_day_bins(char *text, bin_set *set, failure *why) {
    const char *header = text_next_line(&text);
    bool titipy = header && text_same(header, MAGNETIC_HEADER ",titipy_mean");
    if (!header || !(titipy || text_same(header, MAGNETIC_HEADER)))
        return FAIL_INPUT(why, "its header is not that of a day's bins");
    size_t number = 1;
    for (char *line; number++, (line = text_next_line(&text));)
        if (*line && !parse_row(line, (size_t)PLAIN_WIDTH + titipy, set, why))
            return FAIL_IN(why, "line %zu", number);
    return true;
}

bool read_day_bins(const char *name, bin_set *set, failure *why) {
    SCOPED(buffer) text = {0};
    return read_text_file(name, &text, why) &&
           (parse_day_bins(text.data, set, why) || FAIL_IN(why, "%s", name));
}
