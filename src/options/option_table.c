#include "options/option_table.h"

#include "base/text.h"

static const option *const TOPICS[] = {METHOD_OPTIONS,  INPUT_OPTIONS,    OUTPUT_OPTIONS,
                                       FIGURE_OPTIONS,  DOWNLOAD_OPTIONS, CLIMATOLOGY_OPTIONS,
                                       MEASURE_OPTIONS, GENERAL_OPTIONS};

const option *option_at(size_t index) {
    size_t passed = 0;
    for (size_t topic = 0; topic < COUNT_OF(TOPICS); topic++)
        for (const option *o = TOPICS[topic]; o->name; o++)
            if (passed++ == index)
                return o;
    return NULL;
}

const option *find_option(const char *name) {
    for (size_t i = 0; option_at(i); i++)
        if (text_same(option_at(i)->name, name))
            return option_at(i);
    return NULL;
}

bool apply_option(const option *o, const char *value, settings *s, failure *why) {
    return o->parse(o, value, (char *)s + o->offset, why) ||
           FAIL_IN(why, "--%s %.200s", o->name, value);
}
