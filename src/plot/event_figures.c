#include "plot/event_figures.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "missions/labels.h"
#include "plot/furniture.h"
#include "plot/maps.h"

enum { PANEL_TITLE_HEIGHT = 28, FEW_DOTS = 400 };

/* The kinds that a figure shows. */
typedef struct {
    size_t count;
    const event_kind *kind[EVENT_KIND_COUNT];
} kind_choice;

static kind_choice observed_kinds(const event_catalogue *c, bool with_equatorial) {
    catalogue_totals totals = total_catalogue(c);
    kind_choice shown = {0};
    for (size_t k = 0; k < EVENT_KIND_COUNT; k++)
        if (totals.observed_s[k] > 0 && (with_equatorial || !EVENT_KINDS[k]->is_equatorial))
            shown.kind[shown.count++] = EVENT_KINDS[k];
    return shown;
}

static bool has_event_map(const event_catalogue *c) { return observed_kinds(c, true).count > 0; }
static bool has_event_dials(const event_catalogue *c) { return observed_kinds(c, false).count > 0; }

static label capitalised(const char *text) {
    label copy;
    text_copy(copy.text, sizeof copy.text, text);
    copy.text[0] = (char)toupper((unsigned char)copy.text[0]);
    return copy;
}

static scale scale_of_kind(const event_kind *kind) {
    scale s = {.low = kind->size_scale.low,
               .high = kind->size_scale.high,
               .logarithmic = kind->logarithmic};
    text_copy(s.label, sizeof s.label, capitalised(kind->size_label).text);
    return s;
}

typedef struct {
    point at;
    int level;
} marker;

typedef LIST(marker) marker_list;
static void marker_list_free(marker_list *list) { release(list->items); }

/* The largest come last, and so lie on top. */
static int compare_markers(const void *a, const void *b) {
    const marker *first = a, *second = b;
    if (first->level != second->level)
        return COMPARE(first->level, second->level);
    return first->at.x != second->at.x ? COMPARE(first->at.x, second->at.x)
                                       : COMPARE(first->at.y, second->at.y);
}

/* A world map, or a dial of that hemisphere with the map's centre and half width. */
typedef struct {
    const event_kind *kind;
    map where;
} panel;

static bool place_on_panel(const panel *p, const event *e, point *at) {
    bool is_dial = p->where.kind != MAP_WORLD;
    double lat_deg = is_dial ? e->qd_lat_deg : e->lat_deg, across = is_dial ? e->mlt_h : e->lon_deg;
    if (e->kind != p->kind || !(fabs(lat_deg) <= 90 && fabs(across) <= 360) ||
        !map_shows(&p->where, lat_deg))
        return false;
    *at = is_dial ? dial_point(p->where.centre, p->where.half_width, lat_deg, across)
                  : map_point(&p->where, lat_deg, across);
    return true;
}

static bool draw_markers(canvas *page, const event_catalogue *c, const panel *p, overflow *beyond,
                         failure *why) {
    SCOPED(marker_list) markers = {0};
    scale colours = scale_of_kind(p->kind);
    for (size_t i = 0; i < c->days.count; i++) {
        const event_list *events = &c->days.items[i].found.events;
        for (size_t k = 0; k < events->count; k++) {
            marker m;
            if (!place_on_panel(p, &events->items[k], &m.at))
                continue;
            m.level = level_of(&colours, fabs(events->items[k].size), beyond);
            m.level = MAX(m.level, 1);
            if (!LIST_ADD(&markers, m, why))
                return false;
        }
    }
    LIST_SORT(&markers, compare_markers);
    double radius = CLAMP(3.4 * pow((double)FEW_DOTS / (double)(markers.count + 1), 0.3), 0.6, 3.4);
    for (size_t i = 0; i < markers.count; i++) {
        point at = markers.items[i].at;
        cairo_arc(page->brush, at.x, at.y, radius, 0, 2 * M_PI);
        canvas_fill_level(page, markers.items[i].level);
        if (markers.count <= FEW_DOTS) {
            canvas_circle(page, at, radius);
            canvas_stroke_over(page, 0.8, 0.4);
        }
    }
    return true;
}

