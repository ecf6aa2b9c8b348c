#include "plot/time_series.h"

#include <math.h>

#include "base/file.h"
#include "plot/stretches.h"

enum { PAGE_WIDTH = 720, LEFT = 84, PLOT_WIDTH = 606, PANEL_HEIGHT = 104, PANEL_GAP = 16 };
enum { PLACE_ROW_HEIGHT = 15, MOST_PANELS = 40 };
#define TEXT_SIZE 12.0
/* Up to about an orbit, places at the ticks say more than a curve of the latitude. */
#define LONGEST_PASS_US (100 * US_PER_MINUTE)

static const struct {
    const char *label;
    const column *of;
} PLACE_ROWS[] = {{"Lat (\u00B0)", &COLUMN_LAT},
                  {"Lon (\u00B0)", &COLUMN_LON},
                  {"QD lat (\u00B0)", &COLUMN_QD_LAT},
                  {"MLT (h)", &COLUMN_MLT}};

typedef struct {
    size_t count;
    trace traces[MOST_PANELS + 1];
    row_values rows[MOST_PANELS];
    period extent;
    bool has_links;
} panels;

static void panels_free(panels *p) {
    for (size_t i = 0; i < MOST_PANELS; i++)
        row_values_free(&p->rows[i]);
}

/* Unless it has no value in that period. */
static bool add_panel(panels *p, const table *t, const column *c, period within, failure *why) {
    row_values *rows = &p->rows[p->count];
    if (!values_by_row(t, c, rows, why))
        return false;
    trace tr = {t, rows->values};
    label_scale(&tr.scale, c);
    period extent = fit_trace(&tr, within);
    if (extent.from_us > extent.to_us) {
        row_values_free(rows);
        return true;
    }
    p->traces[p->count++] = tr;
    p->extent =
        (period){MIN(p->extent.from_us, extent.from_us), MAX(p->extent.to_us, extent.to_us)};
    p->has_links |= t->shape == SHAPE_LINKS;
    return true;
}

static bool list_panels(const day_scene *scene, period within, panels *p, failure *why) {
    const quantity_list *all = scene->quantities;
    p->extent = (period){INT64_MAX, INT64_MIN};
    for (size_t place = 0; place < 2 * all->count; place++)
        for (const quantity *q = all->items; q < all->items + all->count; q++) {
            const table *t = product_in_scene(scene, q->product).t;
            /* What is measured on many links at once would be a tangle. */
            bool is_tangle =
                t->shape == SHAPE_LINKS && q->column->role == ROLE_MEASURED && all->count > 1;
            if (place_in_time_series(all, q) == place && t->rows && !is_tangle &&
                p->count < MOST_PANELS && !add_panel(p, t, q->column, within, why))
                return false;
        }
    return true;
}

/* An end that was not chosen moves in to the data, and from there out to a round time. */
static period fit_period(const panels *p, period within, const figure_style *style) {
    static const int GRAINS_S[] = {3600, 1800, 600, 300, 60, 30, 10, 5, 1};
    if (!p->count)
        return within;
    period fitted = {style->from_is_chosen ? within.from_us : p->extent.from_us,
                     style->to_is_chosen ? within.to_us : p->extent.to_us};
    size_t g = 0;
    while (g < COUNT_OF(GRAINS_S) - 1 &&
           20 * GRAINS_S[g] * US_PER_SECOND > fitted.to_us - fitted.from_us)
        g++;
    int64_t grain_us = GRAINS_S[g] * US_PER_SECOND;
    if (!style->from_is_chosen)
        fitted.from_us = round_time(fitted.from_us - grain_us / 2 + 1, grain_us);
    if (!style->to_is_chosen)
        fitted.to_us = round_time(fitted.to_us + grain_us / 2 - 1, grain_us);
    if (fitted.to_us - fitted.from_us < US_PER_SECOND) {
        fitted.to_us = MIN(fitted.from_us + US_PER_SECOND, within.to_us);
        fitted.from_us = fitted.to_us - US_PER_SECOND;
    }
    return fitted;
}

/* At the nearest epoch of the first product that has one within a step; else NaN. */
static double place_at(const day_scene *scene, const column *c, int64_t unix_us) {
    for (const scene_product *p = scene->products; p < scene->products + scene->product_count;
         p++) {
        const table *t = p->t;
        size_t nearest = 0;
        if (!t->rows)
            continue;
        while (nearest + 1 < t->epochs &&
               t->epoch_us[nearest + 1] - unix_us < unix_us - t->epoch_us[nearest])
            nearest++;
        double value = NAN;
        table_read(t, c, EPOCHS, nearest, 1, &value);
        if (llabs(t->epoch_us[nearest] - unix_us) <= cadence_at(t, unix_us).step_us &&
            !isnan(value))
            return value;
    }
    return NAN;
}

