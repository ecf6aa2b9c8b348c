#include "plot/maps.h"

#include <stdlib.h>

#include "plot/furniture.h"
#include "plot/outlines.h"

/* Halfway between two meridians, and over open sea in both hemispheres. */
static const double LATITUDE_LABELS_AT_DEG[] = {[MAP_NORTH] = -165, [MAP_SOUTH] = -15};

void find_qd_lines(const magnetic_day *model, double height_km, qd_lines *lines) {
    lines->height_km = height_km;
    find_qd_parallel(model, 0, EARTH_RADIUS_KM + height_km, &lines->equator);
    for (int south = 0; south < 2; south++)
        for (int i = 0; i < POLAR_PARALLELS; i++)
            find_qd_parallel(model, (south ? -1 : 1) * (50 + 10 * i), EARTH_RADIUS_KM + height_km,
                             &lines->polar[south][i]);
}

static void line_to(canvas *c, const map *m, double lat_deg, double lon_deg) {
    point p = map_point(m, lat_deg, lon_deg);
    cairo_line_to(c->pen, p.x, p.y);
}

static void add_meridian(canvas *c, const map *m, int lon_deg, int from_deg, int to_deg) {
    for (int lat = from_deg; lat != to_deg; lat += to_deg > from_deg ? 2 : -2)
        line_to(c, m, lat, lon_deg);
    line_to(c, m, to_deg, lon_deg);
}

static void add_frame(canvas *c, const map *m) {
    if (m->kind != MAP_WORLD) {
        canvas_circle(c, m->centre, m->half_width);
        return;
    }
    cairo_new_sub_path(c->pen);
    add_meridian(c, m, 180, -90, 90);
    add_meridian(c, m, -180, 90, -90);
    cairo_close_path(c->pen);
}

static int pole_sign(const map *m) { return m->kind == MAP_SOUTH ? -1 : 1; }

static void add_graticule(canvas *c, const map *m) {
    if (m->kind == MAP_WORLD) {
        for (int lat = -60; lat <= 60; lat += 30)
            canvas_line(c, map_point(m, lat, -180), map_point(m, lat, 180));
        for (int lon = -120; lon <= 120; lon += 60) {
            cairo_new_sub_path(c->pen);
            add_meridian(c, m, lon, -90, 90);
        }
        return;
    }
    for (int lat = POLAR_EDGE_DEG + 10; lat < 90; lat += 10)
        canvas_circle(c, m->centre, map_point(m, pole_sign(m) * lat, 90).x - m->centre.x);
    for (int lon = -150; lon <= 180; lon += 30)
        canvas_line(c, map_point(m, pole_sign(m) * POLAR_EDGE_DEG, lon),
                    map_point(m, pole_sign(m) * 80, lon));
}

static void clip_to_map(canvas *c, const map *m) {
    cairo_save(c->pen);
    if (m->kind != MAP_WORLD) {
        add_frame(c, m);
        cairo_clip(c->pen);
    }
}

static void stroke_on_map(canvas *c, const map *m, double darkness, double width, bool is_over) {
    canvas_stroke_fine(c, (fine_line){darkness, width, is_over, m->centre, m->half_width});
}

void draw_map_under(canvas *c, const map *m) {
    clip_to_map(c, m);
    add_outlines(c, m, OUTLINE_LAND);
    canvas_fill(c, 0.08);
    cairo_restore(c->pen);
    add_outlines(c, m, OUTLINE_BORDER);
    stroke_on_map(c, m, 0.24, 0.35, false);
    add_graticule(c, m);
    stroke_on_map(c, m, GRID_GREY, GRID_WIDTH, false);
    add_outlines(c, m, OUTLINE_COAST);
    stroke_on_map(c, m, 0.5, 0.45, false);
}

void draw_coasts_over(canvas *c, const map *m) {
    add_outlines(c, m, OUTLINE_COAST);
    stroke_on_map(c, m, 0.85, 0.5, true);
}

static void put_degrees(canvas *c, point at, lettering style, int degrees, const char *sides) {
    if (degrees % 180 == 0)
        put_text(c, at, style, "%d\u00B0", abs(degrees));
    else
        put_text(c, at, style, "%d\u00B0%c", abs(degrees), degrees > 0 ? sides[0] : sides[1]);
}

