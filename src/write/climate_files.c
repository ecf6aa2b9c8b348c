#include "write/climate_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "write/bins_csv.h"
#include "write/netcdf_file.h"

bool describe_climate(const climate *c, climate_bins *bins, failure *why) {
    for (size_t group = 0; group < c->groups; group++)
        for (grid_kind g = 0; g < GRID_COUNT; g++)
            for (quantity q = 0; q < QUANTITY_COUNT; q++) {
                bin *out = bins->of[group][g].of[q] = allocate(MOST_CELLS, sizeof *out, why);
                if (!out)
                    return false;
                for (int cell = 0; cell < MOST_CELLS; cell++)
                    out[cell] = histogram_describe(&climate_cells(c, group, g, q)[cell]);
            }
    return true;
}

void climate_bins_free(climate_bins *bins) {
    for (size_t group = 0; group < MOST_GROUPS; group++)
        for (grid_kind g = 0; g < GRID_COUNT; g++)
            bin_set_free(&bins->of[group][g]);
}

tec_kind climate_tec_kind(const climate *c) {
    int kind = text_choice(json_text_at(climate_part(c, "settings"), "tec"), TEC_KIND_NAMES);
    return kind < 0 ? TEC_ABS_SLANT : (tec_kind)kind;
}

static double threshold_of(const climate *c, quantity q) {
    return json_number_at(json_object_get(climate_part(c, "settings"), "thresholds"),
                          QUANTITY_NAMES[q]);
}

climate_days count_climate_days(const climate *c) {
    climate_days days = {0};
    bool seen[3] = {false};
    const char *name = NULL;
    json_t *fates = NULL;
    json_object_foreach (climate_part(c, "days"), name, fates) {
        if (!climate_has_used(c, name, PRODUCT_LP) && !climate_has_used(c, name, PRODUCT_TEC)) {
            days.missed += !text_same(json_text_at(fates, "LP"), DAY_NOT_SELECTED);
        } else if (strlen(name) == 9 && is_satellite(name[8])) {
            char day[sizeof days.first];
            text_format(day, sizeof day, "%.4s-%.2s-%.2s", name, name + 4, name + 6);
            if (!days.used++ || strcmp(day, days.first) < 0)
                text_copy(days.first, sizeof days.first, day);
            if (strcmp(day, days.last) > 0)
                text_copy(days.last, sizeof days.last, day);
            seen[name[8] - 'A'] = true;
        }
    }
    for (int s = 0, count = 0; s < 3; s++)
        if (seen[s])
            days.satellites[count++] = (char)('A' + s);
    return days;
}

static bool write_bins(const climate *c, const climate_bins *bins, grid_kind g, const char *name,
                       failure *why) {
    SCOPED(buffer) text = {0};
    add_bin_header(&text, g);
    buffer_add_text(&text, ",share_above,threshold,group\n");
    for (size_t group = 0; group < c->groups; group++)
        for (quantity q = 0; q < QUANTITY_COUNT; q++) {
            path ending = path_format("%.10g,%s", threshold_of(c, q), climate_group_name(c, group));
            for (int cell = 0; cell < grid_cells(g); cell++) {
                const bin *b = &bins->of[group][g].of[q][cell];
                if (b->count) {
                    add_bin_row(&text, g, q, cell, b);
                    buffer_printf(&text, ",%.10g,%s\n", b->share_above, ending.text);
                }
            }
        }
    return write_buffer(name, &text, why);
}

