#include "questions.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { LAUNCH_YEAR = 2013, LAUNCH_MONTH = 11, LAUNCH_DAY = 22, LINE_SIZE = 64 };

/* One line, without the white space around it. */
static bool read_answer(char line[LINE_SIZE]) {
    size_t length = 0;
    int c = getchar();
    bool any = c != EOF;
    for (; c != EOF && c != '\n'; c = getchar())
        if (length < LINE_SIZE - 1 && (length || !isspace(c)))
            line[length++] = (char)c;
    while (length && isspace((unsigned char)line[length - 1]))
        length--;
    line[length] = '\0';
    return any;
}

static bool ask_number(const char *what, int low, int high, int *number) {
    for (char line[LINE_SIZE];
         fprintf(stderr, "%s (%d to %d): ", what, low, high), read_answer(line);) {
        char *end = NULL;
        long value = strtol(line, &end, 10);
        if (end != line && !*end && value >= low && value <= high) {
            *number = (int)value;
            return true;
        }
        fprintf(stderr, "That is not a number from %d to %d. Please answer again.\n", low, high);
    }
    return false;
}

static bool ask_satellite(char *satellite) {
    for (char line[LINE_SIZE]; fputs("Swarm satellite (A, B or C): ", stderr), read_answer(line);) {
        *satellite = (char)toupper((unsigned char)*line);
        if (strlen(line) == 1 && strchr("ABC", *satellite))
            return true;
        fputs("That is not A, B or C. Please answer again.\n", stderr);
    }
    return false;
}

static int last_day_of(int year, int month) {
    struct tm day_before_next_month = {.tm_year = year - 1900, .tm_mon = month, .tm_mday = 0};
    timegm(&day_before_next_month);
    return day_before_next_month.tm_mday;
}

bool ask_for_day(char answer[ANSWER_SIZE]) {
    struct tm today;
    gmtime_r(&(time_t){time(NULL)}, &today);
    int year = 0, month = 0, day = 0;
    char satellite = 0;
    if (!ask_number("Year", LAUNCH_YEAR, today.tm_year + 1900, &year))
        return false;
    bool first_year = year == LAUNCH_YEAR, this_year = year == today.tm_year + 1900;
    if (!ask_number("Month", first_year ? LAUNCH_MONTH : 1, this_year ? today.tm_mon + 1 : 12,
                    &month) ||
        !ask_number("Day", first_year && month == LAUNCH_MONTH ? LAUNCH_DAY : 1,
                    this_year && month == today.tm_mon + 1 ? today.tm_mday
                                                           : last_day_of(year, month),
                    &day) ||
        !ask_satellite(&satellite))
        return false;
    snprintf(answer, ANSWER_SIZE, "%04d-%02d-%02d%c", year, month, day, satellite);
    return true;
}