static void draw_panel_title(canvas *page, const event_catalogue *c, const event_kind *kind,
                             box cell) {
    catalogue_totals totals = total_catalogue(c);
    size_t k = event_kind_rank(kind);
    double hours = totals.observed_s[k] / 3600;
    put_text(page, (point){cell.x + cell.width / 2, cell.y + 10},
             (lettering){.size = 14, .anchor = 0.5, .widest = cell.width - 16},
             "%s: %s in %.*f h observed", capitalised(kind->label).text,
             with_commas(totals.events[k]).text,
             hours < 1     ? 2
             : hours < 100 ? 1
                           : 0,
             hours);
}

static void add_once(buffer *list, const char *item, const char **previous) {
    if (!text_same(item, *previous))
        buffer_printf(list, "%s%s", list->size ? ", " : "", item);
    *previous = item;
}

static bool title_and_save(canvas *page, const event_catalogue *c, const char *placed_by,
                           const char *name, failure *why) {
    catalogue_totals totals = total_catalogue(c);
    SCOPED(buffer) title = {0};
    SCOPED(buffer) satellites = {0};
    SCOPED(buffer) owed_to = {0};
    const char *previous_title = "";
    for (size_t i = 0; i < c->days.count; i++) {
        const satellite_words *words = &c->days.items[i].satellite;
        add_once(&satellites, words->title, &previous_title);
        if (!strstr(buffer_text(&owed_to), words->credit))
            buffer_printf(&owed_to, "%s%s", owed_to.size ? ", " : "", words->credit);
    }
    buffer_printf(&title, "Events: %s, %s", buffer_text(&satellites),
                  format_day(totals.first_day, "-").text);
    if (totals.last_day != totals.first_day)
        buffer_printf(&title, " to %s", format_day(totals.last_day, "-").text);
    label days;
    text_format(days.text, sizeof days.text, "%s satellite-day%s", with_commas(c->days.count).text,
                c->days.count == 1 ? "" : "s");
    draw_heading_and_footer(page, buffer_text(&title), placed_by,
                            (credit){days.text, totals.simulated, buffer_text(&owed_to)});
    return buffer_ok(&title, why) && canvas_save(page, name, why);
}

static bool draw_world_panel(canvas *page, const event_catalogue *c, const event_kind *kind,
                             box cell, failure *why) {
    const double label_size = 11, half_width = cell.width / 2 - 44;
    double half_height = half_width / ROBINSON_ASPECT;
    point centre = {cell.x + cell.width / 2 + 8, cell.y + PANEL_TITLE_HEIGHT + half_height};
    panel p = {kind, map_at(MAP_WORLD, centre, half_width)};
    scale colours = scale_of_kind(kind);
    overflow beyond = {0};
    draw_panel_title(page, c, kind, cell);
    draw_map_under(page, &p.where);
    if (!draw_markers(page, c, &p, &beyond, why))
        return false;
    draw_map_over(page, &p.where, NULL, label_size);
    draw_colour_bar(page, (point){centre.x, centre.y + half_height + 28}, 260, &colours, beyond);
    return true;
}

static bool draw_event_map(const event_catalogue *c, const figure_style *style, const char *name,
                           failure *why) {
    kind_choice shown = observed_kinds(c, true);
    size_t columns = MIN(shown.count, 2), rows = (shown.count + 1) / 2;
    box cell = {.width = columns == 1 ? 720 : 520};
    cell.height = PANEL_TITLE_HEIGHT + (cell.width - 88) / ROBINSON_ASPECT + 34 + COLOUR_BAR_HEIGHT;
    SCOPED(canvas) page = {0};
    if (!canvas_open(&page, style, cell.width * (double)columns,
                     HEADING_HEIGHT + cell.height * (double)rows + FOOTER_HEIGHT, why))
        return false;
    for (size_t i = 0; i < shown.count; i++) {
        size_t row = i / 2;
        cell.x = cell.width * (double)(i % 2);
        cell.y = HEADING_HEIGHT + cell.height * (double)row;
        if (!draw_world_panel(&page, c, shown.kind[i], cell, why))
            return false;
    }
    return title_and_save(&page, c, "Each dot is the satellite's place at an event's peak", name,
                          why);
}

