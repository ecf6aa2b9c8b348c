#include "options/titipy_files.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "missions/labels.h"

enum { SETTING_LINES = 3 };

/* A spreadsheet adds quotes and separators, and may write 10 as 10,0. NULL for an empty line. */
static char *first_word(char *line) {
    line = text_trim(line + strspn(line, "\"' \t;,"));
    char *end = line + strcspn(line, "\"' \t;,\xC2");
    if (end > line && is_digit(end[-1]) && *end == ',' && is_digit(end[1])) {
        *end++ = '.';
        end += strspn(end, "0123456789");
    }
    *end = '\0';
    return *line ? line : NULL;
}

static bool read_setting(int which, const char *word, settings *s, failure *why) {
    double number = 0;
    if (which == 1) {
        const char *point = strchr(word, '.');
        /* 1.000 or 1,000 might be a thousand. */
        if (!text_to_double(word, &number) || !(number >= 1 && number <= 86400) ||
            (point && strlen(point) == 4))
            return FAIL_USAGE(why, "'%.40s' is not a window of 1 to 86400 seconds", word);
        s->method.window_s = number;
    } else {
        if (!text_to_double(word, &number) || (number != 1 && number != 2 && number != 3))
            return FAIL_USAGE(why, "'%.40s' is not a kind of TEC: 1, 2 or 3", word);
        s->method.tec = (tec_kind)((int)number - 1);
    }
    return true;
}

/* The banner's lines are not counted, so that added titles and empty lines do no harm. */
bool parse_titipy_parameters(char *text, settings *s, failure *why) {
    int found = 0;
    size_t number = 0;
    for (char *line; number++, (line = text_next_line(&text));) {
        const char *word = first_word(line);
        if (!word || *word == '*' || *word == '#')
            continue;
        if (found == SETTING_LINES)
            break;
        if (found) {
            if (!read_setting(found++, word, s, why))
                return FAIL_IN(why, "line %zu", number);
            continue;
        }
        int answer = text_choice(word, (const char *const[]){"y", "n", "yes", "no", NULL});
        if (answer >= 0) {
            s->figures.which = answer % 2 ? FIGURES_NONE : FIGURES_ALL;
            found++;
        }
    }
    static const char *const WANTED[SETTING_LINES] = {
        "Y or N, for figures", "the window in seconds", "1, 2 or 3, for the TEC"};
    return found == SETTING_LINES ||
           FAIL_USAGE(why, "it lacks the line that starts with %s", WANTED[found]);
}

bool read_titipy_parameters(const char *name, settings *s, failure *why) {
    SCOPED(buffer) text = {0};
    return read_text_file(name, &text, why) &&
           (parse_titipy_parameters(text.data, s, why) || FAIL_IN(why, "%s", name));
}

bool write_titipy_run_info(const settings *s, satellite_day id, const char *day_folder,
                           failure *why) {
    char stars[100] = {0};
    memset(stars, '*', sizeof stars - 1);
    date d = date_of_day(id.day);
    SCOPED(buffer) text = {0};
    buffer_printf(&text, "%s\n%.38sTITIPy run info%.46s\n%s\n", stars, stars, stars, stars);
    buffer_printf(&text, "%d\t\tYear\n%2d\t\tMonth\n%2d\t\tDay\n%s\t\t%s satellite\n", d.year,
                  d.month, d.day, id.satellite->id, id.satellite->mission->name);
    buffer_printf(
        &text,
        "%c\t\tPlotting of results (it requires additional time):  Y=yes, N=no\n"
        "%g\t\tWidth of the window used for RODI, ROTEI, and ROTI calculation (in seconds, "
        "integer)\n"
        "%d\t\tTEC used for ROTI calculation: 1=absolute slant TEC   2=absolute vertical TEC   "
        "3=relative slant TEC\n",
        s->figures.which == FIGURES_NONE ? 'N' : 'Y', s->method.window_s, (int)s->method.tec + 1);
    return write_buffer(
        path_format("%s/TITIPy_run_info_%s.txt", day_folder, day_name(id).text).text, &text, why);
}
