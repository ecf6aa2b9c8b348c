#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/memory.h"
#include "formats/deflate/huffman.h"
#include "formats/deflate/rows.h"
#include "plot/dots.h"
#include "plot/font.h"
#include "plot/lettering.h"
#include "unit.h"

static const figure_style AS_PNG = {.format = FIGURE_PNG};

typedef struct {
    uint8_t *bytes;
    size_t width;
} image;

static void copy_row(void *context, size_t y, uint8_t *row) {
    const image *i = context;
    memcpy(row, i->bytes + y * i->width, i->width);
}

/* Stretches of noise, of one value and of the row above, up to `longest` each. */
static void paint_at_random(image i, size_t size, double longest) {
    for (size_t at = 0; at < size;) {
        double kind = random_between(0, 3);
        uint8_t value = (uint8_t)random_between(0, 256);
        for (size_t n = (size_t)random_between(1, longest); n && at < size; n--) {
            if (kind < 1)
                value = (uint8_t)random_between(0, 256);
            else if (kind < 2 && at >= i.width)
                value = i.bytes[at - i.width];
            i.bytes[at++] = value;
        }
    }
}

static size_t assert_inflates_again(image i, size_t rows) {
    failure why;
    size_t size = i.width * rows, read = 0;
    SCOPED(buffer) packed = {0};
    OWNED uint8_t *again = allocate(size, 1, &why);
    assert_true(deflate_rows(copy_row, &i, i.width, rows, &packed, &why));
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    assert_int_equal(
        libdeflate_zlib_decompress_ex(inflater, packed.data, packed.size, again, size, &read, NULL),
        LIBDEFLATE_SUCCESS);
    libdeflate_free_decompressor(inflater);
    assert_int_equal(read, packed.size);
    assert_memory_equal(again, i.bytes, size);
    return packed.size;
}

static void rows_inflate_to_what_they_were(void **state) {
    (void)state;
    static const size_t WIDTHS[] = {2,   3,   4,   5,   63,  64,   65,   128,        257,
                                    258, 259, 260, 261, 262, 1801, 4097, LONGEST_ROW};
    static uint8_t bytes[3 * LONGEST_ROW];
    for (size_t w = 0; w < COUNT_OF(WIDTHS); w++) {
        image i = {bytes, WIDTHS[w]};
        size_t rows = MIN(sizeof bytes / i.width, 200U);
        for (int longest = 3; longest < 3000; longest *= 9) {
            paint_at_random(i, rows * i.width, longest);
            assert_inflates_again(i, rows);
        }
        memset(bytes, 0, sizeof bytes);
        assert_inflates_again(i, 1);
        assert_true(assert_inflates_again(i, rows) < 200 + rows * (2 + i.width / 500));
    }
}

static void rows_like_the_one_above_cost_little(void **state) {
    (void)state;
    static uint8_t bytes[100][1000];
    for (size_t x = 0; x < 1000; x++)
        bytes[0][x] = (uint8_t)random_between(0, 256);
    for (size_t y = 1; y < 100; y++)
        memcpy(bytes[y], bytes[0], 1000);
    assert_true(assert_inflates_again((image){(uint8_t *)bytes, 1000}, 100) < 2200);
}

/* Fibonacci's numbers give the deepest tree. Kraft's sum is 1 for a code without waste. */
static void codes_are_complete_and_never_too_long(void **state) {
    (void)state;
    uint32_t counts[MOST_SYMBOLS] = {1, 1};
    bit_string codes[MOST_SYMBOLS];
    for (int used = 2; used <= 40; used++) {
        make_prefix_code(counts, codes);
        double kraft = 0;
        for (int symbol = 0; symbol < used; symbol++) {
            assert_in_range(codes[symbol].length, 1, LONGEST_CODE);
            kraft += ldexp(1, -codes[symbol].length);
        }
        assert_near(kraft, 1, 0);
        if (used <= LONGEST_CODE + 1)
            assert_int_equal(codes[0].length, used - 1);
        counts[used] = counts[used - 1] + counts[used - 2];
    }
}

static void dots_are_the_highest_level_within_their_radius(void **state) {
    (void)state;
    enum { SIDE = 40 * PIXELS_PER_UNIT };
    static uint8_t wanted[SIDE][SIDE];
    failure why;
    SCOPED(canvas) c = {0};
    assert_true(canvas_open(&c, &AS_PNG, 40, 40, &why));
    dots d = dots_start(&c, 1.5);
    for (int i = 0; i < 3000; i++) {
        point at = {18 + 12 * cos(i / 400.0), 18 + 12 * sin(i / 170.0)};
        uint8_t level = (uint8_t)random_between(1, LEVELS);
        dots_add(&d, at, level);
        for (int y = -5; y <= 5; y++)
            for (int x = -5; x <= 5; x++) {
                uint8_t *pixel = &wanted[(int)(3 * at.y) + y][(int)(3 * at.x) + x];
                *pixel = hypot(x, y) <= 4.5 ? MAX(*pixel, level) : *pixel;
            }
    }
    dots_finish(&d);
    assert_memory_equal(c.pixels.levels, wanted, sizeof wanted);
}

static void add_wiggle(canvas *c) {
    for (int i = 0; i < 60; i++)
        cairo_line_to(c->pen, -10 + 2 * i, 50 + 45 * sin(i / 5.0));
    canvas_line(c, (point){3, 97}, (point){97, 61});
}