/* It lies under the dots. */
static void draw_dial_grid(canvas *page, const map *m) {
    const double label_size = 11, latitude_labels_at_h = 10.5;
    point centre = m->centre;
    double radius = m->half_width;
    for (int lat = POLAR_EDGE_DEG + 10; lat < 90; lat += 10)
        canvas_circle(page, centre, dial_point(centre, radius, lat, 6).x - centre.x);
    for (int hour = 0; hour < 24; hour += 3)
        canvas_line(page, dial_point(centre, radius, POLAR_EDGE_DEG, hour),
                    dial_point(centre, radius, 80, hour));
    canvas_stroke(page, GRID_GREY, GRID_WIDTH);
    canvas_circle(page, centre, radius);
    canvas_stroke(page, BLACK, FRAME_WIDTH);
    for (int hour = 0; hour < 24; hour += 3)
        put_text(page,
                 dial_point(centre, radius + (hour % 12 ? 1.1 : 0.85) * label_size, POLAR_EDGE_DEG,
                            hour),
                 (lettering){.size = label_size, .anchor = 0.5}, hour ? "%02d" : "%02d MLT", hour);
    for (int lat = POLAR_EDGE_DEG + 10; lat < 80; lat += 10)
        put_text(page, dial_point(centre, radius, lat, latitude_labels_at_h),
                 (lettering){.size = label_size - 2, .anchor = 0.5, .quiet = true}, "%d\u00B0",
                 m->kind == MAP_SOUTH ? -lat : lat);
}

enum { DIAL_CELL = 320, DIAL_RADIUS = 128, DIALS_LEFT = 30 };

static bool draw_dial_column(canvas *page, const event_catalogue *c, const event_kind *kind,
                             box cell, failure *why) {
    static const map_kind HEMISPHERES[] = {MAP_NORTH, MAP_SOUTH};
    scale colours = scale_of_kind(kind);
    overflow beyond = {0};
    point centre = {cell.x + cell.width / 2, cell.y + PANEL_TITLE_HEIGHT + cell.height / 2};
    draw_panel_title(page, c, kind, cell);
    for (size_t i = 0; i < COUNT_OF(HEMISPHERES); i++) {
        panel p = {kind, map_at(HEMISPHERES[i], centre, DIAL_RADIUS)};
        draw_dial_grid(page, &p.where);
        if (!draw_markers(page, c, &p, &beyond, why))
            return false;
        centre.y += cell.height;
    }
    draw_colour_bar(page, (point){centre.x, centre.y - cell.height / 2 + 8}, 220, &colours, beyond);
    return true;
}

static bool draw_event_dials(const event_catalogue *c, const figure_style *style, const char *name,
                             failure *why) {
    kind_choice shown = observed_kinds(c, false);
    box cell = {0, HEADING_HEIGHT, shown.count == 1 ? 1.5 * DIAL_CELL : DIAL_CELL,
                2 * DIAL_RADIUS + 44};
    double top = cell.y + PANEL_TITLE_HEIGHT;
    SCOPED(canvas) page = {0};
    if (!canvas_open(&page, style, 2 * DIALS_LEFT + cell.width * (double)shown.count,
                     top + 2 * cell.height + 8 + COLOUR_BAR_HEIGHT + FOOTER_HEIGHT, why))
        return false;
    for (size_t i = 0; i < shown.count; i++) {
        cell.x = DIALS_LEFT + cell.width * (double)i;
        if (!draw_dial_column(&page, c, shown.kind[i], cell, why))
            return false;
    }
    lettering side = {.size = 14, .anchor = 0.5, .upright = true};
    put_text(&page, (point){20, top + 0.5 * cell.height}, side, "Northern hemisphere");
    put_text(&page, (point){20, top + 1.5 * cell.height}, side, "Southern hemisphere");
    return title_and_save(
        &page, c, "Those poleward of 40\u00B0, by the satellite's QD latitude and MLT at the peak",
        name, why);
}

const event_figure EVENT_FIGURES[] = {
    {"events_map", "Global_scatter", has_event_map, draw_event_map},
    {"events_polar", "Polar", has_event_dials, draw_event_dials},
    {0}};
