#include "input/recognise.h"

#include <string.h>

#include "missions/list.h"

static bool is_foreign(const mission *m, variable_test *has, const void *file, const char *title) {
    for (const char *const *name = m->foreign_variables; name && *name; name++)
        if (has(file, *name))
            return true;
    for (const char *const *part = m->foreign_labels; part && *part; part++)
        if (strstr(title, *part))
            return true;
    return false;
}

/* Many missions have an Ne, so without the time's name it takes three variables. */
static int likeness(const baseline *b, variable_test *has, const void *file) {
    int count = 0;
    for (const variable *v = b->variables; v->name; v++)
        count += v->telling && has(file, v->name);
    return has(file, b->time_name) || count > 2 ? count : 0;
}

bool recognise_product(variable_test *has, const void *file, const char *title, records *r) {
    int best = 0;
    for (const mission *const *m = MISSIONS; *m; m++) {
        if (is_foreign(*m, has, file, title))
            continue;
        for (const product *const *p = (*m)->products; *p; p++)
            for (const baseline *b = (*p)->baselines; !(*p)->reader && b->variables; b++) {
                int count = likeness(b, has, file);
                if (count <= best)
                    continue;
                best = count;
                r->product = *p;
                r->from = b;
            }
    }
    return best > 0;
}

/* NULL if there is none. */
static const char *lacking_variable(const baseline *b, bool is_export, variable_test *has,
                                    const void *file) {
    const char *first_measured = NULL;
    bool has_measured = false;
    if (!has(file, b->time_name))
        return b->time_name;
    for (const variable *v = b->variables; v->name; v++) {
        bool needed = v->need == NEED_ALWAYS || (v->need == NEED_IN_ORIGINALS && !is_export);
        if (needed && !has(file, v->name))
            return v->name;
        if (v->into->role == ROLE_MEASURED) {
            first_measured = first_measured ? first_measured : v->name;
            has_measured |= has(file, v->name);
        }
    }
    return has_measured ? NULL : first_measured;
}

bool check_variables(const records *r, bool is_export, variable_test *has, const void *file,
                     failure *why) {
    const char *lacking = lacking_variable(r->from, is_export, has, file);
    return !lacking ||
           FAIL_INPUT(why, "this %s file lacks the variable %s; %s", r->product->name, lacking,
                      is_export ? "export it again with that one" : "get it again");
}
