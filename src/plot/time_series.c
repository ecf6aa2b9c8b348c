#include "plot/time_series.h"

#include "base/file.h"
#include "plot/furniture.h"

enum { PAGE_WIDTH = 720, LEFT = 76, PLOT_WIDTH = 616, PANEL_HEIGHT = 104, PANEL_GAP = 16 };
/* Where samples are denser than this, each strip shows the span from its lowest to its highest. */
enum { STRIPS = PLOT_WIDTH * PIXELS_PER_UNIT / 2 };
#define TRACE_GREY 0.86

/* A column against time. With `by_epoch` it is one series over the table's epochs. */
typedef struct {
    const table *t;
    const double *values; /* NULL for none */
    bool by_epoch;
    int64_t from_us, to_us;
    scale scale;
    box area;
} trace;

static size_t series_count(const trace *tr) {
    return !tr->values ? 0 : tr->by_epoch ? 1 : tr->t->series.count;
}
static series series_at(const trace *tr, size_t i) {
    return tr->by_epoch ? (series){.count = tr->t->epochs} : tr->t->series.items[i];
}
static int64_t time_at(const trace *tr, size_t i) {
    return tr->by_epoch ? tr->t->epoch_us[i] : time_of_row(tr->t, i);
}

static bool is_shown(const trace *tr, size_t i) {
    return !isnan(tr->values[i]) && time_at(tr, i) >= tr->from_us && time_at(tr, i) <= tr->to_us;
}

static int64_t step_at(const table *t, int64_t unix_us) {
    size_t c = t->cadences.count - 1;
    while (c && t->cadences.items[c].from_us > unix_us)
        c--;
    return t->cadences.items[c].step_us;
}

static bool follows_on(const trace *tr, series s, size_t i) {
    return i > s.first && is_shown(tr, i - 1) &&
           is_one_step(time_at(tr, i) - time_at(tr, i - 1), step_at(tr->t, time_at(tr, i - 1)));
}

static double time_share(const trace *tr, size_t i) {
    return (double)(time_at(tr, i) - tr->from_us) / (double)(tr->to_us - tr->from_us);
}

static point point_of(const trace *tr, double share, double value) {
    double height = scale_share(&tr->scale, value);
    return axes_point(&tr->area, share, CLAMP(height, 0, 1));
}

typedef struct {
    double low[STRIPS], high[STRIPS], smallest, largest;
} envelope;

static void find_envelope(const trace *tr, envelope *e) {
    e->smallest = INFINITY, e->largest = -INFINITY;
    for (int strip = 0; strip < STRIPS; strip++)
        e->low[strip] = INFINITY, e->high[strip] = -INFINITY;
    for (size_t n = 0; n < series_count(tr); n++) {
        series s = series_at(tr, n);
        for (size_t i = s.first; i < s.first + s.count; i++) {
            if (!is_shown(tr, i))
                continue;
            int strip = MIN((int)(time_share(tr, i) * STRIPS), STRIPS - 1);
            double value = tr->values[i], before = follows_on(tr, s, i) ? tr->values[i - 1] : value;
            e->low[strip] = MIN(e->low[strip], MIN(value, before));
            e->high[strip] = MAX(e->high[strip], MAX(value, before));
            e->largest = MAX(e->largest, value);
            if (value > 0 || !tr->scale.logarithmic)
                e->smallest = MIN(e->smallest, value);
        }
    }
}

static void draw_strips(canvas *c, const trace *tr, const envelope *e) {
    for (int strip = 0; strip < STRIPS; strip++)
        if (e->low[strip] <= e->high[strip]) {
            point top = point_of(tr, (double)strip / STRIPS, e->high[strip]);
            cairo_rectangle(c->pen, top.x, top.y - 0.35, tr->area.width / STRIPS,
                            point_of(tr, 0, e->low[strip]).y - top.y + 0.7);
        }
    canvas_fill(c, TRACE_GREY);
}

static void draw_lines(canvas *c, const trace *tr) {
    cairo_set_line_cap(c->pen, CAIRO_LINE_CAP_ROUND); /* so that a lone sample is a dot */
    for (size_t n = 0; n < series_count(tr); n++) {
        series s = series_at(tr, n);
        for (size_t i = s.first; i < s.first + s.count; i++) {
            if (!is_shown(tr, i))
                continue;
            point p = point_of(tr, time_share(tr, i), tr->values[i]);
            if (!follows_on(tr, s, i))
                cairo_move_to(c->pen, p.x, p.y);
            cairo_line_to(c->pen, p.x, p.y);
        }
        canvas_stroke(c, TRACE_GREY, series_count(tr) > 1 ? 0.45 : 0.75);
    }
    cairo_set_line_cap(c->pen, CAIRO_LINE_CAP_BUTT);
}

