#include "write/exports.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "missions/mission.h"

table_title title_of_table(const table *t) {
    SCOPED(buffer) indices = {0};
    for (column_array c = t->product->quantities; *c; c++)
        if ((*c)->role == ROLE_INDEX)
            buffer_printf(&indices, "%s%s", indices.size ? " and " : "", (*c)->name);
    table_title title;
    text_format(title.text, sizeof title.text, "%s%s from %s, %s",
                t->simulated ? "SIMULATED: " : "", buffer_text(&indices), t->satellite->title,
                format_day(t->day, "-").text);
    return title;
}

void read_for_export(const table *t, const column *c, double real_fill, int32_t whole_fill,
                     double *values) {
    table_read(t, c, ROWS_BY_TIME, 0, t->rows, values);
    for (size_t i = 0; i < t->rows; i++)
        if (c->decimals) {
            values[i] = isnan(values[i]) ? real_fill : values[i];
        } else {
            int32_t whole = isnan(values[i]) ? whole_fill : (int32_t)values[i];
            memcpy((char *)values + i * sizeof whole, &whole, sizeof whole);
        }
}
