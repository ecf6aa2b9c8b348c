#include <string.h>

#include "derive/compute.h"

typedef struct {
    field from;
    column_id to;
} move;

static const move PLACE[] = {
    {FIELD_LATITUDE, COLUMN_LAT}, {FIELD_LONGITUDE, COLUMN_LON}, {FIELD_RADIUS, COLUMN_RADIUS}};
static const move LP_VALUES[] = {{FIELD_NE, COLUMN_NE},           {FIELD_TE, COLUMN_TE},
                                 {FIELD_FLAG_LP, COLUMN_FLAG_LP}, {FIELD_FLAG_NE, COLUMN_FLAG_NE},
                                 {FIELD_FLAG_TE, COLUMN_FLAG_TE}, {FIELD_NE_RAW, COLUMN_NE_RAW},
                                 {FIELD_TE_RAW, COLUMN_TE_RAW}};
static const move TEC_VALUES[] = {{FIELD_ABS_STEC, COLUMN_ABS_STEC},
                                  {FIELD_ABS_VTEC, COLUMN_ABS_VTEC},
                                  {FIELD_REL_STEC, COLUMN_REL_STEC},
                                  {FIELD_REL_STEC_RMS, COLUMN_REL_STEC_RMS},
                                  {FIELD_PRN, COLUMN_PRN},
                                  {FIELD_ELEVATION, COLUMN_ESA_ELEVATION},
                                  {FIELD_GPS_POSITION, COLUMN_GPS_X},
                                  {FIELD_LEO_POSITION, COLUMN_LEO_X}};

bool add_columns(table *t, const column_id *ids, size_t count, failure *why) {
    for (size_t i = 0; i < count; i++)
        if (!(t->values[ids[i]] =
                  allocate((int)ids[i] < EPOCH_COLUMNS ? t->epochs : t->rows, sizeof(double), why)))
            return false;
    return true;
}

static void take_over(records *r, const move *moves, size_t count, table *t) {
    for (size_t i = 0; i < count; i++) {
        t->values[moves[i].to] = r->values[moves[i].from];
        r->values[moves[i].from] = NULL;
    }
}

static bool tabulate_lp(records *r, table *t, failure *why) {
    t->epochs = t->rows;
    t->series[t->series_count++] = (series){0, 0, t->rows};
    t->epoch_us = r->time_us;
    r->time_us = NULL;
    take_over(r, PLACE, COUNT_OF(PLACE), t);
    take_over(r, LP_VALUES, COUNT_OF(LP_VALUES), t);
    for (const column_id *id = (const column_id[]){COLUMN_NE, COLUMN_TE, 0}; *id; id++) {
        if (t->values[*id])
            continue;
        if (!add_columns(t, id, 1, why))
            return false;
        for (size_t i = 0; i < t->rows; i++)
            t->values[*id][i] = NAN;
    }
    return true;
}

static bool group_by_prn(const records *r, table *t, failure *why) {
    const double *prn = r->values[FIELD_PRN];
    size_t next[MOST_PRNS] = {0}, first = 0;
    if (!(t->row_by_time = allocate(t->rows, sizeof *t->row_by_time, why)))
        return false;
    for (size_t i = 0; i < t->rows; i++)
        next[(int)prn[i]]++;
    for (int p = 0; p < MOST_PRNS; p++) {
        size_t count = next[p];
        if (count)
            t->series[t->series_count++] = (series){p, first, count};
        next[p] = first;
        first += count;
    }
    for (size_t i = 0; i < t->rows; i++)
        t->row_by_time[i] = (uint32_t)next[(int)prn[i]]++;
    return true;
}

INLINE bool same_epoch(const records *r, size_t a, size_t b) {
    bool same = r->time_us[a] == r->time_us[b];
    for (size_t i = 0; i < COUNT_OF(PLACE); i++) {
        const double *values = r->values[PLACE[i].from];
        same &= !values || values[a] == values[b];
    }
    return same;
}

/* Packs the first record of each epoch to the front of its array, then trims the arrays. */
static bool find_epochs(records *r, table *t, failure *why) {
    if (!(t->epoch_of_row = allocate(t->rows, sizeof *t->epoch_of_row, why)))
        return false;
    for (size_t i = 0; i < t->rows; i++) {
        if (!i || !same_epoch(r, t->epochs - 1, i)) {
            r->time_us[t->epochs] = r->time_us[i];
            for (size_t p = 0; p < COUNT_OF(PLACE); p++)
                if (r->values[PLACE[p].from])
                    r->values[PLACE[p].from][t->epochs] = r->values[PLACE[p].from][i];
            t->epochs++;
        }
        t->epoch_of_row[t->row_by_time[i]] = (uint32_t)t->epochs - 1;
    }
    for (size_t p = 0; p < COUNT_OF(PLACE); p++) {
        double **values = &r->values[PLACE[p].from];
        if (*values &&
            !(t->values[PLACE[p].to] = reallocate(*values, t->epochs, sizeof **values, why)))
            return false;
        *values = NULL;
    }
    if (!(t->epoch_us = reallocate(r->time_us, t->epochs, sizeof *t->epoch_us, why)))
        return false;
    r->time_us = NULL;
    return true;
}

