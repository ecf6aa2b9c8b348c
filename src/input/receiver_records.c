#include "input/receiver_records.h"

#include <string.h>

#include "base/text.h"
#include "formats/gps_time.h"
#include "gnss/arcs.h"
#include "table/arc_columns.h"

/* One record's values. */
typedef struct {
    double lat_deg, lon_deg, radius_m, prn, tec_tecu, rms_tecu, arc, slip_tecu, lock_lost;
    vec3 receiver_m, gps_m;
} record;

static const struct {
    const column *into;
    size_t offset;
} FIELDS[] = {{&COLUMN_LAT, offsetof(record, lat_deg)},
              {&COLUMN_LON, offsetof(record, lon_deg)},
              {&COLUMN_RADIUS, offsetof(record, radius_m)},
              {&COLUMN_PRN, offsetof(record, prn)},
              {&COLUMN_REL_STEC, offsetof(record, tec_tecu)},
              {&COLUMN_REL_STEC_RMS, offsetof(record, rms_tecu)},
              {&COLUMN_ARC, offsetof(record, arc)},
              {&COLUMN_SLIP, offsetof(record, slip_tecu)},
              {&COLUMN_LOCK_LOST, offsetof(record, lock_lost)},
              {&COLUMN_RECEIVER_POSITION, offsetof(record, receiver_m)},
              {&COLUMN_TRANSMITTER_POSITION, offsetof(record, gps_m)}};

typedef double *field_arrays[COUNT_OF(FIELDS)]; /* NULL: not wanted */

static bool add_columns(const column_list *wanted, records *out, field_arrays arrays,
                        failure *why) {
    for (size_t f = 0; f < COUNT_OF(FIELDS); f++) {
        const column *c = FIELDS[f].into;
        if (c != &COLUMN_PRN && !column_list_has(wanted, c))
            continue;
        arrays[f] = allocate(out->count, column_width(c) * sizeof(double), why);
        if (!store_column(&out->columns, c, arrays[f], why))
            return false;
    }
    out->time_us = allocate(out->count, sizeof *out->time_us, why);
    return out->time_us != NULL;
}

static void put_record(const record *values, field_arrays arrays, size_t row) {
    for (size_t f = 0; f < COUNT_OF(FIELDS); f++) {
        size_t width = column_width(FIELDS[f].into);
        if (arrays[f])
            memcpy(arrays[f] + row * width, (const char *)values + FIELDS[f].offset,
                   width * sizeof(double));
    }
}

/* The row at which each epoch's records start. */
static size_t *first_rows(const link_samples *samples, size_t epochs, failure *why) {
    size_t *first = allocate_zeroed(epochs + 1, sizeof *first, why);
    for (size_t i = 0; first && i < samples->count; i++)
        first[samples->items[i].epoch + 1]++;
    for (size_t e = 1; first && e < epochs; e++)
        first[e] += first[e - 1];
    return first;
}

typedef struct {
    double lat_deg, lon_deg, radius_m;
    vec3 position_m;
} place;

static place *places_of(const vec3 *position_km, size_t count, failure *why) {
    place *all = allocate(count, sizeof *all, why);
    for (size_t i = 0; all && i < count; i++) {
        vec3 p_m = scaled(position_km[i], 1e3);
        all[i] = (place){latitude_deg(p_m), longitude_deg(p_m), norm(p_m), p_m};
    }
    return all;
}

/* A slip belongs to the sample before it, whose rate it spoils. */
static record record_of(const link_samples *samples, size_t i, const place *receiver) {
    const link_sample *sample = &samples->items[i], *next = sample + 1;
    arc_start end = i + 1 < samples->count ? next->start : ARC_AFTER_GAP;
    bool slips = end == ARC_AFTER_FLAG || end == ARC_AFTER_SLIP;
    return (record){.lat_deg = receiver->lat_deg,
                    .lon_deg = receiver->lon_deg,
                    .radius_m = receiver->radius_m,
                    .prn = sample->prn,
                    .slip_tecu = slips ? next->phase_tec_tecu - sample->phase_tec_tecu : NAN,
                    .lock_lost = end == ARC_AFTER_FLAG ? 1 : 0,
                    .receiver_m = receiver->position_m,
                    .gps_m = scaled(sample->gps_km, 1e3)};
}

static void tell_of_missing_codes(size_t unlevelled, size_t count, notices *notes) {
    if (unlevelled)
        notice(notes, unlevelled * 20 > count ? IONTURB_MESSAGE_WARNING : IONTURB_MESSAGE_NOTICE,
               "%s of %s records lie in arcs without codes on both frequencies: there TEC starts "
               "from zero, and only the receiver's flags tell of slips",
               with_commas(unlevelled).text, with_commas(count).text);
}

bool make_receiver_records(const link_samples *samples, const epoch_list *epochs_gps_us,
                           const vec3 *receiver_km, const column_list *wanted, records *out,
                           notices *notes, failure *why) {
    size_t count = samples->count;
    field_arrays arrays = {0};
    out->count = count;
    OWNED size_t *next_row = first_rows(samples, epochs_gps_us->count, why);
    OWNED double *tec_tecu = allocate(count, sizeof *tec_tecu, why);
    OWNED double *rms_tecu = allocate(count, sizeof *rms_tecu, why);
    OWNED place *receiver = places_of(receiver_km, epochs_gps_us->count, why);
    if (!receiver || !next_row || !tec_tecu || !rms_tecu || !add_columns(wanted, out, arrays, why))
        return false;
    tell_of_missing_codes(level_arcs(samples->items, count, tec_tecu, rms_tecu), count, notes);
    /* It changes only between UT days. */
    int64_t to_utc_us = count ? utc_of_gps(samples->items[0].gps_us) - samples->items[0].gps_us : 0;
    double arc = 0; /* counted from 1 in each link */
    for (size_t i = 0; i < count; i++) {
        const link_sample *sample = &samples->items[i];
        if (i && sample->prn != sample[-1].prn)
            arc = 0;
        if (sample->start != ARC_GOES_ON)
            arc++;
        record values = record_of(samples, i, &receiver[sample->epoch]);
        values.tec_tecu = tec_tecu[i];
        values.rms_tecu = rms_tecu[i];
        values.arc = arc;
        size_t row = next_row[sample->epoch]++;
        out->time_us[row] = sample->gps_us + to_utc_us;
        put_record(&values, arrays, row);
    }
    return true;
}
