#include "plot/canvas.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "plot/font.h"
#include "plot/hairline.h"
#include "plot/png.h"
#include "plot/svg_ids.h"

enum { UNITS_PER_INCH = 100 };
#define POINTS_PER_UNIT (72.0 / UNITS_PER_INCH)

static cairo_t *start_drawing(cairo_surface_t *surface, double magnification) {
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_scale(cr, magnification, magnification);
    /* Much cheaper than round, and lines are thin. */
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    return cr;
}

/* The layer's bytes are cairo's alpha channel, painted rather than blended. */
static cairo_t *start_layer(const canvas *c, uint8_t *pixels, cairo_antialias_t edges) {
    int columns = (int)c->pixels.columns, rows = (int)c->pixels.rows;
    cairo_t *cr = start_drawing(
        cairo_image_surface_create_for_data(pixels, CAIRO_FORMAT_A8, columns, rows, columns),
        PIXELS_PER_UNIT);
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE);
    cairo_set_antialias(cr, edges);
    return cr;
}

static cairo_status_t collect(void *file, const unsigned char *data, unsigned int size) {
    buffer_add(file, data, size);
    return CAIRO_STATUS_SUCCESS;
}

static void start_page(canvas *c) {
    double width = c->width * POINTS_PER_UNIT, height = c->height * POINTS_PER_UNIT;
    cairo_surface_t *page = (c->format == FIGURE_PDF ? cairo_pdf_surface_create_for_stream
                                                     : cairo_svg_surface_create_for_stream)(
        collect, &c->file, width, height);
    if (c->format == FIGURE_PDF) /* no date, so that the same data gives the same bytes */
        cairo_pdf_surface_set_metadata(page, CAIRO_PDF_METADATA_CREATE_DATE, "");
    else
        cairo_svg_surface_set_document_unit(page, CAIRO_SVG_UNIT_PT);
    c->pen = start_drawing(page, POINTS_PER_UNIT);
    c->brush = cairo_reference(c->pen);
    cairo_rectangle(c->pen, 0, 0, c->width, c->height);
    canvas_fill(c, 0);
}

bool canvas_open_from(canvas *c, layer_stock *stock, const figure_style *style, double width,
                      double height, failure *why) {
    /* cairo's rows come in fours. */
    *c = (canvas){style->format, style->colours, 4 * ceil(width / 4), ceil(height)};
    if (!layers_open(&c->pixels, (size_t)c->width * PIXELS_PER_UNIT,
                     (size_t)c->height * PIXELS_PER_UNIT, stock, why))
        return false;
    if (c->format != FIGURE_PNG) {
        start_page(c);
        return true;
    }
    c->pen = start_layer(c, c->pixels.ink, CAIRO_ANTIALIAS_DEFAULT);
    c->brush = start_layer(c, c->pixels.levels, CAIRO_ANTIALIAS_NONE);
    c->cover = start_layer(c, c->pixels.covered, CAIRO_ANTIALIAS_NONE);
    return true;
}

bool canvas_open(canvas *c, const figure_style *style, double width, double height, failure *why) {
    return canvas_open_from(c, NULL, style, width, height, why);
}

void canvas_free(canvas *c) {
    font_lock();
    cairo_destroy(c->pen);
    cairo_destroy(c->brush);
    cairo_destroy(c->cover);
    font_unlock();
    layers_free(&c->pixels);
    buffer_free(&c->file);
    *c = (canvas){0};
}

static void note_rows(canvas *c, bool *has, double top, double bottom) {
    layers_note_rows(&c->pixels, has, top * PIXELS_PER_UNIT, bottom * PIXELS_PER_UNIT);
}

void canvas_note_ink(canvas *c, double top, double bottom) {
    note_rows(c, c->pixels.has_ink, top, bottom);
}

static void note_path(canvas *c, cairo_t *cr, bool *has, double margin) {
    double left = 0, top = 0, right = 0, bottom = 0;
    if (!c->pixels.stock)
        return;
    cairo_path_extents(cr, &left, &top, &right, &bottom);
    note_rows(c, has, top - margin, bottom + margin);
}

