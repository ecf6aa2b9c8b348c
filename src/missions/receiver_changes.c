#include "missions/receiver_changes.h"

#include "base/calendar.h"
#include "base/text.h"

typedef struct {
    const char *satellite_id;
    date on;
    double l2_bandwidth_hz; /* from then on */
} loop_change;

/* Swarm's L2 tracking loops began at 0.25 Hz, too slow to follow fast changes in TEC (van den
 * IJssel et al. 2016; Schreiter et al. 2021). The seasons are well attested; the exact days have
 * not been checked against ESA's own log. */
static const loop_change CHANGES[] = {
    {"A", {2015, 10, 8}, 0.5}, {"A", {2016, 8, 11}, 0.75}, {"B", {2015, 10, 10}, 0.5},
    {"C", {2015, 5, 6}, 0.5},  {"C", {2016, 6, 23}, 0.75}, {"C", {2016, 8, 11}, 1.0},
};

bool describe_receiver_changes(const satellite *s, int first_day, int last_day, buffer *text) {
    size_t told = 0;
    for (size_t i = 0; i < COUNT_OF(CHANGES); i++) {
        int day = day_of_date(CHANGES[i].on);
        /* The day of the change holds data of both kinds. */
        if (!text_same(s->id, CHANGES[i].satellite_id) || day < first_day || day > last_day)
            continue;
        if (told++)
            buffer_add_text(text, " and");
        else
            buffer_printf(text, "%s's GPS tracking loop for L2 was widened", s->title);
        buffer_printf(text, " to %g Hz about %s", CHANGES[i].l2_bandwidth_hz,
                      format_day(day, "-").text);
    }
    if (told)
        buffer_add_text(text, ", so ROTI from 1 Hz data is not comparable before and after");
    return told > 0;
}
