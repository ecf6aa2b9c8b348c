/* print_drivers FIRST_DAY LAST_DAY NAMES [OPTION VALUE]...
 * Prints those drivers as CSV, in the first and the last microsecond of each hour. */
#include <stdio.h>

#include "base/date_parse.h"
#include "base/text.h"
#include "fetch/drivers.h"
#include "options/options.h"

static void show_message(void *user, ionturb_message_kind kind, const char *line) {
    (void)user;
    (void)kind;
    fprintf(stderr, "%s\n", line);
}

static void print_row(const drivers *known, int64_t unix_us) {
    printf("%s,%08x", format_time(unix_us).text, drivers_checksum(known, day_of_time(unix_us)));
    for (size_t i = 0; i < known->count; i++)
        printf(",%.10g", driver_at(known, known->series[i].of, unix_us));
    printf("\n");
}

static void print_table(const drivers *known) {
    printf("time,checksum");
    for (size_t i = 0; i < known->count; i++) {
        const driver *which = known->series[i].of;
        printf(",%s", which->name);
        if (driver_credit(known, which))
            fprintf(stderr, "%s from %s\n", which->name, driver_credit(known, which));
    }
    printf("\n");
    for (int64_t us = known->first_day * US_PER_DAY; day_of_time(us) <= known->last_day;
         us += US_PER_HOUR) {
        print_row(known, us);
        print_row(known, us + US_PER_HOUR - 1);
    }
}

static bool run(char **words, ionturb_options *options, failure *why) {
    driver_request asked = {0};
    int unused = 0;
    if (!parse_period(words[0], &asked.first_day, &unused) ||
        !parse_period(words[1], &unused, &asked.last_day))
        return FAIL_USAGE(why, "not a date");
    for (const char *name; (name = text_next_word(&words[2], ","));)
        want_driver(&asked, find_driver(name));
    for (char **option = words + 3; option[0] && option[1]; option += 2)
        if (!options_set(options, option[0] + 2, option[1], why))
            return false;
    settings s;
    messenger messages;
    messenger_start(&messages, (handlers){.on_message = show_message}, false);
    SCOPED(drivers) known = {0};
    if (!resolve_options(options, FOR_FETCH, &s, why) ||
        !drivers_load(&known, &asked, &s.fetch, &messages, NULL, why))
        return false;
    print_table(&known);
    return true;
}

int main(int argc, char **argv) {
    failure why = {.message = "too few arguments"};
    ionturb_options *options = ionturb_options_new();
    bool ok = argc >= 4 && options && run(argv + 1, options, &why);
    ionturb_options_free(options);
    if (!ok)
        fprintf(stderr, "ionturb: error: %s\n", why.message);
    return !ok;
}