void canvas_set_grey(canvas *c, double darkness) {
    if (c->cover)
        cairo_set_source_rgba(c->pen, 0, 0, 0, darkness);
    else
        cairo_set_source_rgb(c->pen, 1 - darkness, 1 - darkness, 1 - darkness);
}

void canvas_line(canvas *c, point from, point to) {
    cairo_move_to(c->pen, from.x, from.y);
    cairo_line_to(c->pen, to.x, to.y);
}

void canvas_circle(canvas *c, point centre, double radius) {
    cairo_new_sub_path(c->pen);
    cairo_arc(c->pen, centre.x, centre.y, radius, 0, 2 * M_PI);
    cairo_close_path(c->pen);
}

void canvas_fill(canvas *c, double darkness) {
    canvas_set_grey(c, darkness);
    note_path(c, c->pen, c->pixels.has_ink, 0);
    cairo_fill(c->pen);
}

void canvas_stroke(canvas *c, double darkness, double width) {
    canvas_set_grey(c, darkness);
    cairo_set_line_width(c->pen, width);
    note_path(c, c->pen, c->pixels.has_ink, width);
    cairo_stroke(c->pen);
}

void canvas_stroke_over(canvas *c, double darkness, double width) {
    if (c->cover) {
        double dashes[2] = {0};
        cairo_path_t *outline = cairo_copy_path(c->pen);
        cairo_get_dash(c->pen, dashes, NULL);
        cairo_set_dash(c->cover, dashes, cairo_get_dash_count(c->pen), 0);
        cairo_append_path(c->cover, outline);
        cairo_set_line_width(c->cover, width);
        cairo_stroke(c->cover);
        cairo_path_destroy(outline);
    }
    canvas_stroke(c, darkness, width);
}

static void draw_hairlines(layers *l, const hairline *pen, const cairo_path_t *flat) {
    point start = {0}, last = {0};
    for (int i = 0; i < flat->num_data; i += flat->data[i].header.length) {
        const cairo_path_data_t *step = &flat->data[i];
        point next =
            step->header.type == CAIRO_PATH_CLOSE_PATH
                ? start
                : (point){step[1].point.x * PIXELS_PER_UNIT, step[1].point.y * PIXELS_PER_UNIT};
        if (step->header.type == CAIRO_PATH_MOVE_TO)
            start = next;
        else
            draw_hairline(l, pen, last.x, last.y, next.x, next.y);
        last = next;
    }
}

void canvas_stroke_fine(canvas *c, fine_line style) {
    cairo_path_t *flat = cairo_copy_path_flat(c->pen);
    cairo_new_path(c->pen);
    if (c->cover) {
        hairline pen = {style.width * PIXELS_PER_UNIT,
                        style.darkness,
                        style.is_over,
                        style.centre.x * PIXELS_PER_UNIT,
                        style.centre.y * PIXELS_PER_UNIT,
                        style.radius * PIXELS_PER_UNIT};
        draw_hairlines(&c->pixels, &pen, flat);
        cairo_surface_mark_dirty(cairo_get_target(c->pen));
        cairo_surface_mark_dirty(cairo_get_target(c->cover));
    } else {
        cairo_save(c->pen);
        canvas_circle(c, style.centre, style.radius);
        cairo_clip(c->pen);
        cairo_append_path(c->pen, flat);
        canvas_stroke(c, style.darkness, style.width);
        cairo_restore(c->pen);
    }
    cairo_path_destroy(flat);
}

void canvas_fill_level(canvas *c, int level) {
    if (c->cover) {
        cairo_set_source_rgba(c->brush, 0, 0, 0, level / 255.0);
        note_path(c, c->brush, c->pixels.has_levels, 0);
        cairo_fill(c->brush);
        return;
    }
    const uint8_t *rgb = colour_of_level(c->colours, level);
    cairo_set_source_rgb(c->brush, rgb[0] / 255.0, rgb[1] / 255.0, rgb[2] / 255.0);
    cairo_fill_preserve(c->brush);
    cairo_set_line_width(c->brush, 0.25); /* else viewers show seams between neighbours */
    cairo_stroke(c->brush);
}

