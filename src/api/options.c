#include "options/options.h"

#include "api/entry.h"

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
