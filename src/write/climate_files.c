#include "write/climate_files.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "missions/catalogue.h"
#include "write/bins_csv.h"
#include "write/credits.h"
#include "write/netcdf_file.h"

bool describe_climate(const climate *c, climate_bins *bins, failure *why) {
    for (size_t group = 0; group < c->groups; group++)
        for (grid_kind g = 0; g < GRID_COUNT; g++)
            for (size_t q = 0; q < c->quantities.count; q++) {
                named_bins *entry =
                    bin_set_entry(&bins->of[group][g], c->quantities.items[q].name.text, why);
                bin *out = entry ? entry->bins = allocate(MOST_CELLS, sizeof *out, why) : NULL;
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

static bool write_bins(const climate *c, const climate_bins *bins, grid_kind g, const char *name,
                       failure *why) {
    SCOPED(buffer) text = {0};
    add_bin_header(&text, g);
    buffer_add_text(&text, ",share_above,threshold,group\n");
    for (size_t group = 0; group < c->groups; group++)
        for (size_t q = 0; q < c->quantities.count; q++) {
            path ending =
                path_format("%.10g,%s", climate_threshold(c, q), climate_group_name(c, group));
            for (int cell = 0; cell < grid_cells(g); cell++) {
                const bin *b = &bins->of[group][g].items[q].bins[cell];
                if (b->count) {
                    add_bin_row(&text, g, c->quantities.items[q].name.text, cell, b);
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

/* In order. Release the result. */
static const char **sorted_keys(json_t *object, failure *why) {
    const char **keys = allocate(json_object_size(object), sizeof *keys, why);
    size_t count = 0;
    for (void *at = json_object_iter(object); keys && at; at = json_object_iter_next(object, at))
        keys[count++] = json_object_iter_key(at);
    if (keys)
        qsort(keys, count, sizeof *keys, compare_names);
    return keys;
}

static bool add_day_rows(satellite_day id, json_t *fates, buffer *text, failure *why) {
    OWNED const char **products = sorted_keys(fates, why);
    for (size_t i = 0; products && i < json_object_size(fates); i++) {
        const char *fate = json_text_at(fates, products[i]);
        bool missed = !text_same(fate, DAY_USED) && !text_same(fate, DAY_NOT_SELECTED);
        if (!find_product(id.satellite, products[i]))
            continue;
        buffer_printf(text, "%s,%s,%s,%s,", format_day(id.day, "-").text, id.satellite->id,
                      products[i], missed ? "missed" : fate);
        if (missed)
            add_csv_text(text, fate);
        buffer_add_text(text, "\n");
    }
    return products;
}

static bool write_days(const climate *c, const char *name, failure *why) {
    json_t *days = climate_part(c, "days");
    OWNED const char **names = sorted_keys(days, why);
    SCOPED(buffer) text = {0};
    if (!names)
        return false;
    buffer_add_text(&text, "day,satellite,product,status,reason\n");
    for (size_t i = 0; i < json_object_size(days); i++) {
        satellite_day id;
        if (parse_day_name(names[i], &id) &&
            !add_day_rows(id, json_object_get(days, names[i]), &text, why))
            return false;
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
                         size_t q, const int dimensions[3], double *values) {
    static const char *const STATISTICS[][2] = {{"count", "number of samples"},
                                                {"median", "median"},
                                                {"mean", "mean"},
                                                {"p25", "lower quartile"},
                                                {"p75", "upper quartile"},
                                                {"share_above", "share above the threshold"}};
    const column *about = c->quantities.items[q].column;
    for (size_t s = 0; s < COUNT_OF(STATISTICS); s++) {
        bool is_share = s + 1 == COUNT_OF(STATISTICS);
        double *out = values;
        for (size_t group = 0; group < c->groups; group++)
            for (int cell = 0; cell < grid_cells(g); cell++) {
                const bin *b = &bins->of[group][g].items[q].bins[cell];
                const double all[] = {(double)b->count, b->median, b->mean,
                                      b->p25,           b->p75,    b->share_above};
                *out++ = b->count || !s ? all[s] : NC_FILL_DOUBLE;
            }
        path name = path_format("%s_%s%s", c->quantities.items[q].name.text, STATISTICS[s][0],
                                g == GRID_MAGNETIC ? "" : "_geographic");
        path meaning = path_format("%s: %s", about->name, STATISTICS[s][1]);
        int id = netcdf_put(f,
                            (netcdf_variable){name.text, meaning.text,
                                              !s || is_share ? "1" : about->unit->udunits,
                                              NC_DOUBLE, 3, dimensions, true},
                            values);
        netcdf_text(f, id, "coordinates", "group_name");
        if (is_share)
            netcdf_number(f, id, "threshold", climate_threshold(c, q));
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
        !netcdf_create(&f, name, size * 6 * c->quantities.count * GRID_COUNT,
                       simulated ? "SIMULATED: climatology of turbulence indices"
                                 : "Climatology of turbulence indices",
                       data_credit(count_climate_days(c).credits.text, simulated).text,
                       provenance.data, why))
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
        for (size_t q = 0; q < c->quantities.count; q++)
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
        (json_int_t)days.missed, "first_day", days.first.text, "last_day", days.last.text,
        "satellites", days.ids.text, "product_versions", climate_part(c, "versions"), "notices",
        climate_part(c, "notices"));
    return write_bins(c, bins, GRID_MAGNETIC, path_join(folder, "bins.csv").text, why) &&
           write_bins(c, bins, GRID_GEOGRAPHIC, path_join(folder, "bins_geographic.csv").text,
                      why) &&
           write_days(c, path_join(folder, "days.csv").text, why) &&
           write_netcdf(c, bins, summary, path_join(folder, "climatology.nc").text, why) &&
           json_write_file(path_join(folder, "climatology.json").text, summary, why);
}
