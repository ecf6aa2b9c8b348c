#include "input/receiver.h"

#include "base/text.h"
#include "gnss/observations.h"
#include "gnss/sky.h"
#include "input/receiver_day.h"
#include "missions/catalogue.h"
#include "missions/receiver.h"

static bool is_receiver_file(bytes start) { return is_rinex(start) || is_sp3(start); }

/* A leap second counts as the second before it. */
static int64_t utc_near(int64_t gps_us) {
    int64_t unix_us = utc_of_gps(gps_us);
    return unix_us == TIME_IN_LEAP_SECOND ? utc_of_gps(gps_us - US_PER_SECOND) : unix_us;
}

static void find_span(const rinex_file *file, file_extent *out) {
    int64_t first_us = INT64_MAX, last_us = INT64_MIN;
    for (size_t i = 0; i < file->epochs_gps_us.count; i++) {
        first_us = MIN(first_us, file->epochs_gps_us.items[i]);
        last_us = MAX(last_us, file->epochs_gps_us.items[i]);
    }
    if (file->epochs_gps_us.count) {
        out->first_us = utc_near(round_time(first_us, RECEIVER_TEC.time_grain_us));
        out->last_us = utc_near(round_time(last_us, RECEIVER_TEC.time_grain_us));
    }
}

/* NULL for what programs write where they know no name. */
static const satellite *satellite_of_marker(const char *marker) {
    static const char *const NO_NAME[] = {"", "unknown", "-unknown-", "none", "n/a", NULL};
    failure unfit;
    return text_choice(marker, NO_NAME) < 0 ? satellite_from_text(marker, &unfit) : NULL;
}

static bool survey_observations(bytes content, file_extent *out, failure *why) {
    SCOPED(rinex_file) file = {0};
    bool ok = rinex_read(content, NULL, 0, &file, why);
    out->satellite = satellite_of_marker(file.header.marker);
    if (ok && !check_gps_phases(&file.header, why))
        return false; /* without a span, since it spoils no day */
    find_span(&file, out);
    return ok;
}

static bool survey_orbits(bytes content, file_extent *out, failure *why) {
    SCOPED(sp3_file) file = {0};
    bool ok = sp3_read(content, &file, why);
    out->is_companion = true;
    if (file.positions.count) {
        out->first_us = utc_near(file.first_gps_us);
        out->last_us = utc_near(file.last_gps_us);
    }
    return ok;
}

static bool survey(bytes content, const char *file_name, file_extent *out, failure *why) {
    (void)file_name;
    return is_sp3(content) ? survey_orbits(content, out, why)
                           : survey_observations(content, out, why);
}

static void print_span(FILE *out, int64_t first_us, int64_t last_us) {
    fprintf(out, "Times:     %s to %s\n", format_time(first_us).text, format_time(last_us).text);
}

static bool print_observations(bytes content, FILE *out, failure *why) {
    SCOPED(rinex_file) file = {0};
    file_extent span = {0};
    if (!rinex_read(content, NULL, 0, &file, why))
        return false;
    const rinex_header *header = &file.header;
    fprintf(out, "RINEX %d observations%s\n", header->version,
            header->compact ? ", in Hatanaka's form" : "");
    fprintf(out, "Marker:    %s%s\n", header->marker,
            stands_on_ground(header) ? ", on the ground" : "");
    fprintf(out, "Epochs:    %s\n", with_commas(file.epochs_gps_us.count).text);
    find_span(&file, &span);
    if (file.epochs_gps_us.count)
        print_span(out, span.first_us, span.last_us);
    fprintf(out, "GPS types:");
    for (size_t t = 0; t < header->type_count; t++)
        fprintf(out, " %s", header->types[t].name);
    fprintf(out, "\nNeeds:     SP3 orbits of the GPS satellites%s\n",
            stands_on_ground(header) ? "" : " and of its own");
    return true;
}

static bool print_orbits(bytes content, FILE *out, failure *why) {
    SCOPED(sp3_file) file = {0};
    if (!sp3_read(content, &file, why))
        return false;
    fprintf(out, "SP3 orbits, every %g s\n", seconds_of(file.step_us));
    print_span(out, utc_near(file.first_gps_us), utc_near(file.last_gps_us));
    fprintf(out, "GPS satellites: %s\nLow satellites: %s\n", has_gps_orbits(&file) ? "yes" : "no",
            has_low_orbit(&file) ? "yes" : "no");
    return true;
}

static bool print(bytes content, FILE *out, failure *why) {
    return is_sp3(content) ? print_orbits(content, out, why)
                           : print_observations(content, out, why);
}

const day_reader RECEIVER_READER = {.product = &RECEIVER_TEC,
                                    .recognises = is_receiver_file,
                                    .survey = survey,
                                    .load = load_receiver_day,
                                    .print = print};
