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

VECTORISED static void fill_reals(double fill, size_t count, double *values) {
    for (size_t i = 0; i < count; i++)
        values[i] = isnan(values[i]) ? fill : values[i];
}

/* In place, by way of a block, so that the loop need not mind the overlap. */
VECTORISED static void make_whole(int32_t fill, size_t count, double *values) {
    enum { BLOCK = 256 };
    for (size_t first = 0; first < count; first += BLOCK) {
        int32_t whole[BLOCK];
        size_t length = MIN(count - first, BLOCK);
        for (size_t i = 0; i < length; i++)
            whole[i] = (int32_t)(fabs(values[first + i]) < INT32_MAX ? values[first + i] : fill);
        memcpy((char *)values + first * sizeof *whole, whole, length * sizeof *whole);
    }
}

void fill_for_export(const column *c, double real_fill, int32_t whole_fill, size_t count,
                     double *values) {
    if (c->decimals)
        fill_reals(real_fill, count, values);
    else
        make_whole(whole_fill, count, values);
}
