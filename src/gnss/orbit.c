#include "gnss/orbit.h"

#include <stdlib.h>

#include "base/calendar.h"

/* A whole order, so that the result does not depend on the order of the files. */
static int compare_points(const void *a, const void *b) {
    const orbit_point *p = a, *q = b;
    if (p->gps_us != q->gps_us)
        return COMPARE(p->gps_us, q->gps_us);
    if (p->step_us != q->step_us)
        return COMPARE(p->step_us, q->step_us);
    if (p->position_km.x != q->position_km.x)
        return COMPARE(p->position_km.x, q->position_km.x);
    if (p->position_km.y != q->position_km.y)
        return COMPARE(p->position_km.y, q->position_km.y);
    return COMPARE(p->position_km.z, q->position_km.z);
}

void orbit_prepare(orbit *o) {
    LIST_SORT(o, compare_points);
    size_t kept = MIN(o->count, 1);
    for (size_t i = 1; i < o->count; i++) {
        /* Nodes that nearly coincide would magnify the difference between two files. */
        const orbit_point *last = &o->items[kept - 1], *next = &o->items[i];
        if (2 * (next->gps_us - last->gps_us) > MIN(last->step_us, next->step_us))
            o->items[kept++] = *next;
    }
    o->count = kept;
}

static bool joins_next(const orbit *o, size_t i) {
    if (i + 1 >= o->count)
        return false;
    const orbit_point *a = &o->items[i], *b = a + 1;
    return 2 * (b->gps_us - a->gps_us) < 5 * MAX(a->step_us, b->step_us);
}

/* A step, and the seconds by which a UT day outlasts a GPS day's orbits. */
static int64_t reach_us(const orbit_point *p) { return p->step_us + p->step_us / 20; }

static size_t count_until(const orbit *o, int64_t gps_us) {
    size_t low = 0, high = o->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (o->items[middle].gps_us <= gps_us)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Newton's divided differences of the run's ORBIT_NODES points around `anchor` and its successor.
 */
static bool fit_around(orbit_cursor *c, size_t anchor) {
    const orbit *o = c->of;
    size_t first = anchor, end = anchor + 1;
    while (end - first < ORBIT_NODES) {
        bool can_go_back = first && joins_next(o, first - 1), can_go_on = joins_next(o, end - 1);
        if (can_go_on && (!can_go_back || end - anchor <= anchor - first + 2))
            end++;
        else if (can_go_back)
            first--;
        else
            return false;
    }
    c->origin_gps_us = o->items[anchor].gps_us;
    for (size_t i = 0; i < ORBIT_NODES; i++) {
        c->node_s[i] = seconds_of(o->items[first + i].gps_us - c->origin_gps_us);
        c->coefficient[i] = o->items[first + i].position_km;
    }
    for (size_t order = 1; order < ORBIT_NODES; order++)
        for (size_t i = ORBIT_NODES - 1; i >= order; i--)
            c->coefficient[i] = scaled(along(c->coefficient[i], -1, c->coefficient[i - 1]),
                                       1 / (c->node_s[i] - c->node_s[i - order]));
    return true;
}

static void move_to(orbit_cursor *c, int64_t gps_us) {
    const orbit *o = c->of;
    size_t next = count_until(o, gps_us);
    if (next && joins_next(o, next - 1)) {
        c->from_gps_us = o->items[next - 1].gps_us;
        c->until_gps_us = o->items[next].gps_us;
        c->known = fit_around(c, next - 1);
        return;
    }
    /* Outside a run, the answer serves this one time. */
    c->from_gps_us = gps_us;
    c->until_gps_us = gps_us + 1;
    bool just_after = next && gps_us - o->items[next - 1].gps_us <= reach_us(&o->items[next - 1]);
    bool just_before =
        next < o->count && o->items[next].gps_us - gps_us <= reach_us(&o->items[next]);
    c->known = (just_after && fit_around(c, next - 1)) || (just_before && fit_around(c, next));
}

vec3 orbit_position_km(orbit_cursor *cursor, int64_t gps_us) {
    if (gps_us < cursor->from_gps_us || gps_us >= cursor->until_gps_us)
        move_to(cursor, gps_us);
    if (!cursor->known)
        return (vec3){NAN, NAN, NAN};
    double t_s = seconds_of(gps_us - cursor->origin_gps_us);
    vec3 sum = cursor->coefficient[ORBIT_NODES - 1];
    for (size_t i = ORBIT_NODES - 1; i--;)
        sum = along(cursor->coefficient[i], t_s - cursor->node_s[i], sum);
    return sum;
}
