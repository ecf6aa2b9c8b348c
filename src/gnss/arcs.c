#include "gnss/arcs.h"

#include <math.h>
#include <string.h>

#include "base/vector_math.h"
#include "index/cadence.h"

static void cut_link(link_sample *link, const int64_t *gps_us, size_t count,
                     const cadence_list *steps) {
    for (size_t c = 0, end = 0; c < steps->count; c++) {
        size_t first = end;
        end = end_of_cadence(steps, c, gps_us, first, count);
        for (size_t k = first; k < end; k++)
            if (k == first || !are_consecutive(gps_us[k] - gps_us[k - 1], steps->items[c]))
                link[k].start = ARC_AFTER_GAP;
            else if (memcmp(link[k].tracking, link[k - 1].tracking, sizeof link[k].tracking) != 0)
                link[k].start = ARC_AFTER_FLAG;
    }
}

bool cut_arcs_at_gaps(link_sample *samples, size_t count, const epoch_list *epochs_gps_us,
                      failure *why) {
    OWNED int64_t *gps_us = allocate(count, sizeof *gps_us, why);
    if (!gps_us)
        return false;
    for (size_t i = 0; i < count; i++)
        gps_us[i] = samples[i].gps_us;
    cadence_list steps = {0};
    bool ok = find_cadences(epochs_gps_us->items, epochs_gps_us->count, (const int64_t[]){0},
                            &steps, why);
    for (size_t first = 0, end = 0; ok && first < count; first = end) {
        end = end_of_link(samples, count, first);
        cut_link(samples + first, gps_us + first, end - first, &steps);
    }
    release(steps.items);
    return ok;
}

/* The codes' noise grows as 1 / sin(elevation), so the mean is weighted by its square. */
static double offset_to_codes_tecu(const link_sample *arc, size_t count) {
    const double lowest_deg = 5;
    double sum = 0, weights = 0;
    for (size_t k = 0; k < count; k++) {
        if (isnan(arc[k].code_tec_tecu))
            continue;
        double sine = 0, cosine = 0;
        sincos_deg(MAX(arc[k].elevation_deg, lowest_deg), &sine, &cosine);
        sum += sine * sine * (arc[k].code_tec_tecu - arc[k].phase_tec_tecu);
        weights += sine * sine;
    }
    return weights > 0 ? sum / weights : NAN;
}

static double scatter_tecu(const link_sample *arc, size_t count, double offset_tecu) {
    double squares = 0, used = 0;
    for (size_t k = 0; k < count; k++) {
        double residual_tecu = arc[k].code_tec_tecu - (arc[k].phase_tec_tecu + offset_tecu);
        if (!isnan(residual_tecu)) {
            squares += residual_tecu * residual_tecu;
            used++;
        }
    }
    return used > 1 ? sqrt(squares / used) : NAN;
}

size_t level_arcs(const link_sample *samples, size_t count, double *tec_tecu, double *rms_tecu) {
    size_t unlevelled = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        end = end_of_arc(samples, count, first);
        double offset_tecu = offset_to_codes_tecu(samples + first, end - first);
        double rms = scatter_tecu(samples + first, end - first, offset_tecu);
        if (isnan(offset_tecu)) {
            offset_tecu = -samples[first].phase_tec_tecu;
            unlevelled += end - first;
        }
        for (size_t k = first; k < end; k++) {
            tec_tecu[k] = samples[k].phase_tec_tecu + offset_tecu;
            rms_tecu[k] = rms;
        }
    }
    return unlevelled;
}
