#include "plot/canvas.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "plot/png.h"
#include "plot/svg_ids.h"

enum { GREYS = 256 - LEVELS, UNITS_PER_INCH = 100 };
#define POINTS_PER_UNIT (72.0 / UNITS_PER_INCH)

static size_t pixel_count(const canvas *c) { return (size_t)c->columns * (size_t)c->rows; }

static cairo_t *start_drawing(cairo_surface_t *surface, double magnification) {
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_scale(cr, magnification, magnification);
    cairo_set_line_join(cr,
                        CAIRO_LINE_JOIN_BEVEL); /* much cheaper than round, and lines are thin */
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    return cr;
}

/* The layer's bytes are cairo's alpha channel, painted rather than blended. */
static cairo_t *start_layer(const canvas *c, uint8_t *pixels, cairo_antialias_t edges) {
    cairo_t *cr = start_drawing(cairo_image_surface_create_for_data(
                                    pixels, CAIRO_FORMAT_A8, c->columns, c->rows, c->columns),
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

bool canvas_open(canvas *c, const figure_style *style, double width, double height, failure *why) {
    *c = (canvas){style->format, style->colours, 4 * ceil(width / 4),
                  ceil(height)}; /* cairo's rows come in fours */
    c->columns = (int)c->width * PIXELS_PER_UNIT;
    c->rows = (int)c->height * PIXELS_PER_UNIT;
    if (!(c->levels = allocate_zeroed(pixel_count(c), c->format == FIGURE_PNG ? 3 : 1, why)))
        return false;
    if (c->format != FIGURE_PNG) {
        start_page(c);
        return true;
    }
    c->ink = c->levels + pixel_count(c);
    c->covered = c->ink + pixel_count(c);
    c->pen = start_layer(c, c->ink, CAIRO_ANTIALIAS_DEFAULT);
    c->brush = start_layer(c, c->levels, CAIRO_ANTIALIAS_NONE);
    c->cover = start_layer(c, c->covered, CAIRO_ANTIALIAS_NONE);
    return true;
}

void canvas_free(canvas *c) {
    cairo_destroy(c->pen);
    cairo_destroy(c->brush);
    cairo_destroy(c->cover);
    release(c->levels);
    buffer_free(&c->file);
    *c = (canvas){0};
}

void canvas_copy_backdrop(canvas *c, const canvas *backdrop) {
    memcpy(c->ink, backdrop->ink, 2 * pixel_count(c));
    cairo_surface_mark_dirty(cairo_get_target(c->pen));
    cairo_surface_mark_dirty(cairo_get_target(c->cover));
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
    cairo_fill(c->pen);
}

void canvas_stroke(canvas *c, double darkness, double width) {
    canvas_set_grey(c, darkness);
    cairo_set_line_width(c->pen, width);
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

void canvas_fill_level(canvas *c, int level) {
    if (c->cover) {
        cairo_set_source_rgba(c->brush, 0, 0, 0, level / 255.0);
        cairo_fill(c->brush);
        return;
    }
    const uint8_t *rgb = colour_of_level(c->colours, level);
    cairo_set_source_rgb(c->brush, rgb[0] / 255.0, rgb[1] / 255.0, rgb[2] / 255.0);
    cairo_fill_preserve(c->brush);
    cairo_set_line_width(c->brush, 0.25); /* else viewers show seams between neighbours */
    cairo_stroke(c->brush);
}

dot_shape dot_of_radius(double radius) {
    double pixels = MIN(radius * PIXELS_PER_UNIT, 7.4);
    dot_shape shape = {.reach = (int)pixels};
    for (int y = -shape.reach; y <= shape.reach; y++)
        for (int x = -shape.reach; x <= shape.reach; x++)
            shape.mask[y + shape.reach][x + shape.reach] =
                x * x + y * y <= pixels * pixels ? 0xFF : 0;
    return shape;
}

void canvas_stamp(canvas *c, const dot_shape *shape, point at, uint8_t level) {
    double left = at.x * PIXELS_PER_UNIT - shape->reach,
           top = at.y * PIXELS_PER_UNIT - shape->reach;
    if (!(left >= 0 && top >= 0 && left + 16 < c->columns && top + 16 < c->rows))
        return;
    uint8_t *restrict row = c->levels + (size_t)top * (size_t)c->columns + (size_t)left;
    for (int y = 0; y <= 2 * shape->reach; y++, row += c->columns) {
#pragma GCC unroll 1 /* so that it becomes one vector instruction */
        for (int x = 0; x < 16; x++) {
            uint8_t stamped = shape->mask[y][x] & level;
            row[x] = MAX(row[x], stamped);
        }
    }
}

bool canvas_show_stamps(canvas *c, failure *why) {
    if (c->cover) {
        cairo_surface_mark_dirty(cairo_get_target(c->brush));
        return true;
    }
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, c->columns, c->rows);
    uint32_t *pixels = (uint32_t *)cairo_image_surface_get_data(image), argb[256] = {0};
    for (int level = 1; level <= LEVELS; level++) {
        const uint8_t *rgb = colour_of_level(c->colours, level);
        argb[level] = 0xFF000000 | (uint32_t)rgb[0] << 16 | (uint32_t)rgb[1] << 8 | rgb[2];
    }
    for (size_t i = 0; pixels && i < pixel_count(c); i++)
        pixels[i] = argb[c->levels[i]];
    cairo_surface_mark_dirty(image);
    cairo_save(c->pen);
    cairo_scale(c->pen, 1.0 / PIXELS_PER_UNIT, 1.0 / PIXELS_PER_UNIT);
    cairo_set_source_surface(c->pen, image, 0, 0);
    cairo_paint(c->pen);
    cairo_restore(c->pen);
    cairo_surface_destroy(image);
    return pixels || FAIL_MEMORY(why);
}

VECTORISED static void merge_layers(const uint8_t *ink, const uint8_t *covered,
                                    const uint8_t *levels, size_t count, uint8_t *restrict out) {
    for (size_t i = 0; i < count; i++) {
        uint8_t grey = ink[i] / (256 / GREYS), colour = (uint8_t)(levels[i] + GREYS - 1);
        out[i] = ((levels[i] != 0) & (covered[i] == 0)) ? colour : grey;
    }
}

static bool finish_png(canvas *c, failure *why) {
    uint8_t palette[256 * 3];
    for (size_t grey = 0; grey < GREYS; grey++)
        memset(palette + 3 * grey, (int)(255 - grey * 255 / (GREYS - 1)), 3);
    for (int level = 1; level <= LEVELS; level++)
        memcpy(palette + (size_t)3 * (size_t)(GREYS - 1 + level),
               colour_of_level(c->colours, level), 3);
    size_t width = (size_t)c->columns;
    OWNED uint8_t *rows = allocate((size_t)c->rows, width + 1, why);
    for (size_t y = 0; rows && y < (size_t)c->rows; y++) {
        rows[y * (width + 1)] = 0;
        merge_layers(c->ink + y * width, c->covered + y * width, c->levels + y * width, width,
                     rows + y * (width + 1) + 1);
    }
    return rows && encode_png(rows, c->columns, c->rows, palette, UNITS_PER_INCH * PIXELS_PER_UNIT,
                              &c->file, why);
}

bool canvas_save(canvas *c, const char *name, failure *why) {
    path ending = path_format(".%s", FIGURE_FORMAT_NAMES[c->format]);
    path file =
        path_format("%s%s", name, text_ends_ignoring_case(name, ending.text) ? "" : ending.text);
    cairo_status_t status = cairo_status(c->pen) ? cairo_status(c->pen) : cairo_status(c->brush);
    cairo_surface_finish(cairo_get_target(c->pen));
    status = status ? status : cairo_surface_status(cairo_get_target(c->pen));
    if (status)
        return FAIL(why, IONTURB_ERROR_SYSTEM, "%s: cannot draw it: %s", file.text,
                    cairo_status_to_string(status));
    if (c->format == FIGURE_SVG)
        renumber_svg_ids(&c->file);
    return (c->format != FIGURE_PNG || finish_png(c, why)) &&
           write_buffer(file.text, &c->file, why);
}
