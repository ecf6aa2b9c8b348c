#include "base/system.h"

#include <fcntl.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

#include "base/memory.h"
#include "base/pages.h"
#include "base/parallel.h"
#include "scratch.h"

static void the_lowest_cgroup_limit_above_us_counts(void **state) {
    const char *root = *state;
    assert_true(system_cgroup_limit_bytes(root) == UINT64_MAX);

    put_file(root, "proc/self/cgroup", "0::/slurm/job_7/step_0\n");
    put_file(root, "sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
    put_file(root, "sys/fs/cgroup/slurm/job_8/memory.max", "1000\n");
    assert_true(system_cgroup_limit_bytes(root) == UINT64_MAX);
    put_file(root, "sys/fs/cgroup/slurm/memory.max", "9000000000\n");
    put_file(root, "sys/fs/cgroup/slurm/job_7/memory.max", "5000000000\n");
    assert_int_equal(system_cgroup_limit_bytes(root), 5000000000);
    put_file(root, "sys/fs/cgroup/slurm/job_7/memory.high", "4000000000\n");
    assert_int_equal(system_cgroup_limit_bytes(root), 4000000000);
}

static void a_container_under_cgroup_version_1_sees_only_the_top(void **state) {
    const char *root = *state;
    put_file(root, "proc/self/cgroup", "5:cpu,cpuacct:/other\n4:blkio,memory:/docker/a:b\nodd\n");
    put_file(root, "sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n");
    put_file(root, "sys/fs/cgroup/memory/memory.limit_in_bytes", "536870912\n");
    assert_int_equal(system_cgroup_limit_bytes(root), 536870912);
    put_file(root, "sys/fs/cgroup/memory/docker/a:b/memory.limit_in_bytes", "2000\n");
    assert_int_equal(system_cgroup_limit_bytes(root), 2000);
}

static void usable_memory_is_at_most_the_machine_s(void **state) {
    (void)state;
    assert_in_range(system_usable_memory_bytes(), 64 << 20,
                    (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE));
    assert_in_range(system_core_count(), 1, sysconf(_SC_NPROCESSORS_ONLN));
}

static void red_hat_s_roots_are_found(void **state) {
    assert_null(system_trusted_roots(*state));
    put_file(*state, "etc/ssl/certs/ca-certificates.crt", "");
    put_file(*state, "etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem", "-----BEGIN");
    assert_string_equal(system_trusted_roots(*state),
                        "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem");
}

static void names_are_exchanged_or_left_alone(void **state) {
    path a = put_file(*state, "a", "1"), b = put_file(*state, "b", "22");
    bool exchanged = system_exchange_names(a.text, b.text);
#ifdef IONTURB_PORTABLE
    assert_false(exchanged);
#endif
    assert_int_equal(file_size(a.text), exchanged ? 2 : 1);
    assert_int_equal(file_size(b.text), exchanged ? 1 : 2);
}

static void extended_attributes_are_copied(void **state) {
#if defined(__linux__) && !defined(IONTURB_PORTABLE)
    path from = put_file(*state, "from", ""), to = put_file(*state, "to", "");
    if (setxattr(from.text, "user.a", "1", 1, 0) || setxattr(from.text, "user.b", "two", 4, 0))
        skip(); /* this file system has none */
    system_copy_attributes(from.text, to.text);
    char value[8] = "";
    assert_int_equal(getxattr(to.text, "user.a", value, sizeof value), 1);
    assert_int_equal(getxattr(to.text, "user.b", value, sizeof value), 4);
    assert_string_equal(value, "two");
#else
    (void)state;
    skip();
#endif
}

static void a_secret_is_wiped_to_its_last_byte(void **state) {
    (void)state;
    char secret[] = "hunter2";
    system_wipe(secret, 6);
    assert_memory_equal(secret,
                        "\0\0\0\0\0\0"
                        "2",
                        7);
}

/* Takes a block, and counts the pages in it that still bear the mark of an earlier use. */
static size_t marked_pages(size_t count, page_kind kind) {
    uint8_t *block = pages_take(count * HUGE_PAGE, kind);
    size_t marked = 0;
    for (size_t i = 0; i < count; i++) {
        marked += block[i * HUGE_PAGE] == 7;
        block[i * HUGE_PAGE] = 7;
    }
    pages_give_back(block, count * HUGE_PAGE, kind);
    return marked;
}

static void freed_pages_are_used_again_below_the_peak(void **state) {
    (void)state;
    bool reused = system_can_move_pages();
    release_spare_memory();
    assert_int_equal(marked_pages(8, PAGES_ANY_CONTENT), 0);
    assert_int_equal(marked_pages(3, PAGES_ANY_CONTENT), reused ? 3 : 0);
    assert_int_equal(marked_pages(8, PAGES_ANY_CONTENT), reused ? 7 : 0);

    uint8_t *zeroed = pages_take(5 * (size_t)HUGE_PAGE, PAGES_ZEROED);
    assert_int_equal(zeroed[0], 0);
    assert_int_equal(marked_pages(3, PAGES_ANY_CONTENT), reused ? 2 : 0); /* five made way */
    pages_give_back(zeroed, 5 * (size_t)HUGE_PAGE, PAGES_ZEROED);

    release_spare_memory();
    assert_int_equal(marked_pages(1, PAGES_ANY_CONTENT), 0);
}

static void a_tail_is_used_again_by_a_block_of_its_own_length(void **state) {
    (void)state;
    size_t size = pages_round_up(1400000), other_size = pages_round_up(1200000);
    release_spare_memory();
    marked_pages(8, PAGES_ZEROED); /* raises the peak, below which pieces are kept */
    uint8_t *first = pages_take(size, PAGES_ANY_CONTENT);
    first[size - 1] = first[0] = 9;
    pages_give_back(first, size, PAGES_ANY_CONTENT);
    uint8_t *other = pages_take(other_size, PAGES_ANY_CONTENT);
    uint8_t *zeroed = pages_take(size, PAGES_ZEROED), *again = pages_take(size, PAGES_ANY_CONTENT);
    assert_int_equal(other[0] + zeroed[0], 0);
    assert_int_equal(again[size - 1], system_can_move_pages() ? 9 : 0);
    pages_give_back(other, other_size, PAGES_ANY_CONTENT);
    pages_give_back(zeroed, size, PAGES_ZEROED);
    pages_give_back(again, size, PAGES_ANY_CONTENT);
}

static bool fill_grow_and_check(void *context, size_t item, failure *why) {
    (void)context;
    size_t size = 900000 + item * 104729 % 4000000;
    uint8_t mark = (uint8_t)(item + 1);
    uint8_t *block = allocate(size, 1, why);
    OWNED uint8_t *zeroed = allocate_zeroed(size, 1, why);
    memset(block, mark, size);
    OWNED uint8_t *grown = reallocate(block, 2 * size, 1, why);
    bool intact = grown[size - 1] == mark && zeroed[size - 1] == 0;
    for (size_t i = 0; i < size; i += 1021)
        intact &= grown[i] == mark && zeroed[i] == 0;
    memset(zeroed, mark, size);
    return intact || FAIL_INPUT(why, "block %zu", item);
}

static void blocks_of_many_threads_stay_apart(void **state) {
    (void)state;
    team workers;
    failure why;
    team_start(&workers, 4, NULL);
    assert_true(parallel_for(&workers, 40, fill_grow_and_check, NULL, &why));
}

int run_system_tests(void) {
    const struct CMUnitTest system[] = {
        test_with_scratch(the_lowest_cgroup_limit_above_us_counts),
        test_with_scratch(a_container_under_cgroup_version_1_sees_only_the_top),
        cmocka_unit_test(usable_memory_is_at_most_the_machine_s),
        test_with_scratch(red_hat_s_roots_are_found),
        test_with_scratch(names_are_exchanged_or_left_alone),
        test_with_scratch(extended_attributes_are_copied),
        cmocka_unit_test(a_secret_is_wiped_to_its_last_byte),
        cmocka_unit_test(freed_pages_are_used_again_below_the_peak),
        cmocka_unit_test(a_tail_is_used_again_by_a_block_of_its_own_length),
        cmocka_unit_test(blocks_of_many_threads_stay_apart)};
    return cmocka_run_group_tests(system, NULL, NULL);
}
