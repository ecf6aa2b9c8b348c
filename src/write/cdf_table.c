#include <ctype.h>

#include "base/text.h"
#include "formats/cdf/writer.h"
#include "write/credits.h"
#include "write/exports.h"

#define REAL_FILL (-1e31)

static void add_globals(cdf_writer *w, const table *t, const char *provenance) {
    bool is_lp = t->kind == PRODUCT_LP;
    char source[64], logical[64], id[96];
    table_title title = title_of_table(t);
    text_format(source, sizeof source, "Swarm%c>Swarm %c", t->satellite, t->satellite);
    text_format(logical, sizeof logical, "swarm%c_l3_%s", tolower(t->satellite),
                is_lp ? "lp" : "tec");
    text_format(id, sizeof id, "%s_%s_v01", logical, format_day(t->day, "").text);
    const char *const attributes[][2] = {
        {"TITLE", title.text},
        {"Project", "Swarm>ESA Earth Explorer Swarm"},
        {"Mission_group", "Swarm"},
        {"Source_name", source},
        {"Discipline", "Space Physics>Ionospheric Science"},
        {"Data_type", "L3>Indices derived by ionturb"},
        {"Descriptor", is_lp ? "LP>Langmuir probes" : "TEC>Total electron content"},
        {"Data_version", "01"},
        {"Logical_source", logical},
        {"Logical_file_id", id},
        {"Logical_source_description", "Topside ionosphere turbulence indices"},
        {"Instrument_type", is_lp ? "Plasma and Solar Wind" : "Radio and Plasma Waves (space)"},
        {"PI_name", "Not stated"},
        {"PI_affiliation", "Not stated"},
        {"TEXT", "Method: " PAPER_REFERENCE},
        {"Acknowledgement", data_credit(t->simulated)},
        {"Generated_by", PROGRAM},
        {"provenance", provenance}};
    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        cdf_add_text(w, attributes[i][0], attributes[i][1]);
}

static void describe(cdf_writer *w, const char *name, const char *meaning, const char *unit,
                     bool is_data) {
    cdf_add_text(w, "FIELDNAM", name);
    cdf_add_text(w, "LABLAXIS", name);
    cdf_add_text(w, "CATDESC", meaning);
    cdf_add_text(w, "UNITS", unit ? unit : " ");
    cdf_add_text(w, "VAR_TYPE", is_data ? "data" : "support_data");
}

static void add_limits(cdf_writer *w, cdf_type type, const void *fill, const void *low,
                       const void *high) {
    cdf_add_value(w, "FILLVAL", type, fill);
    cdf_add_value(w, "VALIDMIN", type, low);
    cdf_add_value(w, "VALIDMAX", type, high);
}

static bool add_epoch(cdf_writer *w, const table *t, int64_t *tt2000_ns, failure *why) {
    for (size_t i = 0; i < t->rows; i++)
        tt2000_ns[i] = time_to_tt2000(time_of_row(t, row_at_time(t, i)));
    if (!cdf_add_variable(w, "Epoch", CDF_TT2000, 1, t->rows, tt2000_ns, why))
        return false;
    describe(w, "Epoch", "Time of the sample", "ns", false);
    add_limits(w, CDF_TT2000, &(int64_t){INT64_MIN},
               &(int64_t){time_to_tt2000(t->day * US_PER_DAY)},
               &(int64_t){time_to_tt2000((t->day + 1) * US_PER_DAY)});
    cdf_add_text(w, "TIME_BASE", "J2000");
    cdf_add_text(w, "MONOTON", "INCREASE");
    return true;
}

static bool add_column(cdf_writer *w, const table *t, column_id id, double *values, failure *why) {
    const column *c = &COLUMNS[id];
    char format[16];
    read_for_export(t, id, REAL_FILL, INT32_MIN, values);
    if (!cdf_add_variable(w, c->name, c->decimals ? CDF_DOUBLE : CDF_INT4, 1, t->rows, values, why))
        return false;
    describe(w, c->name, c->meaning, c->unit->text, id > COLUMN_UT);
    if (c->decimals)
        add_limits(w, CDF_DOUBLE, &(double){REAL_FILL}, &(double){-1e30}, &(double){1e30});
    else
        add_limits(w, CDF_INT4, &(int32_t){INT32_MIN}, &(int32_t){-INT32_MAX},
                   &(int32_t){INT32_MAX});
    text_format(format, sizeof format, c->decimals ? "F16.%d" : "I6", c->decimals);
    cdf_add_text(w, "FORMAT", format);
    cdf_add_text(w, "DEPEND_0", "Epoch");
    cdf_add_text(w, "DISPLAY_TYPE", "time_series");
    return true;
}

bool write_cdf_table(const table *t, const char *provenance, const char *name, failure *why) {
    const layout *columns = &PLAIN_LAYOUTS[t->kind];
    SCOPED(cdf_writer) w = {0};
    OWNED void *scratch = allocate(t->rows, sizeof(double), why);
    if (!scratch || !cdf_create(&w, name, false, why))
        return false;
    add_globals(&w, t, provenance);
    if (!add_epoch(&w, t, scratch, why))
        return false;
    for (size_t i = 0; i < layout_width(columns); i++)
        if (!add_column(&w, t, layout_column(columns, i), scratch, why))
            return false;
    return cdf_finish(&w, why);
}
