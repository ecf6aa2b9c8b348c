#include "geo/qd_table.h"

#include <string.h>

#include "base/memory.h"
#include "geo/trace.h"

/* Rows lie half a step off the poles. COLUMNS is even, so a meridian goes on across the pole. */
enum { ROWS = 32, COLUMNS = 56, SHELLS = 6, AXES = 3, MARGIN = 2, SPLINE_REACH = 12 };

typedef struct {
    float value[SHELLS][AXES];
} node;

struct qd_table {
    node spline[ROWS + 2 * MARGIN][COLUMNS + 2 * MARGIN];
    float shell_at[SHELLS], shell_weight[SHELLS];
};

typedef struct {
    const main_field *field;
    const qd_table *table;
    node traced[ROWS][COLUMNS], half_done[ROWS][COLUMNS];
} workshop;

#define MIDDLE_KM ((QD_TABLE_HIGHEST_KM + QD_TABLE_LOWEST_KM) / 2)
#define HALF_DEPTH_KM ((QD_TABLE_HIGHEST_KM - QD_TABLE_LOWEST_KM) / 2)

/* Chebyshev points, x_s = cos(π (s + 1/2) / SHELLS), and the constant factors of their Lagrange
 * polynomials, 1 / Π (x_s - x_other). */
static void place_shells(qd_table *table) {
    for (int s = 0; s < SHELLS; s++)
        table->shell_at[s] = (float)direction_of(0, 180 * (s + 0.5) / SHELLS).x;
    for (int s = 0; s < SHELLS; s++) {
        double product = 1;
        for (int other = 0; other < SHELLS; other++)
            product *= other == s ? 1 : (double)table->shell_at[s] - table->shell_at[other];
        table->shell_weight[s] = (float)(1 / product);
    }
}

static bool trace_row(void *context, size_t row, failure *why) {
    (void)why;
    workshop *w = context;
    double lat_deg = -90 + ((double)row + 0.5) * 180 / ROWS;
    for (int s = 0; s < SHELLS; s++) {
        vec3 point_km[COLUMNS], qd[COLUMNS];
        for (int c = 0; c < COLUMNS; c++)
            point_km[c] = scaled(direction_of(lat_deg, c * 360.0 / COLUMNS),
                                 MIDDLE_KM + HALF_DEPTH_KM * w->table->shell_at[s]);
        trace_quasi_dipole(w->field, point_km, COLUMNS, qd);
        for (int c = 0; c < COLUMNS; c++) {
            float value[AXES] = {(float)qd[c].x, (float)qd[c].y, (float)qd[c].z};
            memcpy(w->traced[row][c].value[s], value, sizeof value);
        }
    }
    return true;
}

static const node *node_at(node grid[ROWS][COLUMNS], int row, int column) {
    if (row < 0 || row >= ROWS) {
        row = row < 0 ? -1 - row : 2 * ROWS - 1 - row;
        column += COLUMNS / 2;
    }
    return &grid[row][(column + COLUMNS) % COLUMNS];
}

/* From samples to the coefficients of the periodic cubic B-spline through them, in one direction:
 * a convolution with sqrt(3) (sqrt(3) - 2)^|k| (Unser 1993). */
static node spline_coefficient(node grid[ROWS][COLUMNS], int row, int column, bool along_row) {
    double sum[SHELLS][AXES] = {{0}}, weight = sqrt(3) / 2;
    for (int k = 0; k <= SPLINE_REACH; k++) {
        int down = along_row ? 0 : k, across = along_row ? k : 0;
        const node *a = node_at(grid, row - down, column - across);
        const node *b = node_at(grid, row + down, column + across);
        for (int s = 0; s < SHELLS; s++)
            for (int i = 0; i < AXES; i++)
                sum[s][i] += weight * ((double)a->value[s][i] + b->value[s][i]);
        weight *= (k ? 1 : 2) * (sqrt(3) - 2);
    }
    node result;
    for (int s = 0; s < SHELLS; s++)
        for (int i = 0; i < AXES; i++)
            result.value[s][i] = (float)sum[s][i];
    return result;
}

static void fit_spline(workshop *w, qd_table *table) {
    for (int r = 0; r < ROWS; r++)
        for (int c = 0; c < COLUMNS; c++)
            w->half_done[r][c] = spline_coefficient(w->traced, r, c, true);
    for (int r = -MARGIN; r < ROWS + MARGIN; r++)
        for (int c = -MARGIN; c < COLUMNS + MARGIN; c++)
            table->spline[r + MARGIN][c + MARGIN] = spline_coefficient(w->half_done, r, c, false);
}

qd_table *qd_table_build(const main_field *field, team *workers, failure *why) {
    OWNED workshop *w = allocate(1, sizeof *w, why);
    qd_table *table = w ? allocate(1, sizeof *table, why) : NULL;
    if (!table)
        return NULL;
    place_shells(table);
    w->field = field;
    w->table = table;
    if (!parallel_for(workers, ROWS, trace_row, w, why)) {
        release(table);
        return NULL;
    }
    fit_spline(w, table);
    return table;
}

/* Along a track, dozens of points in a row lie between the same nodes. Up to ABREAST of them are
 * worked out side by side, and the lanes past the last such point are thrown away. */
enum { ABREAST = FLOATS_IN_A_VECTOR, STENCIL_ROOM = QD_BATCH + ABREAST };

