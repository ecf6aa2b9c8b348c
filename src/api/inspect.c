/* `info`, `dump` and `missions`. */
#include "api/entry.h"
#include "input/describe.h"
#include "input/survey.h"
#include "missions/overview.h"

ionturb_status ionturb_info(const char *path, FILE *out) {
    entry e = enter();
    SCOPED(source_bytes) data = {0};
    size_t others = 0;
    if (!find_first_data(path, &data, &others, &e.why))
        return leave(&e, false);
    if (others)
        fprintf(out, "The first of %zu files in it:\n", others + 1);
    return leave(&e, print_description(&data, out, &e.why) || FAIL_IN(&e.why, "%s", path));
}

ionturb_status ionturb_dump(const char *path, const char *variable, FILE *out) {
    entry e = enter();
    SCOPED(source_bytes) data = {0};
    size_t others = 0;
    return leave(&e,
                 find_first_data(path, &data, &others, &e.why) &&
                     (print_variable(&data, variable, out, &e.why) || FAIL_IN(&e.why, "%s", path)));
}

ionturb_status ionturb_missions(FILE *out) {
    entry e = enter();
    print_missions(out);
    return leave(&e, true);
}
