#include "derive/choice.h"

#include "base/file.h"
#include "base/text.h"
#include "derive/derive.h"
#include "derive/list.h"
#include "table/places.h"

#define SEPARATORS ", "
#define ALL_GROUPS "all"
#define USUAL "usual"
#define BRIEF "brief"

static bool names(const char *list, const char *name) {
    path copy = path_format("%s", list ? list : "");
    char *cursor = copy.text;
    for (const char *word; (word = text_next_word(&cursor, SEPARATORS));)
        if (text_same_ignoring_case(word, name))
            return true;
    return false;
}

static bool is_group_of_columns(const char *name) {
    for (const derivation *const *row = DERIVATIONS; *row; row++)
        if ((*row)->group && text_same_ignoring_case((*row)->group, name))
            return true;
    return false;
}

bool is_group_name(const char *name) {
    return is_group_of_columns(name) || names(GROUP_EVENTS "," ALL_GROUPS, name);
}

void list_group_names(buffer *out) {
    for (const derivation *const *row = DERIVATIONS; *row; row++)
        if ((*row)->group && !names(buffer_text(out), (*row)->group))
            buffer_printf(out, "%s, ", (*row)->group);
    buffer_add_text(out, GROUP_EVENTS ", " ALL_GROUPS);
}

bool is_choice_of_columns(const char *name) {
    return find_column(name) || is_group_of_columns(name) || names(USUAL "," BRIEF, name) ||
           text_same_ignoring_case(name, COLUMN_TEC.name);
}

bool wants_group(const column_choice *choice, const char *group) {
    return names(choice->groups, group) || names(choice->groups, ALL_GROUPS);
}

bool wants_columns_of_groups(const column_choice *choice) {
    for (const derivation *const *row = DERIVATIONS; *row; row++)
        if ((*row)->group && (*row)->gives && wants_group(choice, (*row)->group))
            return true;
    return false;
}

bool wants_brief(const column_choice *choice) { return names(choice->written, BRIEF); }

static bool add_if_it_can(const table *t, const column *c, column_list *list, failure *why) {
    bool can = columns_include(t->product->columns, c) || product_can_give(t->product, c);
    return !can || column_list_add(list, table_resolve(t, c), why);
}

static bool add_groups(const char *groups, const table *t, column_list *list, failure *why) {
    for (const derivation *const *row = DERIVATIONS; *row; row++) {
        if (!(*row)->group || !(names(groups, (*row)->group) || names(groups, ALL_GROUPS)))
            continue;
        for (column_array c = (*row)->gives; c && *c; c++)
            if (!add_if_it_can(t, *c, list, why))
                return false;
    }
    return true;
}

static bool add_brief(const table *t, column_list *list, failure *why) {
    place_columns at = place_columns_of(t->shape);
    bool ok =
        column_list_add_all(
            list, COLUMNS(&COLUMN_MLT, &COLUMN_LAT, &COLUMN_LON, &COLUMN_RADIUS, &COLUMN_QD_LAT),
            why) &&
        column_list_add_all(list, COLUMNS(at.lat, at.lon, at.qd_lat, at.mlt), why) &&
        (column_is_view(at.height) || column_list_add(list, at.height, why)) &&
        add_if_it_can(t, &COLUMN_ELEVATION, list, why);
    for (column_array c = t->product->quantities; ok && *c; c++)
        ok = column_list_add(list, table_resolve(t, *c), why);
    return ok;
}

static bool add_named(const char *name, const table *t, column_list *list, failure *why) {
    if (text_same_ignoring_case(name, USUAL))
        return column_list_add_all(list, EPOCH_COLUMNS, why) &&
               column_list_add_all(list, t->product->columns, why);
    if (text_same_ignoring_case(name, BRIEF))
        return add_brief(t, list, why);
    const column *c =
        text_same_ignoring_case(name, COLUMN_TEC.name) ? &COLUMN_TEC : find_column(name);
    return c ? add_if_it_can(t, c, list, why) : add_groups(name, t, list, why);
}

bool add_written_columns(const column_choice *choice, const table *t, column_list *list,
                         failure *why) {
    path written = path_format("%s", choice->written ? choice->written : USUAL);
    char *cursor = written.text;
    for (const char *name; (name = text_next_word(&cursor, SEPARATORS));)
        if (!add_named(name, t, list, why))
            return false;
    /* Without these, a row would not say which link it is of. */
    for (column_array c = COLUMNS(&COLUMN_SYSTEM, &COLUMN_PRN); *c; c++)
        if (columns_include(t->product->columns, *c) && !column_list_add(list, *c, why))
            return false;
    return add_groups(choice->groups, t, list, why);
}

/* Among the products of one day, a column of the epoch is drawn for the track alone. */
static bool suits(const table *t, const column *c) {
    return product_can_give(t->product, c) &&
           (t->shape == SHAPE_TRACK || !columns_include(EPOCH_COLUMNS, c));
}

bool add_chosen_quantities(const column_choice *choice, const table *t, quantity_list *list,
                           failure *why) {
    if (!add_quantities(list, t->product, t->tec, why))
        return false;
    path plotted = path_format("%s", choice->plotted ? choice->plotted : "");
    char *cursor = plotted.text;
    for (const char *name; (name = text_next_word(&cursor, SEPARATORS));) {
        const column *c = find_column(name);
        if (c && c != t->tec && suits(t, c) &&
            !quantity_list_add(list, quantity_of(t->product, c, t->tec), why))
            return false;
    }
    return true;
}

static void describe_list(const char *key, const char *list, json_t *into) {
    if (!list)
        return;
    json_t *words = json_array();
    path copy = path_format("%s", list);
    char *cursor = copy.text;
    for (const char *word; (word = text_next_word(&cursor, SEPARATORS));)
        json_array_append_new(words, json_from_text(word));
    json_object_set_new(into, key, words);
}

void describe_column_choice(const column_choice *choice, json_t *into) {
    describe_list("with", choice->groups, into);
    describe_list("plot", choice->plotted, into);
    describe_list("columns", choice->written, into);
}