typedef struct {
    int row[QD_BATCH], column[QD_BATCH];
    float of_row[4][STENCIL_ROOM], of_column[4][STENCIL_ROOM], of_shell[SHELLS][STENCIL_ROOM];
} stencils;

/* The first of the four nodes around each place, which is counted in steps; and their weights,
 * the cubic B-spline 2/3 - t² (1 - |t| / 2) within one step and (2 - |t|)³ / 6 within two. */
INLINE void weigh_nodes(const double *place, size_t count, int *first,
                        float weights[4][STENCIL_ROOM]) {
    for (size_t i = 0; i < count; i++) {
        int whole = (int)place[i];
        float t = (float)(place[i] - whole), u = 1 - t;
        weights[0][i] = u * u * u * (1.0F / 6);
        weights[1][i] = 2.0F / 3 - t * t * (1 - t / 2);
        weights[2][i] = 2.0F / 3 - u * u * (1 - u / 2);
        weights[3][i] = t * t * t * (1.0F / 6);
        first[i] = whole - 1;
    }
}

INLINE void place_stencils(const qd_table *table, const double *lat_deg, const double *lon_deg,
                           const double *radius_km, size_t count, stencils *all) {
    double row[QD_BATCH], column[QD_BATCH], depth[QD_BATCH];
    for (size_t i = 0; i < count; i++) {
        double x = (radius_km[i] - MIDDLE_KM) * (1 / HALF_DEPTH_KM);
        double r = lat_deg[i] * (ROWS / 180.0) + (ROWS - 1) / 2.0;
        double c = wrap(lon_deg[i] * (COLUMNS / 360.0), COLUMNS);
        /* & and not &&: without branches the loop vectorises. */
        bool covered = (fabs(x) <= 1) & (fabs(lat_deg[i]) <= 90) & (fabs(lon_deg[i]) <= 720);
        row[i] = covered ? r + MARGIN : MARGIN;
        column[i] = covered ? c + (MARGIN - 1e-9) : MARGIN;
        depth[i] = covered ? x : NAN;
    }
    weigh_nodes(row, count, all->row, all->of_row);
    weigh_nodes(column, count, all->column, all->of_column);
    for (int s = 0; s < SHELLS; s++)
        for (size_t i = 0; i < count; i++) {
            float weight = table->shell_weight[s];
            for (int other = 1; other < SHELLS; other++)
                weight *= (float)depth[i] - table->shell_at[(s + other) % SHELLS];
            all->of_shell[s][i] = weight;
        }
}

INLINE void clear_spare_lanes(float weights[][STENCIL_ROOM], int rows, size_t count) {
    for (int i = 0; i < rows; i++)
        memset(&weights[i][count], 0, ABREAST * sizeof(float));
}

typedef float abreast
    __attribute__((vector_size(ABREAST * sizeof(float)), aligned(sizeof(float)), may_alias));

/* ABREAST points from `first` on, all by the nodes of the first. */
INLINE void sum_nodes(const qd_table *table, const stencils *all, size_t first,
                      float sum[AXES][STENCIL_ROOM]) {
    abreast on_shell[SHELLS][AXES] = {{{0}}};
    for (int r = 0; r < 4; r++)
        for (int c = 0; c < 4; c++) {
            const node *n = &table->spline[all->row[first] + r][all->column[first] + c];
            abreast weight = *(const abreast *)&all->of_row[r][first] *
                             *(const abreast *)&all->of_column[c][first];
#pragma GCC unroll 6
            for (int s = 0; s < SHELLS; s++)
                for (int axis = 0; axis < AXES; axis++)
                    on_shell[s][axis] += weight * n->value[s][axis];
        }
    for (int axis = 0; axis < AXES; axis++) {
        abreast even = {0}, odd = {0};
        for (int s = 0; s < SHELLS; s += 2) {
            even += on_shell[s][axis] * *(const abreast *)&all->of_shell[s][first];
            odd += on_shell[s + 1][axis] * *(const abreast *)&all->of_shell[s + 1][first];
        }
        *(abreast *)&sum[axis][first] = even + odd;
    }
}

VECTORISED static void interpolate(const qd_table *restrict table, const double *lat_deg,
                                   const double *lon_deg, const double *radius_km, size_t count,
                                   double qd[restrict 3][QD_BATCH]) {
    stencils all;
    place_stencils(table, lat_deg, lon_deg, radius_km, count, &all);
    clear_spare_lanes(all.of_row, 4, count);
    clear_spare_lanes(all.of_column, 4, count);
    clear_spare_lanes(all.of_shell, SHELLS, count);
    float sum[AXES][STENCIL_ROOM];
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < MIN(count, first + ABREAST) && all.row[end] == all.row[first] &&
               all.column[end] == all.column[first])
            end++;
        sum_nodes(table, &all, first, sum);
    }
    for (int axis = 0; axis < AXES; axis++)
        for (size_t i = 0; i < count; i++)
            qd[axis][i] = sum[axis][i];
}

void qd_table_look_up(const qd_table *table, const double *lat_geocentric_deg,
                      const double *lon_deg, const double *radius_km, size_t count,
                      double qd[3][QD_BATCH]) {
    interpolate(table, lat_geocentric_deg, lon_deg, radius_km, count, qd);
}
