#include <ctype.h>

#include "base/text.h"
#include "formats/cdf/writer.h"
#include "write/credits.h"
#include "write/exports.h"
#include "write/in_order.h"

#define REAL_FILL (-1e31)
enum { VARIABLES_AHEAD = 8 };

static stamp without_spaces(const char *text) {
    stamp word = {""};
    for (size_t length = 0; *text && length + 1 < sizeof word.text; text++)
        if (*text != ' ')
            word.text[length++] = *text;
    return word;
}

static void add_globals(cdf_writer *w, const table *t, const char *provenance) {
    const mission *of = t->satellite->mission;
    table_title title = title_of_table(t);
    label credit = data_credit(t->satellite->credit, t->simulated);
    stamp word = without_spaces(t->satellite->title);
    path project = path_format("%s>%s", of->name, of->description);
    path source = path_format("%s>%s", word.text, t->satellite->title);
    path descriptor = path_format("%s>%s", t->product->name, t->product->title);
    path logical = path_format("%s_l3_%s", word.text, t->product->name);
    for (char *letter = logical.text; *letter; letter++)
        *letter = (char)tolower((uint8_t)*letter);
    path id = path_format("%s_%s_v01", logical.text, format_day(t->day, "").text);
    const char *const attributes[][2] = {
        {"TITLE", title.text},
        {"Project", project.text},
        {"Mission_group", of->name},
        {"Source_name", source.text},
        {"Discipline", "Space Physics>Ionospheric Science"},
        {"Data_type", "L3>Indices derived by ionturb"},
        {"Descriptor", descriptor.text},
        {"Data_version", "01"},
        {"Logical_source", logical.text},
        {"Logical_file_id", id.text},
        {"Logical_source_description", "Topside ionosphere turbulence indices"},
        {"Instrument_type",
         t->shape == SHAPE_TRACK ? "Plasma and Solar Wind" : "Radio and Plasma Waves (space)"},
        {"PI_name", "Not stated"},
        {"PI_affiliation", "Not stated"},
        {"TEXT", "Method: " PAPER_REFERENCE},
        {"Acknowledgement", credit.text},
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

static void describe_epoch(cdf_writer *w, const table *t) {
    describe(w, "Epoch", "Time of the sample", "ns", false);
    add_limits(w, CDF_TT2000, &(int64_t){INT64_MIN},
               &(int64_t){time_to_tt2000(t->day * US_PER_DAY)},
               &(int64_t){time_to_tt2000((t->day + 1) * US_PER_DAY)});
    cdf_add_text(w, "TIME_BASE", "J2000");
    cdf_add_text(w, "MONOTON", "INCREASE");
}

static void describe_column(cdf_writer *w, const column *c) {
    char format[16];
    describe(w, c->name, c->meaning, c->unit->text, c->role != ROLE_CALENDAR);
    if (c->decimals)
        add_limits(w, CDF_DOUBLE, &(double){REAL_FILL}, &(double){-1e30}, &(double){1e30});
    else
        add_limits(w, CDF_INT4, &(int32_t){INT32_MIN}, &(int32_t){-INT32_MAX},
                   &(int32_t){INT32_MAX});
    text_format(format, sizeof format, c->decimals ? "F16.%d" : "I6", c->decimals);
    cdf_add_text(w, "FORMAT", format);
    cdf_add_text(w, "DEPEND_0", "Epoch");
    cdf_add_text(w, "DISPLAY_TYPE", "time_series");
}

typedef struct {
    const table *t;
    cdf_writer *w;
} cdf_job;

/* NULL for the first variable, which holds the times. */
static const column *column_at(const table *t, size_t item) {
    return item ? t->columns.items[item - 1] : NULL;
}

static cdf_type type_of(const column *c) {
    return !c ? CDF_TT2000 : c->decimals ? CDF_DOUBLE : CDF_INT4;
}

/* A leap second comes only after the day's last record. */
static void read_epochs(const table *t, int64_t *tt2000_ns) {
    int64_t start_us = t->day * US_PER_DAY, start_ns = time_to_tt2000(start_us);
    for (size_t i = 0; i < t->rows; i++)
        tt2000_ns[i] = start_ns + 1000 * (time_of_row(t, row_at_time(t, i)) - start_us);
}

static bool pack_variable(void *context, size_t item, buffer *block, failure *why) {
    const table *t = ((const cdf_job *)context)->t;
    const column *c = column_at(t, item);
    OWNED void *values = allocate(t->rows, sizeof(double), why);
    if (!values)
        return false;
    if (c) {
        table_read(t, c, ROWS_BY_TIME, 0, t->rows, values);
        fill_for_export(c, REAL_FILL, INT32_MIN, t->rows, values);
    } else {
        read_epochs(t, values);
    }
    return cdf_pack_block(false, type_of(c), values, t->rows, block, why);
}

static bool add_variable(void *context, size_t item, buffer *block, failure *why) {
    const cdf_job *job = context;
    const column *c = column_at(job->t, item);
    if (!cdf_add_block(job->w, c ? c->name : "Epoch", type_of(c), 1, job->t->rows,
                       buffer_bytes(block), why))
        return false;
    if (c)
        describe_column(job->w, c);
    else
        describe_epoch(job->w, job->t);
    return true;
}

bool write_cdf_table(const table_export *e, const char *name, failure *why) {
    SCOPED(cdf_writer) w = {0};
    if (!cdf_create(&w, name, false, why))
        return false;
    add_globals(&w, e->t, e->provenance);
    return make_in_order(e->workers, 1 + e->t->columns.count, VARIABLES_AHEAD, pack_variable,
                         add_variable, &(cdf_job){e->t, &w}, why) &&
           cdf_finish(&w, why);
}
