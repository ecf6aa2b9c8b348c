#include "options/settings.h"

#include "base/parallel.h"
#include "base/text.h"

const char *const FORMAT_NAMES[] = {"text", "csv", "cdf", "netcdf", NULL};

settings default_settings(void) {
    return (settings){.method = method_of_the_paper(),
                      .formats = FORMAT_TEXT,
                      .figures = default_figure_style(),
                      .fetch = default_fetch_settings(),
                      .select = default_selection(),
                      .shard.count = 1,
                      .threads = available_cores()};
}

void describe_outputs(const settings *s, json_t *into) {
    json_t *formats = json_array();
    for (unsigned i = 0; FORMAT_NAMES[i]; i++)
        if (s->formats & 1U << i)
            json_array_append_new(formats, json_string(FORMAT_NAMES[i]));
    json_object_set_new(into, "format", formats);
    describe_figure_style(&s->figures, into);
    describe_column_choice(&s->columns, into);
    SCOPED(buffer) groups = {0};
    list_group_names(&groups);
    char *cursor = groups.data;
    for (const char *group; cursor && (group = text_next_word(&cursor, ", "));)
        if (wants_group(&s->columns, group))
            describe_measures(&s->method.measures, group, into);
}