static void label_world(canvas *c, const map *m, double size) {
    for (int lat = -60; lat <= 60; lat += 30) {
        point p = map_point(m, lat, -180);
        put_degrees(c, (point){p.x - 5 - abs(lat) / 10.0, p.y},
                    (lettering){.size = size, .anchor = 1}, lat, "NS");
    }
    for (int lon = -180; lon <= 180; lon += 60) {
        point p = map_point(m, -90, lon);
        if (m->half_width > 22 * size || lon % 120 == 0)
            put_degrees(c, (point){p.x, p.y + size}, (lettering){.size = size, .anchor = 0.5}, lon,
                        "EW");
    }
}

static point latitude_label_at(const map *m, int lat_deg) {
    return map_point(m, pole_sign(m) * lat_deg, LATITUDE_LABELS_AT_DEG[m->kind]);
}

static void label_pole(canvas *c, const map *m, double size) {
    for (int lon = -150; lon <= 180; lon += 30) {
        point p = map_point(m, pole_sign(m) * POLAR_EDGE_DEG, lon);
        double across = (p.x - m->centre.x) / m->half_width,
               down = (p.y - m->centre.y) / m->half_width;
        put_degrees(c, (point){p.x + 5 * across, p.y + 0.85 * size * down},
                    (lettering){.size = size, .anchor = CLAMP(0.5 - 0.8 * across, 0, 1)}, lon,
                    "EW");
    }
    for (int lat = POLAR_EDGE_DEG + 10; lat < 90; lat += 10)
        put_degrees(c, latitude_label_at(m, lat),
                    (lettering){.size = size - 2, .anchor = 0.5, .halo = true}, pole_sign(m) * lat,
                    "NS");
}

static void add_qd_line(canvas *c, const map *m, const qd_parallel *line) {
    for (int i = 0; i < PARALLEL_POINTS; i++)
        line_to(c, m, line->lat_deg[i], line->lon_deg[i]);
}

/* Dark dashes on a white line show on every colour. */
static void draw_qd_line(canvas *c, const map *m, const qd_parallel *line) {
    add_qd_line(c, m, line);
    canvas_stroke_over(c, 0, 0.7);
    cairo_set_dash(c->pen, (const double[]){5, 3.5}, 2, 0);
    add_qd_line(c, m, line);
    canvas_stroke_over(c, 0.85, 0.8);
    cairo_set_dash(c->pen, NULL, 0, 0);
}

static point qd_label_at(const map *m, const qd_parallel *line, int ray) {
    return map_point(m, line->lat_deg[ray], line->lon_deg[ray]);
}

/* Labels are about three times as wide as high. */
static double clearance(point a, point b) { return hypot((a.x - b.x) / 3, a.y - b.y); }

/* The ray from the QD pole along which labels keep farthest from each other, the others and the
 * frame. */
static int roomiest_ray(const map *m, const qd_parallel *lines) {
    int best = 0;
    double most_room = -INFINITY;
    for (int ray = 0; ray < PARALLEL_POINTS; ray++) {
        double room = INFINITY;
        for (int i = 0; i < POLAR_PARALLELS; i++) {
            point p = qd_label_at(m, &lines[i], ray);
            room = fmin(room, m->half_width - hypot(p.x - m->centre.x, p.y - m->centre.y) - 12);
            room = fmin(room, clearance(p, qd_label_at(m, &lines[(i + 1) % POLAR_PARALLELS], ray)));
            for (int lat = POLAR_EDGE_DEG + 10; lat < 90; lat += 10)
                room = fmin(room, clearance(p, latitude_label_at(m, lat)));
        }
        if (room > most_room) {
            best = ray;
            most_room = room;
        }
    }
    return best;
}

void draw_map_over(canvas *c, const map *m, const qd_lines *lines, double label_size) {
    if (lines && m->kind == MAP_WORLD) {
        draw_qd_line(c, m, &lines->equator);
    } else if (lines) {
        const qd_parallel *polar = lines->polar[m->kind == MAP_SOUTH];
        clip_to_map(c, m);
        for (int i = 0; i < POLAR_PARALLELS; i++)
            draw_qd_line(c, m, &polar[i]);
        cairo_restore(c->pen);
        for (int i = 0, ray = roomiest_ray(m, polar); i < POLAR_PARALLELS; i++)
            put_text(
                c, qd_label_at(m, &polar[i], ray),
                (lettering){.size = label_size - 3, .anchor = 0.5, .halo = true, .quiet = true},
                "QD %.0f\u00B0", polar[i].qd_lat_deg);
    }
    add_frame(c, m);
    canvas_stroke_over(c, BLACK, FRAME_WIDTH);
    (m->kind == MAP_WORLD ? label_world : label_pole)(c, m, label_size);
}