static void fine_lines_look_like_cairos(void **state) {
    (void)state;
    failure why;
    SCOPED(canvas) ours = {0};
    SCOPED(canvas) theirs = {0};
    assert_true(canvas_open(&ours, &AS_PNG, 100, 100, &why));
    assert_true(canvas_open(&theirs, &AS_PNG, 100, 100, &why));
    add_wiggle(&ours);
    canvas_stroke_fine(&ours, (fine_line){BLACK, 0.5, true, {50, 50}, 48});
    canvas_circle(&theirs, (point){50, 50}, 48);
    cairo_clip(theirs.pen);
    add_wiggle(&theirs);
    canvas_stroke(&theirs, BLACK, 0.5);
    double ink = 0, difference = 0, covered = 0;
    for (size_t i = 0; i < ours.pixels.rows * ours.pixels.columns; i++) {
        ink += theirs.pixels.ink[i];
        covered += ours.pixels.covered[i];
        difference += abs(ours.pixels.ink[i] - theirs.pixels.ink[i]);
    }
    assert_true(ink > 255 * 1000);
    assert_true(difference < 0.06 * ink);
    assert_near(covered / ink, 1, 0.06);
}

static void draw_shared_part(canvas *c) {
    cairo_rectangle(c->pen, 5, 5, 50, 20);
    canvas_fill(c, 0.3);
    canvas_line(c, (point){0, 10}, (point){80, 22});
    canvas_stroke_over(c, 0.6, 2);
}

static void draw_own_part(canvas *c, int turn) {
    double y = 30 + 7 * turn;
    canvas_fill_box(c, (box){10, 8 + turn, 30, 9}, 10 + turn);
    canvas_circle(c, (point){70, y}, 3);
    canvas_stroke(c, BLACK, 3);
    cairo_rectangle(c->brush, 0, y + 30, 9, 3);
    canvas_fill_level(c, 99);
    put_text(c, (point){30, y + 9}, (lettering){.size = 11, .anchor = 0.5, .upright = turn % 2},
             "jÅ^{%d}g", turn);
    canvas_line(c, (point){20, 14 + turn}, (point){50, 14 + turn});
    canvas_stroke_over(c, 0, 4);
    dots d = dots_start(c, 1.5);
    dots_add(&d, (point){60, y + 20}, 5);
    dots_finish(&d);
}

static void used_layers_on_a_backdrop_equal_a_fresh_drawing(void **state) {
    (void)state;
    failure why;
    SCOPED(layer_stock) stock;
    layer_stock_start(&stock);
    SCOPED(canvas) shared = {0};
    assert_true(canvas_open_from(&shared, &stock, &AS_PNG, 80, 100, &why));
    draw_shared_part(&shared);
    OWNED uint8_t *backdrop = layers_flatten(&shared.pixels, &why);
    canvas_free(&shared);
    for (int turn = 0; turn < 4; turn++) {
        SCOPED(canvas) fast = {0};
        SCOPED(canvas) plain = {0};
        assert_true(canvas_open_from(&fast, &stock, &AS_PNG, 80, 100, &why));
        assert_true(canvas_open(&plain, &AS_PNG, 80, 100, &why));
        fast.pixels.backdrop = backdrop;
        draw_own_part(&fast, turn);
        draw_shared_part(&plain);
        draw_own_part(&plain, turn);
        for (size_t y = 0; y < plain.pixels.rows; y++) {
            uint8_t got[80 * PIXELS_PER_UNIT], wanted[80 * PIXELS_PER_UNIT];
            layers_take_row(&fast.pixels, y, got);
            layers_take_row(&plain.pixels, y, wanted);
            assert_memory_equal(got, wanted, sizeof got);
        }
    }
}

typedef struct {
    canvas page;
    path name;
} saving;

static void *save_page(void *argument) {
    saving *s = argument;
    failure why;
    return canvas_save(&s->page, s->name.text, &why) ? s : NULL;
}

static void *free_page(void *argument) {
    canvas_free(&((saving *)argument)->page);
    return argument;
}

/* Runs `work` on a thread while the lock is held, and tells whether the page was left alone. */
static bool waits_for_the_lock(void *(*work)(void *), saving *s) {
    pthread_t thread;
    void *result = NULL;
    size_t written = s->page.file.size;
    font_lock();
    assert_int_equal(pthread_create(&thread, NULL, work, s), 0);
    usleep(100000);
    bool waited = s->page.pen && s->page.file.size == written;
    font_unlock();
    pthread_join(thread, &result);
    return waited && result;
}

static void a_page_is_finished_and_freed_under_the_font_lock(void **state) {
    (void)state;
    failure why;
    char folder[] = "/tmp/ionturb-XXXXXX";
    assert_non_null(mkdtemp(folder));
    saving s = {.name = path_join(folder, "page.pdf")};
    assert_true(canvas_open(&s.page, &(figure_style){.format = FIGURE_PDF}, 80, 40, &why));
    put_text(&s.page, (point){10, 20}, (lettering){.size = 12}, "RODI");
    assert_true(waits_for_the_lock(save_page, &s));
    assert_true(waits_for_the_lock(free_page, &s));
    assert_true(remove_tree(folder));
}

int run_plot_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_inflate_to_what_they_were),
        cmocka_unit_test(rows_like_the_one_above_cost_little),
        cmocka_unit_test(codes_are_complete_and_never_too_long),
        cmocka_unit_test(dots_are_the_highest_level_within_their_radius),
        cmocka_unit_test(fine_lines_look_like_cairos),
        cmocka_unit_test(used_layers_on_a_backdrop_equal_a_fresh_drawing),
        cmocka_unit_test(a_page_is_finished_and_freed_under_the_font_lock),
    };
    return cmocka_run_group_tests_name("plot", tests, NULL, NULL);
}
