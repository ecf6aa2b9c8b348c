#include "plot/lettering.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "base/text.h"
#include "plot/font.h"

#define CAPITAL_HEIGHT 0.69
#define SCRIPT_SIZE 0.72
enum { LONGEST_TEXT = 400, MOST_RUNS = 16 };

/* Stretches of text on one baseline. Sizes are shares of the font's. */
typedef struct {
    char text[3 * LONGEST_TEXT + MOST_RUNS];
    size_t count;
    struct {
        const char *text;
        double size, rise;
    } run[MOST_RUNS];
} runs;

static void start_run(runs *all, const char *text, double size, double rise) {
    all->run[all->count].text = text;
    all->run[all->count].size = size;
    all->run[all->count++].rise = rise;
}

static void cut_into_runs(const char *markup, runs *all) {
    char *out = all->text;
    all->count = 0;
    start_run(all, out, 1, 0);
    for (const char *in = markup; *in; in++) {
        bool opens = (*in == '^' || *in == '_') && in[1] == '{';
        if ((opens || *in == '}') && all->count < MOST_RUNS) {
            *out++ = '\0';
            start_run(all, out, opens ? SCRIPT_SIZE : 1, !opens ? 0 : *in == '^' ? 0.38 : -0.16);
            in += opens;
        } else if (*in == '-' && is_digit(in[1]) &&
                   (in == markup || in[-1] == '{' || in[-1] == ' ')) {
            out = stpcpy(out, "\u2212");
        } else if ((*in == '<' || *in == '>') && in[1] == '=') {
            out = stpcpy(out, *in++ == '<' ? "\u2264" : "\u2265");
        } else {
            *out++ = *in;
        }
    }
    *out = '\0';
}

/* Lays the runs out from the origin with `draw`, or only measures them. Returns their width. */
static double lay_out(cairo_t *cr, const runs *all, double size,
                      void (*draw)(cairo_t *, const char *)) {
    double x = 0;
    for (size_t i = 0; i < all->count; i++) {
        cairo_text_extents_t extents;
        cairo_set_font_size(cr, size * all->run[i].size);
        cairo_text_extents(cr, all->run[i].text, &extents);
        if (draw && *all->run[i].text) {
            cairo_move_to(cr, x, -size * all->run[i].rise);
            draw(cr, all->run[i].text);
        }
        x += extents.x_advance;
    }
    return x;
}

static void move_origin(cairo_t *cr, point at, lettering style, double width) {
    cairo_save(cr);
    cairo_translate(cr, at.x, at.y);
    if (style.upright)
        cairo_transform(cr, &(cairo_matrix_t){0, -1, 1, 0, 0, 0});
    cairo_translate(cr, -style.anchor * width, style.size * CAPITAL_HEIGHT / 2);
}

/* One rounded stroke behind the whole text: an outline of each letter would let data through. */
static void draw_halo(canvas *c, point at, lettering style, double width) {
    double start = at.x - style.anchor * width, radius = 0.52 * style.size;
    canvas_line(c, (point){start + 0.6 * radius, at.y},
                (point){start + width - 0.6 * radius, at.y});
    cairo_t *layers[] = {c->pen, c->cover};
    for (size_t i = 0; i < 2 && layers[i]; i++)
        cairo_set_line_cap(layers[i], CAIRO_LINE_CAP_ROUND);
    canvas_stroke_over(c, 0, 2 * radius);
    for (size_t i = 0; i < 2 && layers[i]; i++)
        cairo_set_line_cap(layers[i], CAIRO_LINE_CAP_BUTT);
}

void put_text(canvas *c, point at, lettering style, const char *format, ...) {
    char markup[LONGEST_TEXT];
    va_list values;
    va_start(values, format);
    vsnprintf(markup, sizeof markup, format, values);
    va_end(values);
    if (!*markup)
        return;
    text_make_printable(markup);
    runs all;
    cut_into_runs(markup, &all);

    font_lock();
    font_choose(c->pen);
    double width = lay_out(c->pen, &all, style.size, NULL);
    if (style.widest > 0 && width > style.widest) {
        style.size *= style.widest / width;
        width = style.widest;
    }
    if (style.halo)
        draw_halo(c, at, style, width);
    double reach = style.size + (style.upright ? width : 0);
    canvas_note_ink(c, at.y - reach, at.y + reach);
    move_origin(c->pen, at, style, width);
    /* Letters stand on white, where adding ink is the same as laying it over, and much faster. */
    cairo_set_operator(c->pen, c->cover ? CAIRO_OPERATOR_ADD : CAIRO_OPERATOR_OVER);
    canvas_set_grey(c, style.quiet ? 0.68 : BLACK);
    lay_out(c->pen, &all, style.size, cairo_show_text);
    cairo_restore(c->pen);
    cairo_new_path(c->pen);
    font_unlock();
}
