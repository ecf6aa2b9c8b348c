#include "write/exports.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

table_title title_of_table(const table *t) {
    table_title title;
    text_format(title.text, sizeof title.text, "%s%s from Swarm %c, %s",
                t->simulated ? "SIMULATED: " : "",
                t->kind == PRODUCT_LP ? "RODI and ROTEI" : "ROTI", t->satellite,
                format_day(t->day, "-").text);
    return title;
}

void read_for_export(const table *t, column_id id, double real_fill, int32_t whole_fill,
                     double *values) {
    table_read(t, id, ROWS_BY_TIME, 0, t->rows, values);
    for (size_t i = 0; i < t->rows; i++)
        if (COLUMNS[id].decimals) {
            values[i] = isnan(values[i]) ? real_fill : values[i];
        } else {
            int32_t whole = isnan(values[i]) ? whole_fill : (int32_t)values[i];
            memcpy((char *)values + i * sizeof whole, &whole, sizeof whole);
        }
}
