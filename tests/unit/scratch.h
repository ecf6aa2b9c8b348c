/* A folder of its own for each test that needs files. */
#pragma once

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "unit.h"

static inline int make_scratch(void **state) {
    static path folder;
    const char *parent = getenv("TMPDIR");
    folder = path_join(parent && *parent ? parent : "/tmp", "ionturb-unit-XXXXXX");
    *state = mkdtemp(folder.text);
    return *state == NULL;
}

static inline int remove_scratch(void **state) { return !remove_tree(*state); }

/* The test's `*state` is the folder's name. */
#define test_with_scratch(test) cmocka_unit_test_setup_teardown(test, make_scratch, remove_scratch)

static inline path put_file(const char *folder, const char *name, const char *text) {
    path file = path_join(folder, name);
    failure why;
    assert_true(write_file(file.text, (bytes){(const uint8_t *)text, strlen(text)}, &why));
    return file;
}
