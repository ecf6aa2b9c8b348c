#include "table/column.h"

#include "base/text.h"

bool columns_include(column_array columns, const column *c) {
    for (; columns && *columns; columns++)
        if (*columns == c)
            return true;
    return false;
}

const column *column_named_among(column_array columns, const char *name) {
    for (; columns && *columns; columns++)
        if (text_same_ignoring_case((*columns)->name, name))
            return *columns;
    return NULL;
}

void column_list_free(column_list *list) {
    release(list->items);
    *list = (column_list){0};
}

bool column_list_has(const column_list *list, const column *c) {
    for (size_t i = 0; list && i < list->count; i++)
        if (list->items[i] == c)
            return true;
    return false;
}

bool column_list_add(column_list *list, const column *c, failure *why) {
    return column_list_has(list, c) || LIST_ADD(list, c, why);
}

bool column_list_add_all(column_list *list, column_array columns, failure *why) {
    for (; columns && *columns; columns++)
        if (!column_list_add(list, *columns, why))
            return false;
    return true;
}

bool column_list_join(column_list *list, const column_list *more, failure *why) {
    for (size_t i = 0; i < more->count; i++)
        if (!column_list_add(list, more->items[i], why))
            return false;
    return true;
}
