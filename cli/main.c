/* The command line: it only turns words into calls of the public header. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "console.h"
#include "help.h"
#include "questions.h"

enum { EXIT_USAGE = 2, KEEP_GOING = -1 };
#define TITIPY_SETTINGS "TITIPy_input_parameters.txt"

typedef struct {
    ionturb_options *options;
    const char **words; /* the command, then its arguments */
    size_t count;
    bool quiet, has_params;
} invocation;

static bool same(const char *a, const char *b) { return strcmp(a, b) == 0; }

static int exit_status(ionturb_status status) {
    console_finish();
    if (status != IONTURB_OK &&
        status != IONTURB_ERROR_PARTIAL) /* whose failures have been shown */
        console_error("%s", ionturb_last_error());
    return status == IONTURB_OK            ? EXIT_SUCCESS
           : status == IONTURB_ERROR_USAGE ? EXIT_USAGE
                                           : EXIT_FAILURE;
}

static int wrong_usage(const char *problem, const char *word) {
    console_error("%s%s; see ionturb --help", problem, word);
    return EXIT_USAGE;
}

static bool takes_value(const char *name) {
    for (size_t i = 0; ionturb_option_name(i); i++)
        if (same(ionturb_option_name(i), name))
            return ionturb_option_placeholder(i);
    return false;
}

/* "--name value" or "--name=value". Moves *next past what it uses. */
static int read_option(invocation *call, char ***next) {
    char *word = *(*next)++, *value = strchr(word, '=');
    if (value)
        *value++ = '\0';
    const char *name = same(word, "-o")   ? "output"
                       : same(word, "-h") ? "help"
                       : same(word, "-q") ? "quiet"
                                          : word + 2;
    if (name == word + 2 && word[1] != '-')
        return wrong_usage(word[2] ? "options take two dashes, as in -" : "unknown option ", word);
    if (same(name, "help") || same(name, "version")) {
        if (same(name, "help"))
            print_help(call->count ? find_command(call->words[0]) : NULL);
        else
            printf("ionturb %s\n", ionturb_version());
        return EXIT_SUCCESS;
    }
    if (same(name, "quiet")) {
        call->quiet = true;
        return KEEP_GOING;
    }
    if (!value && takes_value(name) && **next && strncmp(**next, "--", 2) != 0)
        value = *(*next)++;
    call->has_params |= same(name, "params");
    ionturb_status status = ionturb_options_set(call->options, name, value);
    return status ? exit_status(status) : KEEP_GOING;
}

static int read_arguments(invocation *call, char **next) {
    for (bool only_words = false; *next;) {
        int outcome = KEEP_GOING;
        if (!only_words && same(*next, "--")) {
            only_words = true;
            next++;
        } else if (!only_words && **next == '-' && (*next)[1]) {
            outcome = read_option(call, &next);
        } else {
            call->words[call->count++] = *next++;
        }
        if (outcome != KEEP_GOING)
            return outcome;
    }
    return KEEP_GOING;
}

static ionturb_options *running;
static volatile sig_atomic_t interrupted_by;

/* The first signal lets the work clear up; a second ends it at once. */
static void interrupt(int number) {
    interrupted_by = number;
    ionturb_cancel(running);
}

static void catch_interrupts(ionturb_options *options) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP};
    running = options;
    for (size_t i = 0; i < sizeof SIGNALS / sizeof *SIGNALS; i++) {
        struct sigaction action = {.sa_handler = interrupt,
                                   .sa_flags = (int)(SA_RESETHAND | SA_RESTART)},
                         before;
        if (sigaction(SIGNALS[i], NULL, &before) == 0 &&
            before.sa_handler != SIG_IGN) /* as under nohup */
            sigaction(SIGNALS[i], &action, NULL);
    }
    signal(SIGPIPE, SIG_IGN); /* a dropped connection is a failed download */
    signal(SIGXFSZ, SIG_IGN); /* and a file size limit is a failed write */
}

static int perform(const invocation *call, const command *c, const char *const *words,
                   size_t count) {
    bool is_odd_word =
        same(c->name, "cache") && count && !same(words[0], "clear") && !same(words[0], "size");
    if (c->takes && (count < c->fewest || count > c->most || is_odd_word)) {
        console_error("%s takes %s; see ionturb %s --help", c->name, c->takes, c->name);
        return EXIT_USAGE;
    }
    ionturb_status status = IONTURB_OK;
    if (c->reads_settings && !call->has_params && access(TITIPY_SETTINGS, F_OK) == 0)
        status = ionturb_options_set(call->options, "params", TITIPY_SETTINGS);
    if (c->is_long)
        catch_interrupts(call->options);
    return exit_status(status ? status : c->work(call->options, words, count));
}

/* Days need no command: `ionturb 2015-03-17 A`. */
static bool is_a_day(const char *word) {
    return (*word >= '0' && *word <= '9') || same(word, "today") || same(word, "yesterday");
}

static int dispatch(const invocation *call) {
    if (!call->count) {
        char day[ANSWER_SIZE];
        if (ask_for_day(day))
            return perform(call, find_command("run"), (const char *const[]){day}, 1);
        fputc('\n', stderr);
        return wrong_usage("the input ended before the four answers", "");
    }
    if (same(call->words[0], "help")) {
        print_help(call->count > 1 ? find_command(call->words[1]) : NULL);
        return EXIT_SUCCESS;
    }
    const command *c = find_command(call->words[0]);
    if (!c && is_a_day(call->words[0]))
        return perform(call, find_command("run"), call->words, call->count);
    return c ? perform(call, c, call->words + 1, call->count - 1)
             : wrong_usage("unknown command ", call->words[0]);
}

int main(int argc, char **argv) {
    invocation call = {.options = ionturb_options_new(),
                       .words = calloc((size_t)argc + 1, sizeof *call.words)};
    int status = EXIT_FAILURE;
    if (!call.options || !call.words) {
        console_error("out of memory");
    } else if ((status = read_arguments(&call, argv + (argc > 0))) == KEEP_GOING) {
        console_attach(call.options, call.quiet);
        status = dispatch(&call);
    }
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_SUCCESS) {
        console_error("cannot write the output: %s", strerror(errno));
        status = EXIT_FAILURE;
    }
    if (interrupted_by) /* so that a shell's loop around us stops too */
        raise(interrupted_by);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    signal(SIGHUP, SIG_DFL);
    ionturb_options_free(call.options);
    free(call.words);
    return status;
}
