#include "options/options.h"

#include "base/file.h"
#include "base/text.h"
#include "options/home.h"
#include "options/spelling.h"
#include "options/titipy_files.h"

/* NULL if it was not given. */
static given_option *entry_of(const ionturb_options *options, const option *o) {
    for (size_t i = 0; i < options->given.count; i++)
        if (options->given.items[i].of == o)
            return &options->given.items[i];
    return NULL;
}

static const char *value_of(const ionturb_options *options, const option *o) {
    const given_option *entry = entry_of(options, o);
    return entry ? entry->value : NULL;
}

/* Takes over the text. */
static bool store_value(ionturb_options *options, const option *o, buffer *text, failure *why) {
    if (!entry_of(options, o) && !LIST_ADD(&options->given, (given_option){o}, why))
        return false;
    given_option *entry = entry_of(options, o);
    release(entry->value);
    entry->value = text->data;
    *text = (buffer){0};
    return true;
}

static bool fail_as_unknown(const char *name, failure *why) {
    guess meant = {name};
    for (size_t i = 0; option_at(i); i++)
        guess_among(&meant, option_at(i)->name);
    if (meant.best)
        return FAIL_USAGE(why, "unknown option --%.100s; did you mean --%s?", name, meant.best);
    return FAIL_USAGE(why, "unknown option --%.100s; see ionturb --help", name);
}

static bool takes_a_path(const option *o) {
    return o->placeholder &&
           (text_same(o->placeholder, "FILE") || text_same(o->placeholder, "DIR"));
}

bool options_set(ionturb_options *options, const char *name, const char *value, failure *why) {
    const option *o = find_option(name);
    if (!o)
        return fail_as_unknown(name, why);
    if (!value && o->placeholder)
        return FAIL_USAGE(why, "--%s needs a value: %s", name, o->placeholder);
    SCOPED(buffer) text = {0};
    if (o->adds_up && value_of(options, o))
        buffer_printf(&text, "%s,", value_of(options, o));
    if (value && *value == '~' && takes_a_path(o))
        buffer_add_text(&text, expand_home(value).text);
    else
        buffer_add_text(&text, value ? value : "yes");
    settings trial = default_settings();
    return buffer_ok(&text, why) && apply_option(o, text.data, &trial, why) &&
           store_value(options, o, &text, why);
}

bool option_is_given(const ionturb_options *options, const char *name) {
    return value_of(options, find_option(name));
}

static bool apply_all(const ionturb_options *options, unsigned command, settings *s, failure *why) {
    for (size_t i = 0; option_at(i); i++) {
        const option *o = option_at(i);
        if (!value_of(options, o))
            continue;
        if (!(o->commands & command))
            return FAIL_USAGE(why, "--%s does not apply to this command; see ionturb --help",
                              o->name);
        if (!apply_option(o, value_of(options, o), s, why))
            return false;
    }
    return true;
}

bool resolve_options(const ionturb_options *options, unsigned command, settings *s, failure *why) {
    const char *params_file = value_of(options, find_option("params"));
    *s = default_settings();
    if ((params_file && !read_titipy_parameters(params_file, s, why)) ||
        !apply_all(options, command, s, why))
        return false;
    s->method.window_given = params_file || option_is_given(options, "window");
    if (s->method.titipy) {
        method_follow_titipy(&s->method);
        if (!option_is_given(options, "colormap"))
            s->figures.colours = COLORMAP_JET;
    }
    if (s->method.titipy && (s->formats & FORMAT_TEXT) &&
        (s->columns.written || wants_columns_of_groups(&s->columns)))
        return FAIL_USAGE(why, "TITIPy's text files have fixed columns; with --with or --columns, "
                               "choose --format csv, cdf or netcdf");
    return s->figures.from_us + US_PER_SECOND <= s->figures.to_us ||
           FAIL_USAGE(why, "--from must be at least a second before --to");
}
