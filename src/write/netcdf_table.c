#include "base/text.h"
#include "write/credits.h"
#include "write/exports.h"
#include "write/netcdf_file.h"

static void put_time(netcdf_file *f, const table *t, const int *dimension, int32_t *ms) {
    char units[64];
    text_format(units, sizeof units, "milliseconds since %s 00:00:00",
                format_day(t->day, "-").text);
    for (size_t i = 0; i < t->rows; i++)
        ms[i] = (int32_t)((time_of_row(t, row_at_time(t, i)) - t->day * US_PER_DAY) /
                          US_PER_MILLISECOND);
    int id = netcdf_put(
        f, (netcdf_variable){"time", "Time of the sample, UTC", units, NC_INT, 1, dimension, false},
        ms);
    netcdf_text(f, id, "standard_name", "time");
    netcdf_text(f, id, "calendar", "standard");
    netcdf_text(f, id, "axis", "T");
}

bool write_netcdf_table(const table *t, const char *provenance, const char *name, failure *why) {

    SCOPED(netcdf_file) f = {0};
    OWNED void *scratch = allocate(t->rows, sizeof(double), why);
    if (!scratch ||
        !netcdf_create(&f, name, t->rows * t->columns.count * sizeof(double),
                       title_of_table(t).text, data_credit(t->satellite->credit, t->simulated).text,
                       provenance, why))
        return false;
    /* CF wants a dimension's own coordinate to rise strictly, and TEC repeats its times. */
    int dimension = netcdf_dimension(&f, t->shape == SHAPE_TRACK ? "time" : "record", t->rows);
    put_time(&f, t, &dimension, scratch);
    for (size_t i = 0; i < t->columns.count; i++) {
        const column *c = t->columns.items[i];
        read_for_export(t, c, NC_FILL_DOUBLE, NC_FILL_INT, scratch);
        int id =
            netcdf_put(&f,
                       (netcdf_variable){c->name, c->meaning, c->unit->udunits,
                                         c->decimals ? NC_DOUBLE : NC_INT, 1, &dimension, true},
                       scratch);
        if (t->shape == SHAPE_LINKS)
            netcdf_text(&f, id, "coordinates", "time");
        if (text_starts(c->unit->udunits, "degrees_"))
            netcdf_text(&f, id, "standard_name",
                        text_same(c->unit->udunits, "degrees_north") ? "latitude" : "longitude");
    }
    return netcdf_finish(&f, why);
}
