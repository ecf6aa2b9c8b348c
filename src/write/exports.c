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

void fill_for_export(const column *c, double real_fill, int32_t whole_fill, size_t count,
                     double *values) {
    for (size_t i = 0; c->decimals && i < count; i++)
        values[i] = isnan(values[i]) ? real_fill : values[i];
    for (size_t i = 0; !c->decimals && i < count; i++) {
        int32_t whole = fabs(values[i]) < INT32_MAX ? (int32_t)values[i] : whole_fill;
        memcpy((char *)values + i * sizeof whole, &whole, sizeof whole);
    }
}