static void draw_places(canvas *c, const day_scene *scene, const axes *frame, period shown) {
    const lettering name = {.size = TEXT_SIZE, .widest = 52},
                    number = {.size = TEXT_SIZE, .anchor = 0.5};
    double y = frame->area.y + frame->area.height + 3 + TEXT_SIZE;
    put_text(c, (point){6, y}, name, "UT");
    for (size_t row = 0; row < COUNT_OF(PLACE_ROWS); row++) {
        y += PLACE_ROW_HEIGHT;
        put_text(c, (point){6, y}, name, "%s", PLACE_ROWS[row].label);
        for (const tick *t = frame->x.at; t < frame->x.at + frame->x.count; t++) {
            int64_t unix_us =
                shown.from_us + llround(t->share * (double)(shown.to_us - shown.from_us));
            double value = *t->label ? place_at(scene, PLACE_ROWS[row].of, unix_us) : NAN;
            if (!isnan(value))
                put_text(c, (point){axes_point(&frame->area, t->share, 0).x, y}, number, "%.1f",
                         fabs(value) < 0.05 ? 0 : value);
        }
    }
}

static void draw_titles(canvas *c, const day_scene *scene, bool has_links, bool is_cut) {
    SCOPED(buffer) descriptions = {0};
    bool simulated = false;
    for (const scene_product *p = scene->products; p < scene->products + scene->product_count;
         p++) {
        if (*p->description)
            buffer_printf(&descriptions, "%s%s", descriptions.size ? "; " : "", p->description);
        simulated |= p->t->simulated;
    }
    const satellite *s = scene->id.satellite;
    path title = path_format("%s, %s", s->title, format_day(scene->id.day, "-").text);
    path subtitle = path_format("Every peak is kept and gaps are left open%s%s",
                                is_cut ? ", or cut out where they are long" : "",
                                has_links ? ". All links in view are drawn together" : "");
    draw_heading_and_footer(c, title.text, subtitle.text,
                            (credit){buffer_text(&descriptions), simulated, s->credit});
}

static void draw_row(canvas *c, const day_scene *scene, const stretches *parts, const panels *p,
                     size_t i, bool with_places) {
    const trace *tr = &p->traces[i];
    box area = {LEFT, HEADING_HEIGHT + 4 + (double)i * (PANEL_HEIGHT + PANEL_GAP), PLOT_WIDTH,
                PANEL_HEIGHT};
    bool is_last = i + 1 == p->count;
    for (size_t part = 0; part < parts->count; part++) {
        axes frame = frame_of_stretch(scene->id.day, parts, part, area);
        frame.size = TEXT_SIZE;
        frame.y_label = tr->scale.label;
        frame.hide_x_numbers = !is_last;
        if (tr->by_epoch)
            degree_ticks(-90, 90, 45, &frame.y);
        else
            scale_ticks(&tr->scale, 5, &frame.y);
        draw_trace(c, &frame, parts->of[part], tr);
        if (is_last && with_places)
            draw_places(c, scene, &frame, parts->of[part]);
    }
    if (is_last && !with_places)
        put_text(c, (point){LEFT + PLOT_WIDTH / 2.0, area.y + area.height + 2.6 * TEXT_SIZE},
                 (lettering){.size = TEXT_SIZE, .anchor = 0.5}, "Universal time");
}

bool draw_time_series(const day_scene *scene, const figure_style *style, const char *name,
                      failure *why) {
    const int64_t midnight_us = scene->id.day * US_PER_DAY;
    const period within = {midnight_us + style->from_us, midnight_us + style->to_us};
    const table *leader = leading_table(scene);
    SCOPED(panels) p = {0};
    SCOPED(canvas) c = {0};
    if (!list_panels(scene, within, &p, why))
        return false;
    period shown = fit_period(&p, within, style);
    bool is_empty = !p.count, is_free = !style->from_is_chosen && !style->to_is_chosen;
    stretches parts = is_free && !is_empty
                          ? find_stretches(scene->id.day, p.extent, p.traces, p.count)
                          : (stretches){0};
    if (parts.count < 2)
        parts = (stretches){1, {shown}};
    bool is_pass = !is_empty && parts.count == 1 && shown.to_us - shown.from_us <= LONGEST_PASS_US;
    if (!is_pass)
        p.traces[p.count++] = (trace){
            leader, table_values(leader, &COLUMN_QD_LAT), true, {-90, 90, false, "QD latitude"}};
    const double pitch = PANEL_HEIGHT + PANEL_GAP;
    double below = is_pass ? 20 + PLACE_ROW_HEIGHT * COUNT_OF(PLACE_ROWS) : 34;
    if (!canvas_open(&c, style, PAGE_WIDTH,
                     HEADING_HEIGHT + (double)p.count * pitch + below + FOOTER_HEIGHT, why))
        return false;
    for (size_t i = 0; i < p.count; i++)
        draw_row(&c, scene, &parts, &p, i, is_pass);
    if (is_empty)
        draw_no_data(&c, (point){LEFT + PLOT_WIDTH / 2.0, HEADING_HEIGHT + PANEL_HEIGHT / 2.0});
    draw_titles(&c, scene, p.has_links, parts.count > 1);
    return canvas_save(&c, name, why);
}
