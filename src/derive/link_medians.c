#include "derive/link_medians.h"

#include "index/link_median.h"

const column COLUMN_ROTI_MEDIAN = {"ROTI_median",
                                   &UNIT_TECU_RATE,
                                   6,
                                   "Median ROTI of the high links at that time",
                                   .of_epoch = true,
                                   .title = "Median ROTI",
                                   .logarithmic = true,
                                   .scale = {-3, -1},
                                   .threshold = 0.05};
const column COLUMN_VTEC_MEDIAN = {"VTEC_median",
                                   &UNIT_TECU,
                                   5,
                                   "Median vertical TEC of the high links at that time",
                                   .of_epoch = true,
                                   .title = "Median vertical TEC",
                                   .threshold = 30};
const column COLUMN_N_LINKS = {"N_links",
                               &UNIT_NONE,
                               0,
                               "Number of high links at that time",
                               .of_epoch = true,
                               .title = "High links",
                               .scale = {0, 8}};

static link_rows links_of(const table *t) {
    return (link_rows){t->epoch_of_row, table_values(t, &COLUMN_ELEVATION), t->rows, t->epochs};
}

static bool derive_median(const derive_context *with, table *t, failure *why) {
    const column *of_link = with->row->detail, *median = with->row->gives[0];
    return median_of_high_links(links_of(t), with->method->measures.link_elevation_deg,
                                table_values(t, of_link), table_values(t, median), why);
}

static bool derive_count(const derive_context *with, table *t, failure *why) {
    (void)why;
    count_high_links(links_of(t), with->method->measures.link_elevation_deg,
                     table_values(t, &COLUMN_N_LINKS));
    return true;
}

const derivation DERIVE_ROTI_MEDIAN = {.stage = "links",
                                       .needs = COLUMNS(&COLUMN_ROTI, &COLUMN_ELEVATION),
                                       .gives = COLUMNS(&COLUMN_ROTI_MEDIAN),
                                       .compute = derive_median,
                                       .detail = &COLUMN_ROTI,
                                       .group = "links"};
const derivation DERIVE_VTEC_MEDIAN = {.stage = "links",
                                       .needs = COLUMNS(&COLUMN_ABS_VTEC, &COLUMN_ELEVATION),
                                       .gives = COLUMNS(&COLUMN_VTEC_MEDIAN),
                                       .compute = derive_median,
                                       .detail = &COLUMN_ABS_VTEC,
                                       .group = "links"};
const derivation DERIVE_LINK_COUNT = {.stage = "links",
                                      .needs = COLUMNS(&COLUMN_ELEVATION),
                                      .gives = COLUMNS(&COLUMN_N_LINKS),
                                      .compute = derive_count,
                                      .group = "links"};
