/* `panel`: the bins of stored days, as in the paper's Figures 4 and 5. */
#include <string.h>

#include "base/text.h"
#include "job/commands.h"
#include "job/one_figure.h"
#include "missions/catalogue.h"
#include "pages/record_figures.h"
#include "plot/sheets.h"
#include "store/inventory.h"
#include "store/run_record.h"
#include "write/bins_csv.h"

enum { MOST_ROWS = 31 };

typedef struct {
    panel_row rows[MOST_ROWS];
    quantity_list indices;
    satellite_list satellites;
    buffer products;
    bool simulated;
} panel_days;

static void panel_days_free(panel_days *days) {
    for (size_t i = 0; i < MOST_ROWS; i++)
        bin_set_free(&days->rows[i].bins);
    quantity_list_free(&days->indices);
    satellite_list_free(&days->satellites);
    buffer_free(&days->products);
}

static bool read_day(job *j, const char *folder, panel_row *row, panel_days *days, failure *why) {
    if (file_size(path_join(folder, "run.json").text) < 0)
        return FAIL_INPUT(
            why, "%s: not a day's folder, since it has no run.json; make it with ionturb run",
            folder);
    JSON *record = read_run_record(folder, why);
    satellite_day id;
    SCOPED(product_list) products = {0};
    if (!record || !day_in_record(record, &id) || !products_in_record(record, &products, why) ||
        !add_indices_of_record(record, &days->indices, why) ||
        !satellite_list_add(&days->satellites, id.satellite, why))
        return false;
    row->id = id;
    days->simulated |= json_flag_at(record, "simulated");
    for (size_t i = 0; i < products.count; i++) {
        const product *kind = products.items[i];
        SCOPED(buffer) text = {0};
        if (product_in_record(record, kind))
            describe_product(record, kind, product_in_record(record, kind), &text);
        if (!strstr(buffer_text(&days->products), buffer_text(&text)))
            buffer_printf(&days->products, "%s%s", days->products.size ? "; " : "",
                          buffer_text(&text));
    }
    path bins = path_join(folder, day_bins_name(id).text);
    if (!read_day_bins(bins.text, &row->bins, why))
        return false;
    if (!stored_file_is_intact(folder, record, day_bins_name(id).text))
        tell(&j->messages, IONTURB_MESSAGE_WARNING,
             "%s: it is not as ionturb wrote it; run that day again", bins.text);
    return true;
}

bool draw_panel_of_folders(job *j, const char *const *day_folders, size_t count, bool south,
                           const figure_style *style, const char *file, failure *why) {
    SCOPED(panel_days) days = {0};
    for (size_t i = 0; i < count; i++)
        if (!read_day(j, day_folders[i], &days.rows[i], &days, why))
            return false;
    label owed_to = credits_of(&days.satellites);
    if (!draw_panel(days.rows, count, &days.indices, south,
                    (credit){buffer_text(&days.products), days.simulated, owed_to.text}, style,
                    file, why))
        return false;
    tell(&j->messages, IONTURB_MESSAGE_RESULT, "Panel: %s", file);
    return true;
}

bool command_panel(job *j, const char *const *inputs, size_t count, failure *why) {
    const char *file = j->settings.figures.file;
    figure_style style;
    if (!count || count > MOST_ROWS)
        return FAIL_USAGE(why, "panel takes 1 to %d day folders", MOST_ROWS);
    if (!style_for_file(j, "panel", file, &style, why))
        return false;
    return draw_panel_of_folders(j, inputs, count, style.hemisphere == HEMISPHERE_SOUTH, &style,
                                 file, why);
}
