#include "formats/packing.h"

#include <stdlib.h>
#include <zlib.h>

#include "unit.h"

/* zlib itself checks the stream's header, blocks and checksum. */
static void check_round_trip(const void *values, size_t count, size_t value_size) {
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

int run_packing_tests(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(packed_values_are_zlibs_stream_of_their_planes)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
