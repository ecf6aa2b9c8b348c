
#include "options/option_parsers.h"

static bool check_group(const option *o, char *item, void *target, failure *why) {
    (void)o;
    (void)target;
    SCOPED(buffer) known = {0};
    list_group_names(&known);
    return is_group_name(item) || EXPECTED(why, "any of %s", buffer_text(&known));
}

static bool check_written(const option *o, char *item, void *target, failure *why) {
    (void)o;
    (void)target;
    return is_choice_of_columns(item) ||
           EXPECTED(why, "names of columns or groups, usual or brief; there is no column %.40s",
                    item);
}

static bool check_plotted(const option *o, char *item, void *target, failure *why) {
    (void)o;
    (void)target;
    quantity q;
    return find_quantity(item, &COLUMN_TEC, &q) ||
           EXPECTED(why, "names of columns; there is no column %.40s", item);
}

static bool parse_groups(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, NULL, check_group, why) && parse_text(o, value, target, why);
}

static bool parse_written(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, NULL, check_written, why) && parse_text(o, value, target, why);
}

static bool parse_plotted(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, NULL, check_plotted, why) && parse_text(o, value, target, why);
}

/* clang-format off */
const option OUTPUT_OPTIONS[] = {
    {"out", "DIR", "where results go (.)",
     "Output", COMPUTING | FOR_MERGE, parse_text, AT(out)},
    {"format", "LIST", "any of text,csv,cdf,netcdf, or none (text)",
     "Output", FOR_RUN, parse_formats, AT(formats), .choices = FORMAT_NAMES, .adds_up = true},
    {"with", "GROUPS", "more columns and findings: structure,scaling,links,events, or all",
     "Output", FOR_RUN, parse_groups, AT(columns.groups), .adds_up = true},
    {"columns", "LIST", "the columns or groups to write; brief keeps what statistics need (usual)",
     "Output", FOR_RUN, parse_written, AT(columns.written), .adds_up = true},
    {"plot", "LIST", "further columns to bin and draw: gamma2",
     "Output", FOR_RUN | FOR_TIMELINE, parse_plotted, AT(columns.plotted), .adds_up = true},
    {"force", NULL, "do the work again, and replace earlier results",
     "Output", FOR_ANYTHING, parse_switch, AT(force)},
    {0},
};
/* clang-format on */
