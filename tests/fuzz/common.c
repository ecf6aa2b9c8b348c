#include "fuzz.h"

#include "base/text.h"
#include "derive/compute.h"
#include "derive/peaks.h"
#include "input/source.h"
#include "table/quantities.h"

char *fuzz_text(const uint8_t *data, size_t size, buffer *text) {
    failure why;
    buffer_clear(text);
    return text_decode((bytes){data, size}, text, &why) ? text->data : NULL;
}

FILE *fuzz_sink(void) {
    static FILE *sink;
    return sink ? sink : (sink = fopen("/dev/null", "w"));
}

static bool is_complete(const records *r) {
    return r->from->kind == PRODUCT_LP ||
           (r->values[FIELD_LEO_POSITION] && r->values[FIELD_ABS_STEC]);
}

void fuzz_product(bytes content) {
    failure why;
    team alone;
    team_start(&alone, 1, NULL);
    SCOPED(reading) in = {0};
    read_request request = {.file_name = "", .fields = ~(field_set)0, .workers = &alone};
    if (!read_content(content, &request, &in, &why) || !in.all.from || !in.all.count ||
        in.all.count > 20000 || !time_is_valid(in.all.time_us[0]) || !is_complete(&in.all))
        return;
    method m = method_of_the_paper();
    if (content.size % 2)
        method_follow_titipy(&m);
    SCOPED(table) t = {
        .kind = in.all.from->kind, .satellite = 'A', .day = day_of_time(in.all.time_us[0])};
    size_t conflicts = 0;
    peak peaks[MOST_PEAKS];
    if (records_narrow(&in.all, 'A', t.day, &conflicts, &why) && in.all.count &&
        records_apply_flags(&in.all, &m, &why) && tabulate(&in.all, &m, &alone, &t, &why) &&
        add_indices(&t, &m, &alone, &why)) {
        find_peaks(&t, values_of(&t, t.kind == PRODUCT_LP ? QUANTITY_RODI : QUANTITY_ROTI), peaks);
        release(cells_of_rows(&t, GRID_GEOGRAPHIC, &why));
    }
}
