/* One product's table, for the caller to read. */
#include "api/entry.h"
#include "base/text.h"
#include "derive/derive.h"
#include "missions/product.h"

const char *ionturb_table_product(const ionturb_table *table) {
    return table ? table->product->name : NULL;
}

int ionturb_table_has_links(const ionturb_table *table) {
    return table && table->shape == SHAPE_LINKS;
}

size_t ionturb_table_rows(const ionturb_table *table) { return table ? table->rows : 0; }

const char *ionturb_table_column_name(const ionturb_table *table, size_t index) {
    return table && index < table->columns.count ? table->columns.items[index]->name : NULL;
}

static bool read_column(const table *t, const char *name, double *values, failure *why) {
    for (size_t i = 0; t && i < t->columns.count; i++)
        if (text_same(t->columns.items[i]->name, name)) {
            table_read(t, t->columns.items[i], ROWS_BY_TIME, 0, t->rows, values);
            return true;
        }
    return FAIL_USAGE(why, "this table has no column %s", name);
}

ionturb_status ionturb_table_read(const ionturb_table *table, const char *column, double *values) {
    entry e = enter();
    return leave(&e, read_column(table, column, values, &e.why));
}

void ionturb_table_times(const ionturb_table *table, int64_t *unix_ms) {
    for (size_t i = 0; i < ionturb_table_rows(table); i++)
        unix_ms[i] = round_time(time_of_row(table, row_at_time(table, i)), US_PER_MILLISECOND) /
                     US_PER_MILLISECOND;
}

void ionturb_table_times_us(const ionturb_table *table, int64_t *unix_us) {
    for (size_t i = 0; i < ionturb_table_rows(table); i++)
        unix_us[i] = time_of_row(table, row_at_time(table, i));
}

static int32_t code_of_link(link_id link) {
    for (int letter = 'A'; letter <= 'Z'; letter++) {
        link_system system = SYSTEM_GPS;
        if (system_of_letter((char)letter, &system) && system == link.system)
            return IONTURB_LINK(letter, link.number);
    }
    return 0;
}

void ionturb_table_links(const ionturb_table *table, int32_t *links) {
    int32_t codes[MOST_LINKS] = {0}; /* by series */
    for (size_t i = 0; ionturb_table_has_links(table) && i < table->series.count; i++)
        codes[i] = code_of_link(table->series.items[i].link);
    for (size_t i = 0; i < ionturb_table_rows(table); i++)
        links[i] = codes[series_of_row(table, row_at_time(table, i)) - table->series.items];
}

static const column *column_named(const char *name) {
    const column *c = find_column(name);
    return c && text_same(c->name, name) ? c : NULL;
}

const char *ionturb_column_unit(const char *column) {
    return !column_named(column)              ? NULL
           : column_named(column)->unit->text ? column_named(column)->unit->text
                                              : "";
}

const char *ionturb_column_meaning(const char *column) {
    return column_named(column) ? column_named(column)->meaning : NULL;
}
