#include "fuzz.h"

#include "base/text.h"
#include "derive/derive.h"
#include "derive/peaks.h"
#include "input/describe.h"
#include "input/tabulate.h"
#include "missions/catalogue.h"
#include "table/places.h"

char *fuzz_text(const uint8_t *data, size_t size, buffer *text) {
    failure why;
    buffer_clear(text);
    return text_decode((bytes){data, size}, text, &why) ? text->data : NULL;
}

FILE *fuzz_sink(void) {
    static FILE *sink;
    return sink ? sink : (sink = fopen("/dev/null", "w"));
}

/* All but the magnetic coordinates, whose model takes too long to build. */
static void work_out(records *r, const method *m, team *workers) {
    const product *p = r->product;
    const column *index = p->quantities[0];
    satellite_day id = {day_of_time(r->time_us[0]), satellite_at(0)};
    place_columns at = place_columns_of(p->shape);
    messenger silent;
    messenger_start(&silent, (handlers){0}, false);
    derive_context with = {
        .method = m, .workers = workers, .field = &(day_field){.messages = &silent}};
    SCOPED(table) t = {p, id.satellite, p->shape, id.day, .tec = tec_of_product(m, p)};
    SCOPED(column_list) wanted = {0};
    SCOPED(derive_plan) steps = {0};
    dropped_records dropped;
    peak peaks[MOST_PEAKS];
    failure why;
    if (column_list_add_all(
            &wanted,
            COLUMNS(index, at.lat, at.lon,
                    p->shape == SHAPE_TRACK ? &COLUMN_NE_GRADIENT : &COLUMN_TEC_GRADIENT),
            &why) &&
        plan_derivations(p, m, &wanted, &steps, &why) && records_narrow(r, id, &dropped, &why) &&
        r->count && screen_records(r, &m->flags, &wanted, &why) && tabulate(r, workers, &t, &why) &&
        derive_columns(&steps, with, &t, &why)) {
        find_peaks(&t, table_values(&t, index), peaks);
        release(cells_of_rows(&t, GRID_GEOGRAPHIC, &why));
    }
}

void fuzz_description(bytes content) {
    failure why;
    (void)!print_description(&(source_bytes){.content = content}, fuzz_sink(), &why);
}

void fuzz_product(bytes content) {
    failure why;
    team alone;
    team_start(&alone, 1, NULL);
    SCOPED(reading) in = {0};
    read_request request = {.file_name = "", .all_columns = true, .workers = &alone};
    if (!read_content(content, &request, &in, &why) || !in.all.from || !in.all.count ||
        in.all.count > 20000 || !time_is_valid(in.all.time_us[0]))
        return;
    method m = method_of_the_paper();
    if (content.size % 2)
        method_follow_titipy(&m);
    work_out(&in.all, &m, &alone);
}
