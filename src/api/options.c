#include "options/options.h"

#include "api/entry.h"
#include "base/text.h"

ionturb_options *ionturb_options_new(void) {
    return allocate_zeroed(1, sizeof(ionturb_options), NULL);
}

void ionturb_options_free(ionturb_options *options) {
    for (size_t i = 0; options && i < options->given.count; i++)
        release(options->given.items[i].value);
    if (options)
        release(options->given.items);
    release(options);
}

ionturb_status ionturb_options_set(ionturb_options *options, const char *name, const char *value) {
    entry e = enter();
    return leave(&e, options && name
                         ? options_set(options, name, value, &e.why)
                         : FAIL_USAGE(&e.why, "ionturb_options_set needs options and a name"));
}

const char *ionturb_option_name(size_t index) {
    return option_at(index) ? option_at(index)->name : NULL;
}

const char *ionturb_option_placeholder(size_t index) {
    return option_at(index) ? option_at(index)->placeholder : NULL;
}

const char *ionturb_option_help(size_t index) {
    return option_at(index) ? option_at(index)->help : NULL;
}

const char *ionturb_option_group(size_t index) {
    return option_at(index) ? option_at(index)->group : NULL;
}

int ionturb_option_applies(size_t index, const char *command) {
    /* Every command accepts the options for downloads, so that a script can pass them to all. */
    static const struct {
        const char *name;
        unsigned bit;
        bool downloads;
    } COMMANDS[] = {{"run", FOR_RUN, true},
                    {"fetch", FOR_FETCH, true},
                    {"climatology", FOR_CLIMATOLOGY, true},
                    {"events", FOR_EVENTS, true},
                    {"timeline", FOR_TIMELINE, true},
                    {"merge", FOR_MERGE, false},
                    {"panel", FOR_PANEL, false},
                    {"demo", FOR_RUN, false}};
    const option *o = option_at(index);
    if (!o || !command)
        return 0;
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (text_same(COMMANDS[i].name, command))
            return (o->commands & COMMANDS[i].bit) &&
                   (COMMANDS[i].downloads || !text_same(o->group, "Downloads"));
    if (text_same(command, "info"))
        return o->commands != FOR_ANYTHING && (o->commands & FOR_INFO);
    return (text_same(command, "cache") && text_same(o->name, "cache")) ||
           (text_same(command, "simulate") && text_same(o->name, "out"));
}

void ionturb_options_on_message(ionturb_options *options, ionturb_message_handler *handler,
                                void *user) {
    options->to.on_message = handler;
    options->to.message_user = user;
}

void ionturb_options_on_progress(ionturb_options *options, ionturb_progress_handler *handler,
                                 void *user) {
    options->to.on_progress = handler;
    options->to.progress_user = user;
}

void ionturb_cancel(ionturb_options *options) { options->cancelled = true; }
