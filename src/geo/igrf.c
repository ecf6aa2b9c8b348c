#include "geo/igrf.h"

#include <math.h>
#include <stdlib.h>

#include "base/assets.h"
#include "base/file.h"
#include "base/inflate.h"
#include "base/memory.h"
#include "base/text.h"

enum { COEFFICIENT_COUNT = IGRF_DEGREE * (IGRF_DEGREE + 2) };

typedef struct {
    char *word[IGRF_MOST_EPOCHS + 4];
    size_t count;
} words;

typedef struct {
    igrf_table *table;
    bool ends_in_rate; /* IAGA's last column is the yearly change for the next five years */
    bool seen[2][IGRF_DEGREE + 1][IGRF_DEGREE + 1];
    int seen_count, headings;
} parser;

static bool read_epochs(parser *p, const words *line, size_t first) {
    igrf_table *t = p->table;
    if (line->count < first + 2 || line->count - first > IGRF_MOST_EPOCHS)
        return false;
    for (size_t i = 0; i < line->count - first; i++) {
        if (p->ends_in_rate && first + i == line->count - 1)
            t->year[i] = t->year[i - 1] + 5;
        else if (!text_to_double(line->word[first + i], &t->year[i]))
            return false;
        if (!(t->year[i] > (i ? t->year[i - 1] : 1000) && t->year[i] < 3000))
            return false;
    }
    t->epoch_count = line->count - first;
    return true;
}

/* "g 2 1 ..." or "h 2 1 ..." in IAGA's table; "2 1 ..." or "2 -1 ..." in an .shc file. */
static bool read_row(parser *p, const words *line) {
    igrf_table *t = p->table;
    size_t at = p->ends_in_rate ? 1 : 0;
    int n = 0, m = 0;
    if (line->count != at + 2 + t->epoch_count ||
        !text_to_int(line->word[at], 1, IGRF_DEGREE, &n) ||
        !text_to_int(line->word[at + 1], -n, n, &m))
        return false;
    bool is_h = m < 0 || text_same(line->word[0], "h");
    m = abs(m);
    if (p->seen[is_h][n][m] || (is_h && !m))
        return false;
    p->seen[is_h][n][m] = true;
    p->seen_count++;
    double previous = 0;
    for (size_t i = 0; i < t->epoch_count; i++) {
        double value = 0;
        if (!text_to_double(line->word[at + 2 + i], &value) || !(fabs(value) < 1e6))
            return false;
        if (p->ends_in_rate && i == t->epoch_count - 1)
            value = previous + 5 * value;
        if (is_h)
            t->at[i].h[n][m] = value;
        else
            t->at[i].g[n][m] = value;
        previous = value;
    }
    return true;
}

/* IAGA's epochs follow "g/h n m"; those of an .shc file are its second line. */
static bool read_heading(parser *p, const words *line) {
    p->ends_in_rate = text_same(line->word[0], "g/h");
    if (p->ends_in_rate)
        return read_epochs(p, line, 3);
    p->headings++;
    return p->headings == 1 || read_epochs(p, line, 0);
}

bool igrf_parse(char *text, igrf_table *table, failure *why) {
    parser p = {.table = table};
    int number = 0;
    for (char *rest = text_next_line(&text); rest; rest = text_next_line(&text)) {
        number++;
        words line = {0};
        while (line.count < COUNT_OF(line.word) &&
               (line.word[line.count] = text_next_word(&rest, " \t")))
            line.count++;
        if (!line.count || line.word[0][0] == '#')
            continue;
        bool ok = table->epoch_count ? read_row(&p, &line) : read_heading(&p, &line);
        if (!ok)
            return FAIL_INPUT(why, "line %d does not belong in an IGRF table of degree %d", number,
                              IGRF_DEGREE);
    }
    if (p.seen_count != COEFFICIENT_COUNT)
        return FAIL_INPUT(why, "not a whole IGRF table: it has %d of %d coefficients", p.seen_count,
                          COEFFICIENT_COUNT);
    for (size_t i = 0; i < table->epoch_count; i++)
        if (table->at[i].g[1][0] > -1e4 || hypot(table->at[i].g[1][1], table->at[i].h[1][1]) < 1)
            return FAIL_INPUT(why, "its dipole for %g is not like the Earth's", table->year[i]);
    return true;
}

igrf_table *igrf_load(const char *name, failure *why) {
    SCOPED(buffer) text = {0};
    if (name ? !read_text_file(name, &text, why) : !text_decode(ASSET_IGRF14_SHC, &text, why))
        return NULL;
    igrf_table *table = allocate_zeroed(1, sizeof *table, why);
    if (!table)
        return NULL;
    table->checksum = checksum_crc32(buffer_bytes(&text));
    table->built_in = !name;
    if (igrf_parse(text.data, table, why))
        return table;
    failure_add_place(why, "%s", name ? name : "IGRF-14");
    release(table);
    return NULL;
}

bool igrf_at(const igrf_table *table, double year, gauss_coefficients *out, failure *why) {
    if (year < table->year[0] || year > igrf_last_year(table) + IGRF_SPARE_YEARS)
        return FAIL_INPUT(why,
                          "the year %.1f is outside the IGRF table (%.0f to %.0f, and %d years of "
                          "extrapolation); give a newer one with --igrf FILE",
                          year, table->year[0], igrf_last_year(table), IGRF_SPARE_YEARS);
    size_t i = 0;
    while (i + 2 < table->epoch_count && year >= table->year[i + 1])
        i++;
    double share = (year - table->year[i]) / (table->year[i + 1] - table->year[i]);
    const gauss_coefficients *a = &table->at[i], *b = a + 1;
    for (int n = 0; n <= IGRF_DEGREE; n++)
        for (int m = 0; m <= IGRF_DEGREE; m++) {
            out->g[n][m] = a->g[n][m] + share * (b->g[n][m] - a->g[n][m]);
            out->h[n][m] = a->h[n][m] + share * (b->h[n][m] - a->h[n][m]);
        }
    return true;
}
