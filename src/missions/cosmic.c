/* COSMIC-1 and COSMIC-2, as UCAR's CDAAC has the TEC of their orbit antennas: podTec and podTc2. A
 * file is one arc to one transmitter, and a day is one tar.gz of thousands of them. */
#include <string.h>

#include "base/text.h"
#include "missions/list.h"
#include "table/arc_columns.h"

enum { SATELLITES_OF_A_MISSION = 6 };

/* clang-format off */
/* TEC is levelled to the codes, and absolute unless the indicator says otherwise. */
static const variable ARC_VARIABLES[] = {
    {"x_GPS+y_GPS+z_GPS", &COLUMN_TRANSMITTER_POSITION, NEED_ALWAYS, .telling = true},
    {"x_LEO+y_LEO+z_LEO", &COLUMN_RECEIVER_POSITION, NEED_ALWAYS},
    {"TEC", &COLUMN_REL_STEC, NEED_ALWAYS, .units = "TECU"},
    {"TEC", &COLUMN_ABS_STEC, .units = "TECU"},
    {"absolute_tec_indicator|@absolute_tec_indicator", &COLUMN_FLAG_ABSOLUTE,
     .good = FLAG_CODE(1), .rejects = COLUMNS(&COLUMN_ABS_STEC)},
    {"@prn_id", &COLUMN_PRN, NEED_ALWAYS},
    {"@conid", &COLUMN_SYSTEM},
    {"", &COLUMN_ARC},
    {0}};

#define FIRST(n) {"COSMIC1-" #n, "COSMIC-1 FM" #n, {2006, 4, 15}, "UCAR COSMIC", &COSMIC, .aliases = WORDS("C00" #n)}
#define SECOND(n) {"COSMIC2-" #n, "COSMIC-2 E" #n, {2019, 6, 25}, "UCAR COSMIC", &COSMIC, .aliases = WORDS("C2E" #n)}
static const satellite SATELLITES[] = {
    FIRST(1), FIRST(2), FIRST(3), FIRST(4), FIRST(5), FIRST(6),
    SECOND(1), SECOND(2), SECOND(3), SECOND(4), SECOND(5), SECOND(6),
    {0},
};
/* clang-format on */

/* CDAAC has other missions in the same layout, so `leo_id` is believed only of a file that bears no
 * stamp at all. Those of COSMIC-1 have no `conid`. */
static const satellite *satellite_of(const dataset *d, const char *title) {
    for (const satellite *s = SATELLITES; s->id; s++) {
        char stamp_start[8];
        text_format(stamp_start, sizeof stamp_start, "%s.", s->aliases[0]);
        if (strstr(title, stamp_start))
            return s;
    }
    int number = 0;
    if (*dataset_attribute_text(d, "fileStamp") || strcasestr(title, "podTec_") ||
        !text_to_int(dataset_attribute_text(d, "leo_id"), 1, SATELLITES_OF_A_MISSION, &number))
        return NULL;
    bool is_second = *dataset_attribute_text(d, "conid");
    return &SATELLITES[(is_second ? SATELLITES_OF_A_MISSION : 0) + number - 1];
}

static const product POD_TEC = {
    .name = "TEC",
    .title = "Total electron content",
    .shape = SHAPE_LINKS,
    .columns = TEC_COLUMNS,
    .quantities = TEC_QUANTITIES,
    .only_tec = &COLUMN_REL_STEC,
    .min_elevation_deg = 1, /* below the horizon it is an occultation, and has no pierce point */
    .native_steps_us = {US_PER_SECOND},
    .time_grain_us = US_PER_MILLISECOND,
    .baselines = (const baseline[]){{"time", ARC_VARIABLES, .time_units = "gps",
                                     .marks = WORDS("@prn_id"), .fill = -999},
                                    {0}},
    .marks = WORDS("podTec", "podTc2"),
    .satellite_of = satellite_of,
    .files = "CDAAC's podTec and podTc2",
};

const mission COSMIC = {
    .name = "COSMIC",
    .description = "Constellation Observing System for Meteorology, Ionosphere and Climate",
    .satellites = SATELLITES,
    .products = (const product *const[]){&POD_TEC, NULL},
};
