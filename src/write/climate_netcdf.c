#include "write/climate_netcdf.h"

#include <math.h>

#include "base/text.h"
#include "formats/packing.h"
#include "write/climate_files.h"
#include "write/credits.h"
#include "write/netcdf_file.h"

typedef struct {
    const char *name, *meaning;
    double (*of)(const bin *b);
    bool has_unit;
} statistic;

static double count_of(const bin *b) { return (double)b->count; }
static double median_of(const bin *b) { return b->median; }
static double mean_of(const bin *b) { return b->mean; }
static double p25_of(const bin *b) { return b->p25; }
static double p75_of(const bin *b) { return b->p75; }
static double share_of(const bin *b) { return b->share_above; }

static const statistic STATISTICS[] = {
    {"count", "number of samples", count_of, false},
    {"median", "median", median_of, true},
    {"mean", "mean", mean_of, true},
    {"p25", "lower quartile", p25_of, true},
    {"p75", "upper quartile", p75_of, true},
    {"share_above", "share above the threshold", share_of, false}};

label name_of_netcdf_file(const climate *c, size_t g) {
    label name = {"climatology.nc"};
    if (g >= GRID_COUNT)
        text_format(name.text, sizeof name.text, "climatology_%s.nc",
                    stem_of_grid(&c->grids[g]).text);
    return name;
}

typedef struct {
    const climate_results *r;
    netcdf_file *file;
    int dimensions[3]; /* of the groups, and of the grid at hand */
    double *values;    /* room for one group of one variable */
} climate_writer;

static void put_groups(climate_writer *w) {
    const climate *c = w->r->state;
    char names[MOST_GROUPS][32] = {{0}};
    for (size_t group = 0; group < c->groups; group++)
        text_copy(names[group], sizeof names[group], climate_group_name(c, group));
    int dimensions[2] = {netcdf_dimension(w->file, "group", c->groups)};
    dimensions[1] = netcdf_dimension(w->file, "name_length", sizeof names[0]);
    netcdf_put(
        w->file,
        (netcdf_variable){"group_name", "Part of the split", NULL, NC_CHAR, 2, dimensions, false},
        names);
    w->dimensions[0] = dimensions[0];
}

/* CF wants time, latitude and longitude last, and in that order. */
static int cf_rank(axis a) {
    return a.kind == &AXIS_LON ? 3 : a.kind == &AXIS_LAT ? 2 : a.kind == &AXIS_DATE ? 1 : 0;
}

static bool is_transposed(const grid_window *w) {
    return cf_rank(w->grid.axes[0]) > cf_rank(w->grid.axes[1]);
}

static size_t place_in_file(const grid_window *w, size_t cell) {
    size_t width = (size_t)w->count[1];
    return is_transposed(w) ? cell % width * (size_t)w->count[0] + cell / width : cell;
}

static void put_axis(climate_writer *w, const grid_window *window, int which) {
    axis a = window->grid.axes[which];
    const axis_kind *kind = a.kind;
    int *dimension = &w->dimensions[is_transposed(window) ? 2 - which : 1 + which];
    for (int i = 0; i < window->count[which]; i++) {
        double low = edge_of_bin(a, window->first[which] + i);
        double high = edge_of_bin(a, window->first[which] + i + 1);
        w->values[i] = kind->of_day ? low : (low + high) / 2;
    }
    *dimension = netcdf_dimension(w->file, kind->stem, (size_t)window->count[which]);
    int id = netcdf_put(w->file,
                        (netcdf_variable){kind->stem, kind->long_name, kind->udunits, NC_DOUBLE, 1,
                                          dimension, false},
                        w->values);
    if (kind->standard_name)
        netcdf_text(w->file, id, "standard_name", kind->standard_name);
}

/* One statistic of one subject on one grid. */
typedef struct {
    const subject_bins *of;
    size_t grid;
    const statistic *which;
    label name;
} bin_variable;

typedef bool variable_work(climate_writer *w, const bin_variable *v, failure *why);

