#include "formats/packing.h"

#include <stdlib.h>
#include <zlib.h>

#include "unit.h"

/* zlib itself checks the stream's header, blocks and checksum. */
static size_t check_round_trip(const void *values, size_t count, size_t value_size) {
    SCOPED(buffer) packed = {0};
    failure why;
    uLongf size = count * value_size;
    uint8_t *planes = malloc(size);
    assert_true(pack_shuffled(values, count, value_size, &packed, &why));
    assert_int_equal(uncompress(planes, &size, (const Bytef *)packed.data, packed.size), Z_OK);
    assert_int_equal(size, count * value_size);
    for (size_t i = 0; i < size; i++)
        assert_int_equal(planes[i % value_size * count + i / value_size],
                         ((const uint8_t *)values)[i]);
    free(planes);
    return packed.size;
}

static void packed_values_are_zlibs_stream_of_their_planes(void **state) {
    (void)state;
    enum { COUNT = 20001 };
    static double smooth[COUNT];
    static uint8_t noise[4 * COUNT];
    for (size_t i = 0; i < COUNT; i++)
        smooth[i] = 1000 + (double)i + random_between(0, 1);
    for (size_t i = 0; i < sizeof noise; i++)
        noise[i] = (uint8_t)random_between(0, 256);
    check_round_trip(smooth, COUNT, sizeof *smooth);
    check_round_trip(smooth, 1, sizeof *smooth);
    check_round_trip(noise, COUNT, 4);
    check_round_trip(noise, COUNT, 2);
    assert_false(is_worth_deflating((bytes){noise, sizeof noise}, 0.9));
    static const uint8_t ZEROS[5000];
    assert_true(is_worth_deflating((bytes){ZEROS, sizeof ZEROS}, 0.1));
}

enum { NOISE, CONSTANT, RUNS, CYCLE, PLANE_KINDS };

static uint8_t next_in_plane(int kind, size_t i, uint8_t before) {
    if (kind == NOISE || (kind == RUNS && i % 7 == 0))
        return (uint8_t)random_between(0, 256);
    return kind == CYCLE ? (uint8_t)(i % 7) : before;
}

/* The longest planes take two stored blocks each. */
static void planes_of_every_kind_follow_each_other_in_any_order(void **state) {
    (void)state;
    enum { WIDTH = 4, LONGEST = 65536 };
    static const size_t COUNTS[] = {2, 63, 2500, 2500, LONGEST};
    static uint8_t values[LONGEST][WIDTH];
    for (size_t order = 0; order < 256; order++) {
        size_t count = COUNTS[order % COUNT_OF(COUNTS)];
        for (size_t plane = 0; plane < WIDTH; plane++) {
            int kind = (int)((order >> 2 * plane) % PLANE_KINDS);
            for (size_t i = 0; i < count; i++)
                values[i][plane] = next_in_plane(kind, i, i ? values[i - 1][plane] : 0);
        }
        check_round_trip(values, count, WIDTH);
    }
}

/* Seven links share each value. One byte in seven is news, and its run costs a few bits more. */
static void what_links_share_is_packed_as_runs(void **state) {
    (void)state;
    enum { COUNT = 35000 };
    static double values[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        values[i] = i % 7 ? values[i - 1] : random_between(1, 2);
    assert_true(check_round_trip(values, COUNT, sizeof *values) < sizeof values / 7 * 5 / 4);
}

int run_packing_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(planes_of_every_kind_follow_each_other_in_any_order),
        cmocka_unit_test(what_links_share_is_packed_as_runs),
        cmocka_unit_test(packed_values_are_zlibs_stream_of_their_planes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
