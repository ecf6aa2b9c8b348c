#include "options/options.h"

#include "base/file.h"
#include "base/text.h"
#include "options/titipy_files.h"

bool options_set(ionturb_options *options, const char *name, const char *value, failure *why) {
    int index = find_option(name);
    if (index < 0)
        return FAIL_USAGE(why, "unknown option --%.100s; see ionturb --help", name);
    const option *o = option_at((size_t)index);
    char **stored = &options->value[index];
    settings trial = default_settings();
    if (!value && o->placeholder)
        return FAIL_USAGE(why, "--%s needs a value: %s", name, o->placeholder);
    SCOPED(buffer) text = {0};
    if (o->adds_up && *stored)
        buffer_printf(&text, "%s,", *stored);
    buffer_add_text(&text, value ? value : "yes");
    if (!buffer_ok(&text, why) || !apply_option(o, text.data, &trial, why))
        return false;
    release(*stored);
    *stored = text.data;
    text.data = NULL;
    return true;
}

bool option_is_given(const ionturb_options *options, const char *name) {
    return options->value[find_option(name)];
}

static bool apply_all(const ionturb_options *options, unsigned command, settings *s, failure *why) {
    for (size_t i = 0; option_at(i); i++) {
        const option *o = option_at(i);
        if (!options->value[i])
            continue;
        if (!(o->commands & command))
            return FAIL_USAGE(why, "--%s does not apply to this command; see ionturb --help",
                              o->name);
        if (!apply_option(o, options->value[i], s, why))
            return false;
    }
    return true;
}

bool resolve_options(const ionturb_options *options, unsigned command, settings *s, failure *why) {
    const char *params_file = options->value[find_option("params")];
    *s = default_settings();
    if ((params_file && !read_titipy_parameters(params_file, s, why)) ||
        !apply_all(options, command, s, why))
        return false;
    if (s->titipy) {
        method_follow_titipy(&s->method);
        if (!option_is_given(options, "colormap"))
            s->figures.colours = COLORMAP_JET;
    }
    return s->figures.from_us + US_PER_SECOND <= s->figures.to_us ||
           FAIL_USAGE(why, "--from must be at least a second before --to");
}
