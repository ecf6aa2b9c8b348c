/* How satellites and their days are named in folders, files and titles. An id of one letter means
 * nothing without its mission, so there the mission's name goes with it. */
#pragma once

#include "missions/mission.h"

typedef struct {
    char text[256];
} label;

/* The day's folder: "20150317A", "20100727_GRACE-1". */
stamp day_name(satellite_day id);
CHECKED bool parse_day_name(const char *name, satellite_day *id);

/* "Swarm_A", "GRACE-1" */
label satellite_stem(const satellite *s);
/* "Swarm_A_2015_03_17" */
label day_stem(satellite_day id);
/* "Swarm_LP_A_2015_03_17", "GRACE-1_TEC_2010_07_27"; `part` is as a rule the product's name. */
label product_stem(satellite_day id, const char *part);

/* Of sorted satellites: "AC, CHAMP"; "Swarm AC, CHAMP"; "ESA Swarm, GFZ". */
label ids_of(const satellite_list *satellites);
label titles_of(const satellite_list *satellites);
label credits_of(const satellite_list *satellites);

static inline satellite_day day_of_table(const table *t) {
    return (satellite_day){t->day, t->satellite};
}