/* Quoted, and never the start of a spreadsheet's formula. */
static void add_csv_text(buffer *out, const char *text) {
    buffer_add_text(out, *text && strchr("=+-@\t", *text) ? "\"'" : "\"");
    for (; *text; text++)
        buffer_add(out, *text == '"' ? "\"\"" : text, *text == '"' ? 2 : 1);
    buffer_add_text(out, "\"");
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool write_days(const climate *c, const char *name, failure *why) {
    json_t *days = climate_part(c, "days");
    OWNED const char **names = allocate(json_object_size(days), sizeof *names, why);
    if (!names)
        return false;
    size_t count = 0;
    for (void *at = json_object_iter(days); at; at = json_object_iter_next(days, at)) {
        const char *key = json_object_iter_key(at);
        if (strspn(key, "0123456789") == 8 && is_satellite(key[8]))
            names[count++] = key;
    }
    qsort(names, count, sizeof *names, compare_names);
    SCOPED(buffer) text = {0};
    buffer_add_text(&text, "day,satellite,product,status,reason\n");
    for (size_t i = 0; i < count; i++)
        for (product p = 0; p < PRODUCT_COUNT; p++) {
            const char *day = names[i],
                       *fate = json_text_at(json_object_get(days, day), PRODUCT_NAMES[p]);
            bool missed = !text_same(fate, DAY_USED) && !text_same(fate, DAY_NOT_SELECTED);
            buffer_printf(&text, "%.4s-%.2s-%.2s,%c,%s,%s,", day, day + 4, day + 6, day[8],
                          PRODUCT_NAMES[p], missed ? "missed" : fate);
            if (missed)
                add_csv_text(&text, fate);
            buffer_add_text(&text, "\n");
        }
    return write_buffer(name, &text, why);
}

static int put_axis(netcdf_file *f, netcdf_variable v, const char *standard_name, double first_edge,
                    double step, int count) {
    double middle[MOST_CELLS / GRID_ROWS];
    for (int i = 0; i < count; i++)
        middle[i] = first_edge + (i + 0.5) * step;
    int dimension = netcdf_dimension(f, v.name, (size_t)count);
    int id = netcdf_put(
        f, (netcdf_variable){v.name, v.long_name, v.units, NC_DOUBLE, 1, &dimension, false},
        middle);
    if (standard_name)
        netcdf_text(f, id, "standard_name", standard_name);
    return dimension;
}

static int put_groups(netcdf_file *f, const climate *c) {
    char names[MOST_GROUPS][32] = {{0}};
    for (size_t group = 0; group < c->groups; group++)
        text_copy(names[group], sizeof names[group], climate_group_name(c, group));
    int dimensions[2] = {netcdf_dimension(f, "group", c->groups)};
    dimensions[1] = netcdf_dimension(f, "name_length", sizeof names[0]);
    netcdf_put(
        f,
        (netcdf_variable){"group_name", "Part of the split", NULL, NC_CHAR, 2, dimensions, false},
        names);
    return dimensions[0];
}

static void put_quantity(netcdf_file *f, const climate *c, const climate_bins *bins, grid_kind g,
                         quantity q, const int dimensions[3], double *values) {
    static const char *const STATISTICS[][2] = {{"count", "number of samples"},
                                                {"median", "median"},
                                                {"mean", "mean"},
                                                {"p25", "lower quartile"},
                                                {"p75", "upper quartile"},
                                                {"share_above", "share above the threshold"}};
    const column *about = &COLUMNS[column_of(q, climate_tec_kind(c))];
    for (size_t s = 0; s < COUNT_OF(STATISTICS); s++) {
        bool is_share = s + 1 == COUNT_OF(STATISTICS);
        double *out = values;
        for (size_t group = 0; group < c->groups; group++)
            for (int cell = 0; cell < grid_cells(g); cell++) {
                const bin *b = &bins->of[group][g].of[q][cell];
                const double all[] = {(double)b->count, b->median, b->mean,
                                      b->p25,           b->p75,    b->share_above};
                *out++ = b->count || !s ? all[s] : NC_FILL_DOUBLE;
            }
        path name = path_format("%s_%s%s", QUANTITY_NAMES[q], STATISTICS[s][0],
                                g == GRID_MAGNETIC ? "" : "_geographic");
        path meaning = path_format("%s: %s", about->name, STATISTICS[s][1]);
        int id = netcdf_put(f,
                            (netcdf_variable){name.text, meaning.text,
                                              !s || is_share ? "1" : about->unit->udunits,
                                              NC_DOUBLE, 3, dimensions, true},
                            values);
        netcdf_text(f, id, "coordinates", "group_name");
        if (is_share)
            netcdf_number(f, id, "threshold", threshold_of(c, q));
    }
}

static bool write_netcdf(const climate *c, const climate_bins *bins, const json_t *summary,
                         const char *name, failure *why) {
    SCOPED(buffer) provenance = {0};
    SCOPED(netcdf_file) f = {0};
    bool simulated = json_flag_at(c->ledger, "simulated");
    size_t size = c->groups * MOST_CELLS * sizeof(double);
    OWNED double *values = allocate(size, 1, why);
    json_print(summary, false, &provenance);
    if (!values || !buffer_ok(&provenance, why) ||
        !netcdf_create(&f, name, size * 6 * QUANTITY_COUNT * GRID_COUNT,
                       simulated ? "SIMULATED: climatology of turbulence indices"
                                 : "Climatology of turbulence indices",
                       simulated, provenance.data, why))
        return false;
    static const netcdf_variable AXES[GRID_COUNT][2] = {
        {{.name = "qd_lat", "Quasi-Dipole latitude of the bin's middle", "degree"},
         {.name = "mlt", "Magnetic local time of the bin's middle", "hour"}},
        {{.name = "lat", "Geocentric latitude of the bin's middle", "degrees_north"},
         {.name = "lon", "Longitude of the bin's middle", "degrees_east"}}};
    int dimensions[3] = {put_groups(&f, c)};
    for (grid_kind g = 0; g < GRID_COUNT; g++) {
        bool geographic = g == GRID_GEOGRAPHIC;
        dimensions[1] = put_axis(&f, AXES[g][0], geographic ? "latitude" : NULL, -90,
                                 ROW_HEIGHT_DEG, GRID_ROWS);
        dimensions[2] = put_axis(&f, AXES[g][1], geographic ? "longitude" : NULL,
                                 GRIDS[g].first_edge, GRIDS[g].column_width, GRIDS[g].columns);
        for (quantity q = 0; q < QUANTITY_COUNT; q++)
            put_quantity(&f, c, bins, g, q, dimensions, values);
    }
    return netcdf_finish(&f, why);
}

bool write_climate_files(const climate *c, const climate_bins *bins, const char *folder,
                         failure *why) {
    climate_days days = count_climate_days(c);
    JSON *summary = json_pack(
        "{si ss sb sO sI sI ss ss ss sO sO}", "format_version", SHARD_FORMAT_VERSION,
        "program_version", IONTURB_VERSION, "simulated", json_flag_at(c->ledger, "simulated"),
        "settings", climate_part(c, "settings"), "days_used", (json_int_t)days.used, "days_missed",
        (json_int_t)days.missed, "first_day", days.first, "last_day", days.last, "satellites",
        days.satellites, "product_versions", climate_part(c, "versions"), "notices",
        climate_part(c, "notices"));
    return write_bins(c, bins, GRID_MAGNETIC, path_join(folder, "bins.csv").text, why) &&
           write_bins(c, bins, GRID_GEOGRAPHIC, path_join(folder, "bins_geographic.csv").text,
                      why) &&
           write_days(c, path_join(folder, "days.csv").text, why) &&
           write_netcdf(c, bins, summary, path_join(folder, "climatology.nc").text, why) &&
           json_write_file(path_join(folder, "climatology.json").text, summary, why);
}