static size_t nearest_pixel(double units, size_t pixels) {
    return (size_t)CLAMP(units * PIXELS_PER_UNIT + 0.5, 0, (double)pixels);
}

void canvas_stamp_box(canvas *c, point top_left, point bottom_right, int level) {
    layers *l = &c->pixels;
    size_t left = nearest_pixel(top_left.x, l->columns), top = nearest_pixel(top_left.y, l->rows);
    size_t right = nearest_pixel(bottom_right.x, l->columns);
    size_t bottom = nearest_pixel(bottom_right.y, l->rows);
    for (size_t y = top; left < right && y < bottom; y++) {
        memset(l->levels + y * l->columns + left, level, right - left);
        l->has_levels[y] = true;
    }
}

void canvas_fill_box(canvas *c, box area, int level) {
    if (c->cover) {
        canvas_stamp_box(c, (point){area.x, area.y},
                         (point){area.x + area.width, area.y + area.height}, level);
        cairo_surface_mark_dirty(cairo_get_target(c->brush));
    } else {
        cairo_rectangle(c->brush, area.x, area.y, area.width, area.height);
        canvas_fill_level(c, level);
    }
}

bool canvas_show_dots(canvas *c, failure *why) {
    if (c->cover) {
        cairo_surface_mark_dirty(cairo_get_target(c->brush));
        return true;
    }
    const layers *l = &c->pixels;
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, (int)l->columns, (int)l->rows);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(image), argb[256] = {0};
    for (int level = 1; level <= LEVELS; level++) {
        const uint8_t *rgb = colour_of_level(c->colours, level);
        argb[level] = 0xFF000000 | (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
    }
    for (size_t i = 0; pixels && i < l->columns * l->rows; i++)
        pixels[i] = argb[l->levels[i]];
    cairo_surface_mark_dirty(image);
    cairo_save(c->pen);
    cairo_scale(c->pen, 1.0 / PIXELS_PER_UNIT, 1.0 / PIXELS_PER_UNIT);
    cairo_set_source_surface(c->pen, image, 0, 0);
    cairo_paint(c->pen);
    cairo_restore(c->pen);
    cairo_surface_destroy(image);
    return pixels || FAIL_MEMORY(why);
}

static void merge_row(void *pixels, size_t y, uint8_t *row) { layers_take_row(pixels, y, row); }

static bool finish_png(canvas *c, failure *why) {
    picture p = {(int)c->pixels.columns, (int)c->pixels.rows, UNITS_PER_INCH * PIXELS_PER_UNIT,
                 .fill = merge_row, .context = &c->pixels};
    for (int grey = 0; grey < GREYS; grey++)
        memset(p.palette[grey], 255 - grey * 255 / (GREYS - 1), 3);
    for (int level = 1; level <= LEVELS; level++)
        memcpy(p.palette[GREYS - 1 + level], colour_of_level(c->colours, level), 3);
    return encode_png(&p, &c->file, why);
}

bool canvas_save(canvas *c, const char *name, failure *why) {
    path ending = path_format(".%s", FIGURE_FORMAT_NAMES[c->format]);
    path file =
        path_format("%s%s", name, text_ends_ignoring_case(name, ending.text) ? "" : ending.text);
    cairo_status_t status = cairo_status(c->pen) ? cairo_status(c->pen) : cairo_status(c->brush);
    font_lock();
    cairo_surface_finish(cairo_get_target(c->pen));
    font_unlock();
    status = status ? status : cairo_surface_status(cairo_get_target(c->pen));
    if (status)
        return FAIL(why, IONTURB_ERROR_SYSTEM, "%s: cannot draw it: %s", file.text,
                    cairo_status_to_string(status));
    if (c->format == FIGURE_SVG)
        renumber_svg_ids(&c->file);
    return (c->format != FIGURE_PNG || finish_png(c, why)) &&
           write_buffer(file.text, &c->file, why);
}
