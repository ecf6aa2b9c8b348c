#include "plot/font.h"

#include <cairo-ft.h>
#include <pthread.h>

#include "base/assets.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

void font_lock(void) { pthread_mutex_lock(&mutex); }
void font_unlock(void) { pthread_mutex_unlock(&mutex); }

/* It lives as long as the process. */
static cairo_font_face_t *built_in_font(void) {
    static FT_Library library;
    static cairo_font_face_t *font;
    FT_Face face = NULL;
    if (!font && (library || !FT_Init_FreeType(&library)) &&
        !FT_New_Memory_Face(library, ASSET_SANS_TTF.data, (FT_Long)ASSET_SANS_TTF.size, 0, &face))
        font = cairo_ft_font_face_create_for_ft_face(face, FT_LOAD_NO_HINTING);
    return font;
}

void font_choose(cairo_t *cr) {
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);
    cairo_set_font_face(cr, built_in_font());
}