static bool for_each_variable(climate_writer *w, size_t g, variable_work *work, failure *why) {
    const climate_results *r = w->r;
    for (const subject_bins *s = r->subjects; s < r->subjects + r->subject_count; s++)
        for (size_t i = 0; i < COUNT_OF(STATISTICS); i++) {
            bin_variable v = {s, g, &STATISTICS[i]};
            text_format(v.name.text, sizeof v.name.text, "%s_%s%s", s->of.q.name.text,
                        v.which->name, g == GRID_GEOGRAPHIC ? "_geographic" : "");
            if ((v.which->of != share_of || !isnan(s->threshold)) && !work(w, &v, why))
                return false;
        }
    return true;
}

static bool define_variable(climate_writer *w, const bin_variable *v, failure *why) {
    (void)why;
    const subject *of = &v->of->of;
    path meaning = of->event ? path_format("%s (1 within one, else 0): %s", of->event->label,
                                           v->which->meaning)
                             : path_format("%s: %s", of->q.column->name, v->which->meaning);
    const char *units = v->which->has_unit ? unit_of_subject(of)->udunits : "1";
    int id = netcdf_define(
        w->file,
        (netcdf_variable){v->name.text, meaning.text, units, NC_DOUBLE, 3, w->dimensions, true}, 1);
    netcdf_text(w->file, id, "coordinates", "group_name");
    if (v->which->of == share_of)
        netcdf_number(w->file, id, "threshold", v->of->threshold);
    return true;
}

/* A chunk for each group. */
static bool fill_variable(climate_writer *w, const bin_variable *v, failure *why) {
    const grid_window *window = &w->r->windows[v->grid];
    size_t cells = cells_of_window(window);
    SCOPED(buffer) chunk = {0};
    for (size_t group = 0; group < w->r->state->groups; group++) {
        for (size_t cell = 0; cell < cells; cell++) {
            const bin *b = &v->of->bins[v->grid][group][cell];
            w->values[place_in_file(window, cell)] =
                b->count || v->which->of == count_of ? v->which->of(b) : NC_FILL_DOUBLE;
        }
        buffer_clear(&chunk);
        if (!pack_shuffled(w->values, cells, sizeof *w->values, &chunk, why))
            return false;
        netcdf_put_chunk(w->file, v->name.text, group, buffer_bytes(&chunk));
    }
    return true;
}

static bool put_grids(climate_writer *w, size_t first, size_t count, failure *why) {
    put_groups(w);
    for (size_t g = first; g < first + count; g++) {
        put_axis(w, &w->r->windows[g], 0);
        put_axis(w, &w->r->windows[g], 1);
        if (!for_each_variable(w, g, define_variable, why))
            return false;
    }
    for (size_t g = first; g < first + count; g++)
        if (!for_each_variable(w, g, fill_variable, why))
            return false;
    return true;
}

bool write_climate_netcdf(const climate_results *r, size_t g, const char *folder, failure *why) {
    JSON *summary = summarise_climate(r);
    SCOPED(buffer) provenance = {0};
    SCOPED(netcdf_file) f = {0};
    size_t grids = g < GRID_COUNT ? GRID_COUNT : 1;
    size_t size = MAX(cells_of_window(&r->windows[g]), MOST_CELLS) * sizeof(double);
    OWNED double *values = allocate(size, 1, why);
    json_print(summary, false, &provenance);
    if (!values || !buffer_ok(&provenance, why) ||
        !netcdf_create(&f, path_join(folder, name_of_netcdf_file(r->state, g).text).text,
                       size * r->state->groups * COUNT_OF(STATISTICS) * r->subject_count * grids,
                       r->simulated ? "SIMULATED: climatology of turbulence indices"
                                    : "Climatology of turbulence indices",
                       data_credit(r->credits.text, r->simulated).text, provenance.data, why))
        return false;
    climate_writer w = {r, &f, .values = values};
    return put_grids(&w, g, grids, why) && netcdf_finish(&f, why);
}
