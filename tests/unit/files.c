#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/json.h"
#include "scratch.h"

enum { SIZE = 9 * LOADED_PART + 5 };

static uint8_t byte_at(size_t offset) { return (uint8_t)(1 + offset % 251); }

static path put_pattern(const char *folder) {
    static uint8_t pattern[SIZE];
    for (size_t i = 0; i < SIZE; i++)
        pattern[i] = byte_at(i);
    path name = path_join(folder, "pattern");
    failure why;
    assert_true(write_file(name.text, (bytes){pattern, SIZE}, &why));
    return name;
}

static void assert_pattern(const uint8_t *content, size_t from, size_t to) {
    size_t wrong = 0;
    for (size_t i = from; i < to; i++)
        wrong += content[i] != byte_at(i);
    assert_int_equal(wrong, 0);
}

static void a_file_cut_short_after_reading_stays_whole_in_memory(void **state) {
    path name = put_pattern(*state);
    failure why;
    SCOPED(loaded_file) file = {0};
    assert_true(load_file(name.text, &file, &why));
    assert_int_equal(truncate(name.text, 10), 0);
    assert_int_equal(file.content.size, SIZE);
    assert_pattern(file.content.data, 0, SIZE);
}

static void a_lazy_file_gives_what_is_fetched(void **state) {
    failure why;
    SCOPED(loaded_file) file = {0};
    assert_true(load_file_lazily(put_pattern(*state).text, &file, &why));
    assert_pattern(file.content.data, 0, LOADED_PART);
    assert_true(loaded_file_fetch(&file, 3 * LOADED_PART - 1, 2, &why));
    assert_pattern(file.content.data, 3 * LOADED_PART - 1, 3 * LOADED_PART + 1);
    assert_true(loaded_file_fetch(&file, UINT64_MAX, 1, &why));
    assert_true(loaded_file_fetch(&file, 7, UINT64_MAX, &why));
    assert_pattern(file.content.data, 0, SIZE);
}

static void a_file_cut_short_or_changed_midway_is_a_failure(void **state) {
    path name = put_pattern(*state);
    failure why;
    SCOPED(loaded_file) cut = {0};
    assert_true(load_file_lazily(name.text, &cut, &why));
    assert_int_equal(truncate(name.text, 10), 0);
    assert_false(loaded_file_fetch(&cut, LOADED_PART, 1, &why));
    assert_non_null(strstr(why.message, "pattern: it was cut short while"));
    assert_pattern(cut.content.data, 0, LOADED_PART);

    SCOPED(loaded_file) changed = {0};
    assert_true(load_file_lazily(put_pattern(*state).text, &changed, &why));
    assert_int_equal(utimensat(AT_FDCWD, name.text, (struct timespec[]){{1, 0}, {1, 0}}, 0), 0);
    assert_false(loaded_file_fetch(&changed, LOADED_PART, 1, &why));
    assert_non_null(strstr(why.message, "pattern: it was changed while"));
}

static bool collect_piece(void *all, bytes piece, failure *why) {
    buffer_add(all, piece.data, piece.size);
    return buffer_ok(all, why);
}

static void a_file_s_start_and_its_pieces(void **state) {
    path name = put_pattern(*state);
    failure why;
    SCOPED(buffer) all = {0};
    assert_true(read_file_in_pieces(name.text, collect_piece, &all, &why));
    assert_int_equal(all.size, SIZE);
    assert_pattern(buffer_bytes(&all).data, 0, SIZE);
    buffer_clear(&all);
    assert_true(read_file_start(name.text, 3, &all, &why));
    assert_true(read_file_start(put_file(*state, "short", "x").text, 3, &all, &why));
    assert_string_equal(all.data, "\1\2\3x");
    assert_false(read_file_start(*state, 3, &all, &why));
}

typedef struct {
    size_t root_length;
    buffer names;
} visits;

static bool note_name(void *context, const char *file, failure *why) {
    visits *seen = context;
    buffer_printf(&seen->names, "%s ", file + seen->root_length);
    return buffer_ok(&seen->names, why);
}

static void assert_walk(const char *root, walk_mode mode, const char *wanted) {
    visits seen = {.root_length = strlen(root)};
    failure why;
    assert_true(walk_files(root, mode, note_name, &seen, &why));
    assert_string_equal(buffer_text(&seen.names), wanted);
    buffer_free(&seen.names);
}

static void a_walk_goes_by_name_and_never_in_circles(void **state) {
    const char *root = *state;
    put_file(root, "b/z", "");
    put_file(root, "b/.hidden", "");
    put_file(root, "a", "");
    put_file(root, "B", "");
    assert_int_equal(symlink("..", path_join(root, "b/up").text), 0);
    assert_int_equal(symlink("b", path_join(root, "c").text), 0);
    assert_int_equal(symlink("nowhere", path_join(root, "d").text), 0);
    assert_int_equal(mkfifo(path_join(root, "pipe").text, 0600), 0);
    assert_walk(root, WALK_EVERYTHING, "/B /a /b/.hidden /b/up /b/z /c /d ");
    assert_walk(root, WALK_VISIBLE_LINKED, "/B /a /b/z /c/z /d ");
    assert_walk(path_join(root, "c/").text, WALK_EVERYTHING, ".hidden up z ");
    assert_walk(path_join(root, "c").text, WALK_EVERYTHING, "/.hidden /up /z ");
    assert_walk(path_join(root, "absent").text, WALK_EVERYTHING, "");
}

static void json_numbers_read_back_exactly(void **state) {
    (void)state;
    SCOPED(buffer) text = {0};
    failure why;
    JSON *few = json_pack("[fffff]", 0.1, 0.1 + 0.2, 400.0, 1e-7, 1.0 / 3);
    json_print(few, false, &text);
    assert_string_equal(text.data, "[0.1, 0.30000000000000004, 400.0, 1e-7, 0.3333333333333333]");
    JSON *many = json_array();
    for (int i = 0; i < 2000; i++)
        json_array_append_new(many, json_real(random_between(-1, 1) * pow(10, i % 600 - 300)));
    buffer_clear(&text);
    json_print(many, true, &text);
    JSON *read_back = json_parse(buffer_bytes(&text), &why);
    assert_true(json_equal(many, read_back));
}

static void json_is_laid_out_as_jansson_does(void **state) {
    (void)state;
    JSON *value =
        json_loads("{\"z\\\"\\n\": [1, 2.5, {\"a\": null}, [], {}], \"\\u00e9\": \"\\\\\","
                   "\"b\": {\"c\": [[true]]}}",
                   0, NULL);
    for (size_t indent = 0; indent <= 2; indent += 2) {
        SCOPED(buffer) text = {0};
        json_print(value, indent > 0, &text);
        char *wanted = json_dumps(value, JSON_INDENT(indent));
        assert_string_equal(text.data, wanted);
        free(wanted);
    }
}

int run_files_tests(void) {
    const struct CMUnitTest files[] = {
        test_with_scratch(a_file_cut_short_after_reading_stays_whole_in_memory),
        test_with_scratch(a_lazy_file_gives_what_is_fetched),
        test_with_scratch(a_file_cut_short_or_changed_midway_is_a_failure),
        test_with_scratch(a_file_s_start_and_its_pieces),
        test_with_scratch(a_walk_goes_by_name_and_never_in_circles),
        cmocka_unit_test(json_numbers_read_back_exactly),
        cmocka_unit_test(json_is_laid_out_as_jansson_does)};
    return cmocka_run_group_tests(files, NULL, NULL);
}
