#include "job/product_files.h"

#include "write/exports.h"
#include "write/text_tables.h"
#include "write/titipy_columns.h"

bool want_for_files(const settings *s, const table *t, column_list *wanted, failure *why) {
    if (!s->method.titipy || !(s->formats & FORMAT_TEXT))
        return true;
    return column_list_add_all(wanted, EPOCH_COLUMNS, why) &&
           column_list_add_all(wanted, titipy_output_columns(t->shape), why) &&
           column_list_add_all(wanted, titipy_organized_columns(t->shape), why);
}

typedef struct {
    job *j;
    const table *t;
    const char *provenance, *day_folder;
    table_format formats[4];
} writing;

static path name_with(const writing *w, const char *ending) {
    return path_format("%s_output.%s", table_name_start(w->t, w->day_folder).text, ending);
}

static bool write_format(void *context, size_t item, failure *why) {
    const writing *w = context;
    team *workers = &w->j->workers;
    table_export standard = {w->t, w->provenance, wants_brief(&w->j->settings.columns), workers};
    switch (w->formats[item]) {
    case FORMAT_TEXT:
        return w->j->settings.method.titipy ? write_titipy_output(w->t, w->day_folder, workers, why)
                                            : write_text_output(w->t, w->day_folder, workers, why);
    case FORMAT_CSV:
        return write_csv_table(w->t, name_with(w, "csv").text, workers, why);
    case FORMAT_CDF:
        return write_cdf_table(&standard, name_with(w, "cdf").text, why);
    case FORMAT_NETCDF:
        return write_netcdf_table(&standard, name_with(w, "nc").text, why);
    }
    return true;
}

bool write_product_files(job *j, const table *t, const char *provenance, const char *day_folder,
                         failure *why) {
    static const table_format ALL[] = {FORMAT_TEXT, FORMAT_CSV, FORMAT_CDF, FORMAT_NETCDF};
    writing w = {j, t, provenance, day_folder};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(ALL); i++)
        if (j->settings.formats & ALL[i])
            w.formats[count++] = ALL[i];
    return parallel_for(&j->workers, count, write_format, &w, why);
}