typedef struct {
    records *r;
    const method *m;
    table *t;
} tabulation;

static void scatter(const double *from, size_t stride, const uint32_t *row, size_t count,
                    double *to) {
    for (size_t i = 0; to && i < count; i++)
        to[row[i]] = from[i * stride];
}

static void add_geometry(void *context, size_t first, size_t count) {
    const tabulation *job = context;
    double **columns = job->t->values;
    for (size_t at = first; at < first + count; at += LOOK_BATCH) {
        size_t batch = MIN(first + count - at, LOOK_BATCH);
        const double *leo_m = job->r->values[FIELD_LEO_POSITION] + 3 * at;
        const uint32_t *row = job->t->row_by_time + at;
        look_batch look;
        look_at(leo_m, job->r->values[FIELD_GPS_POSITION] + 3 * at, batch, job->m->look, &look);
        for (size_t i = 0; job->m->arcsine_longitude && i < batch; i++)
            look.pierce_lon_deg[i] = arcsine_pierce_lon_deg(leo_m + 3 * i, look.pierce_lon_deg[i]);
        for (size_t i = 0; i < batch; i++)
            columns[COLUMN_IPP_HEIGHT][row[i]] = look.pierce_radius_km[i] - EARTH_RADIUS_KM;
        scatter(look.azimuth_deg, 1, row, batch, columns[COLUMN_AZIMUTH]);
        scatter(look.elevation_deg, 1, row, batch, columns[COLUMN_ELEVATION]);
        scatter(look.pierce_lat_geocentric_deg, 1, row, batch, columns[COLUMN_IPP_LAT]);
        scatter(look.pierce_lon_deg, 1, row, batch, columns[COLUMN_IPP_LON]);
    }
}

static bool move_tec_field(void *context, size_t item, failure *why) {
    const tabulation *job = context;
    table *t = job->t;
    move m = TEC_VALUES[item];
    double **from = &job->r->values[m.from];
    for (unsigned part = 0; *from && part < field_width(m.from); part++) {
        if (!ADD_COLUMNS(t, why, m.to + part))
            return false;
        scatter(*from + part, field_width(m.from), t->row_by_time, t->rows, t->values[m.to + part]);
    }
    release_at(from);
    return true;
}

static void reject_low_elevations(table *t, double lowest_deg) {
    for (column_id id = COLUMN_ABS_STEC; id <= COLUMN_REL_STEC; id++)
        for (size_t i = 0; t->values[id] && i < t->rows; i++)
            if (!(t->values[COLUMN_ELEVATION][i] >= lowest_deg))
                t->values[id][i] = NAN;
}

static bool tabulate_tec(records *r, const method *m, team *workers, table *t, failure *why) {
    tabulation job = {r, m, t};
    bool limited = !isnan(m->min_elevation_deg);
    if (!group_by_prn(r, t, why) || !find_epochs(r, t, why) ||
        !ADD_COLUMNS(t, why, COLUMN_IPP_LAT, COLUMN_IPP_LON, COLUMN_IPP_HEIGHT) ||
        (!m->only_binned && !ADD_COLUMNS(t, why, COLUMN_AZIMUTH)) ||
        ((!m->only_binned || limited) && !ADD_COLUMNS(t, why, COLUMN_ELEVATION)) ||
        !parallel_stretches(workers, t->rows, add_geometry, &job, why))
        return false;
    if (!m->keep_raw_columns || m->only_binned) {
        release_at(&r->values[FIELD_GPS_POSITION]);
        release_at(&r->values[FIELD_LEO_POSITION]);
    }
    if (m->only_binned)
        release_at(&r->values[FIELD_PRN]);
    if (!parallel_for(workers, COUNT_OF(TEC_VALUES), move_tec_field, &job, why))
        return false;
    if (limited)
        reject_low_elevations(t, m->min_elevation_deg);
    return true;
}

bool tabulate(records *r, const method *m, team *workers, table *t, failure *why) {
    t->rows = r->count;
    t->tec = m->tec;
    t->simulated = r->simulated;
    bool ok = t->kind == PRODUCT_LP ? tabulate_lp(r, t, why) : tabulate_tec(r, m, workers, t, why);
    records_free(r);
    return ok;
}
