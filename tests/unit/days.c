/* The public functions for days in memory. Python's tests go further, but without sanitizers. */
#include <ionturb.h>

#include "scratch.h"

#define MIDNIGHT_US INT64_C(1426550400000000) /* 2015-03-17 */
enum { ROWS = 30 };

/* Three days of a density that rises by 100 a second. */
static path put_ramps(const char *folder) {
    SCOPED(buffer) text = {0};
    buffer_add_text(&text, "t,lat,lon,r,n\n");
    for (int day = 17; day <= 19; day++)
        for (int s = 0; s < ROWS; s++)
            buffer_printf(&text, "2015-03-%dT00:00:%02d.00025Z,%d,10,6800,%d\n", day, s, 40 + s,
                          100000 + 100 * s);
    return put_file(folder, "ramps.csv", buffer_text(&text));
}

typedef struct {
    int days, stop_after;
    double rate;
    int64_t earliest_us;
} seen;

static int look_at_day(void *user, const ionturb_day *day) {
    seen *so_far = user;
    const ionturb_table *table = ionturb_day_table_at(day, 0);
    double rates[ROWS];
    int64_t unix_us[ROWS];
    if (ionturb_table_rows(table) != ROWS || ionturb_day_table_at(day, 1) ||
        ionturb_table_read(table, "ROD", rates) != IONTURB_OK)
        return 1;
    ionturb_table_times_us(table, unix_us);
    so_far->rate = rates[ROWS / 2];
    so_far->earliest_us = MIN(so_far->earliest_us, unix_us[0]);
    return ++so_far->days == so_far->stop_after;
}

static void each_day_is_shown_until_the_handler_stops(void **state) {
    path file = put_ramps(*state);
    const char *inputs[] = {file.text};
    ionturb_options *options = ionturb_options_new();
    assert_false(ionturb_options_set(options, "vars", "time=t,lat=lat,lon=lon,radius=r,Ne=n"));
    assert_false(ionturb_options_set(options, "satellite", "Ramp"));
    seen all = {.earliest_us = INT64_MAX}, first = {.stop_after = 1};
    assert_int_equal(ionturb_each_day(options, inputs, 1, look_at_day, &all), IONTURB_OK);
    assert_int_equal(all.days, 3);
    assert_near(all.rate, 100, 1e-9);
    assert_int_equal(all.earliest_us, MIDNIGHT_US + 250);

    assert_false(ionturb_options_set(options, "threads", "1"));
    assert_int_equal(ionturb_each_day(options, inputs, 1, look_at_day, &first),
                     IONTURB_ERROR_CANCELLED);
    assert_int_equal(first.days, 1);
    ionturb_options_free(options);
}

typedef struct {
    int64_t unix_us[3];
    int32_t links[3];
    const char *product, *column;
} three_rows;

static const three_rows SOUND = {
    {MIDNIGHT_US, MIDNIGHT_US, MIDNIGHT_US + 1000000},
    {IONTURB_LINK('G', 17), IONTURB_LINK('R', 3), IONTURB_LINK('G', 17)},
    "TEC",
    "ROTI"};

static ionturb_status add_rows(ionturb_day *day, three_rows rows) {
    return ionturb_day_add_table(day, rows.product, rows.unix_us, rows.links, 3,
                                 (const double *[]){(const double[]){1, 2, 3}}, &rows.column, 1);
}

static void assert_refused(ionturb_day *day, three_rows rows, const char *cause) {
    assert_int_equal(add_rows(day, rows), IONTURB_ERROR_USAGE);
    assert_non_null(strstr(ionturb_last_error(), cause));
}

static void a_table_that_is_handed_over_is_checked_and_reads_back(void **state) {
    ionturb_day *day = NULL;
    assert_int_equal(ionturb_day_new("{}", &day), IONTURB_ERROR_USAGE);
    assert_false(ionturb_day_new("{\"day\": \"2015-03-17\", \"satellite\": \"A\"}", &day));
    three_rows early = SOUND, backwards = SOUND, unlinked = SOUND, track = SOUND, unknown = SOUND;
    early.unix_us[0]--;
    backwards.unix_us[0]++;
    unlinked.links[1] = IONTURB_LINK('G', 999);
    track.product = "LP";
    unknown.column = "ROTTI";
    assert_refused(day, early, "row 0 is not of that day");
    assert_refused(day, backwards, "row 1 does not");
    assert_refused(day, unlinked, "row 1 has no usable link");
    assert_refused(day, track, "LP has no links");
    assert_refused(day, unknown, "no column ROTTI");

    assert_int_equal(add_rows(day, SOUND), IONTURB_OK);
    assert_refused(day, SOUND, "already has TEC");
    int32_t links[3];
    double values[3];
    ionturb_table_links(ionturb_day_table(day, IONTURB_TEC), links);
    assert_memory_equal(links, SOUND.links, sizeof links);
    assert_false(ionturb_table_read(ionturb_day_table_at(day, 0), "ROTI", values));
    assert_memory_equal(values, ((const double[]){1, 2, 3}), sizeof values);
    path figure = path_join(*state, "a.png");
    assert_int_equal(ionturb_day_plot(NULL, day, "ROTI", NULL, NULL, figure.text),
                     IONTURB_ERROR_USAGE); /* it has no places */
    ionturb_day_close(day);
}

int run_days_tests(void) {
    const struct CMUnitTest days[] = {
        test_with_scratch(each_day_is_shown_until_the_handler_stops),
        test_with_scratch(a_table_that_is_handed_over_is_checked_and_reads_back)};
    return cmocka_run_group_tests(days, NULL, NULL);
}