static void time_ticks(int64_t from_us, int64_t to_us, ticks *out) {
    static const int STEPS_S[] = {1,   2,   5,   10,   15,   30,   60,   120,
                                  300, 600, 900, 1800, 3600, 7200, 10800};
    size_t s = 0;
    while (STEPS_S[s] * 8 * US_PER_SECOND < to_us - from_us)
        s++;
    for (int second = (int)(from_us / US_PER_SECOND) / STEPS_S[s] * STEPS_S[s];
         second * US_PER_SECOND <= to_us; second += STEPS_S[s])
        add_tick(out, (second * 1e6 - (double)from_us) / (double)(to_us - from_us),
                 STEPS_S[s] < 60 ? "%02d:%02d:%02d" : "%02d:%02d", second / 3600, second / 60 % 60,
                 second % 60);
}

static void draw_trace(canvas *c, trace *tr, const figure_style *style, bool is_last) {
    envelope e;
    axes a = {.area = tr->area,
              .y_label = tr->scale.label,
              .size = 12,
              .hide_x_numbers = !is_last,
              .x_label = is_last ? "Universal time" : NULL};
    find_envelope(tr, &e);
    bool any = e.largest > -INFINITY;
    if (is_last) {
        degree_ticks(-90, 90, 45, &a.y);
    } else if (any) {
        bool logarithmic = tr->scale.logarithmic;
        tr->scale.high = logarithmic ? log10(e.largest) : e.largest;
        tr->scale.low = logarithmic ? fmax(log10(e.smallest), tr->scale.high - 5) : e.smallest;
        round_scale(&tr->scale, 4);
        scale_ticks(&tr->scale, 5, &a.y);
    }
    time_ticks(style->from_us, style->to_us, &a.x);
    draw_grid(c, &a);
    if (!any)
        draw_no_data(c, axes_point(&tr->area, 0.5, 0.5));
    else if (tr->to_us - tr->from_us > 4 * STRIPS * step_at(tr->t, tr->from_us))
        draw_strips(c, tr, &e);
    else
        draw_lines(c, tr);
    draw_axes(c, &a);
}

typedef struct {
    const table *t;
    const column *shown;
} panel;
typedef LIST(panel) panel_list;
static void panel_list_free(panel_list *list) { release_at(&list->items); }

/* The TEC of many links at once would be a tangle, so only a track shows what is measured. */
static bool list_panels(const day_scene *scene, panel_list *panels, failure *why) {
    for (size_t i = 0; i < scene->product_count; i++) {
        const table *t = scene->products[i].t;
        for (column_array c = t->product->quantities; *c; c++)
            if ((*c)->role == ROLE_INDEX &&
                !((t->shape == SHAPE_LINKS ||
                   LIST_ADD(panels, ((panel){t, (*c)->index_of}), why)) &&
                  LIST_ADD(panels, ((panel){t, *c}), why)))
                return false;
    }
    return LIST_ADD(panels, ((panel){leading_table(scene), &COLUMN_QD_LAT}), why);
}

static void draw_titles(canvas *c, const day_scene *scene) {
    SCOPED(buffer) descriptions = {0};
    bool simulated = false;
    for (const scene_product *p = scene->products; p < scene->products + scene->product_count;
         p++) {
        if (*p->description)
            buffer_printf(&descriptions, "%s%s", descriptions.size ? "; " : "", p->description);
        simulated |= p->t->simulated;
    }
    const satellite *s = scene->id.satellite;
    draw_heading_and_footer(
        c, path_format("%s, %s", s->title, format_day(scene->id.day, "-").text).text,
        "Every peak is kept and gaps are left open. ROTI is that of all GPS satellites in view",
        (credit){buffer_text(&descriptions), simulated, s->credit});
}

bool draw_time_series(const day_scene *scene, const figure_style *style, const char *folder,
                      failure *why) {
    const double pitch = PANEL_HEIGHT + PANEL_GAP;
    SCOPED(panel_list) panels = {0};
    SCOPED(canvas) c = {0};
    if (!list_panels(scene, &panels, why) ||
        !canvas_open(&c, style, PAGE_WIDTH,
                     HEADING_HEIGHT + (double)panels.count * pitch + 34 + FOOTER_HEIGHT, why))
        return false;
    for (size_t i = 0; i < panels.count; i++) {
        panel p = panels.items[i];
        bool is_last = i + 1 == panels.count;
        trace tr = {p.t,
                    table_values(p.t, p.shown),
                    p.shown->of_epoch,
                    scene->id.day * US_PER_DAY + style->from_us,
                    scene->id.day * US_PER_DAY + style->to_us,
                    {-90, 90, false, "QD latitude"},
                    {LEFT, HEADING_HEIGHT + 4 + (double)i * pitch, PLOT_WIDTH, PANEL_HEIGHT}};
        if (!is_last)
            label_scale(&tr.scale, p.shown);
        draw_trace(&c, &tr, style, is_last);
    }
    draw_titles(&c, scene);
    return canvas_save(&c, path_format("%s/Time_series_%s", folder, day_stem(scene->id).text).text,
                       why);
}
