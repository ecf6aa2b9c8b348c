#include "job/climate_folder.h"

#include <math.h>

#include "base/text.h"
#include "plot/sheets.h"
#include "write/climate_files.h"

bool claim_climate_folder(job *j, file_lock *lock, path *shard, failure *why) {
    *shard = path_join(output_folder(&j->settings), SHARD_NAME);
    return file_lock_beside(lock, shard->text, &j->options->cancelled, why);
}

static void add_selection(const json_t *described, const char *key, const char *label,
                          buffer *out) {
    const json_t *ends = json_object_get(described, key);
    if (json_is_array(ends))
        buffer_printf(out, ", %s %g\u2013%g", label, json_number_value(json_array_get(ends, 0)),
                      json_number_value(json_array_get(ends, 1)));
}

static void describe_subject(const json_t *described, const climate_days *days, buffer *out) {
    const json_t *months = json_object_get(described, "months");
    buffer_printf(out, "%s, %s to %s, %s satellite-day%s", days->titles.text, days->first.text,
                  days->last.text, with_commas(days->used).text, days->used == 1 ? "" : "s");
    for (size_t i = 0; json_array_size(months) < 12 && i < json_array_size(months); i++)
        buffer_printf(out, "%s%g", i ? " " : ", months ",
                      json_number_value(json_array_get(months, i)));
    add_selection(described, "local_time_h", "LT", out);
    add_selection(described, "kp", "Kp", out);
    add_selection(described, "f107", "F10.7", out);
}

static bool draw_figures(job *j, const climate *c, const climate_bins *bins,
                         const climate_days *days, failure *why) {
    const json_t *described = climate_part(c, "settings"), *versions = climate_part(c, "versions");
    SCOPED(buffer) subject = {0};
    SCOPED(buffer) products = {0};
    describe_subject(described, days, &subject);
    for (size_t i = 0; i < json_array_size(versions); i++)
        buffer_printf(&products, "%s, ", json_text(json_array_get(versions, i)));
    buffer_printf(&products, "window %g s", json_number_at(described, "window_s"));
    if (isfinite(json_number_at(described, "tec_window_s")))
        buffer_printf(&products, " (TEC %g s)", json_number_at(described, "tec_window_s"));
    climate_scene scene = {
        c,
        bins,
        buffer_text(&subject),
        {buffer_text(&products), json_flag_at(c->ledger, "simulated"), days->credits.text},
        (uint64_t)j->settings.select.min_count};
    return draw_climate_figures(&scene, &j->settings.figures,
                                path_join(output_folder(&j->settings), "figures").text, &j->workers,
                                why);
}

bool finish_climate(job *j, climate *c, const char *shard, failure *why) {
    const char *folder = output_folder(&j->settings);
    climate_days days = count_climate_days(c);
    SCOPED(climate_bins) bins = {0};
    double since_s = seconds_elapsed();
    json_object_set_new(c->ledger, "finished", json_true());
    if (!climate_save(c, shard, why) || !describe_climate(c, &bins, why) ||
        !write_climate_files(c, &bins, folder, why) ||
        (days.used && j->settings.figures.which != FIGURES_NONE &&
         !draw_figures(j, c, &bins, &days, why)))
        return false;
    tell_timing(&j->messages, "climatology", "write", &since_s);
    const json_t *notes = climate_part(c, "notices");
    for (size_t i = 0; i < json_array_size(notes); i++)
        tell(&j->messages, IONTURB_MESSAGE_NOTICE, "%s", json_text(json_array_get(notes, i)));
    tell(&j->messages, IONTURB_MESSAGE_RESULT,
         "Climatology%s: %zu satellite-day%s used, %zu missed (see days.csv). Results: %s",
         json_flag_at(c->ledger, "simulated") ? " of SIMULATED data" : "", days.used,
         days.used == 1 ? "" : "s", days.missed, folder);
    return true;
}
