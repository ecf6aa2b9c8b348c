#include "console.h"

#include <stdarg.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 30 };

static struct {
    bool quiet, bar_shown;
    size_t done, total;
    double start_s;
} console;

static double now_s(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void console_finish(void) {
    if (console.bar_shown)
        fputs("\r\033[K", stderr);
    console.bar_shown = false;
}

static void draw_bar(void) {
    if (console.done >= console.total)
        return;
    char bar[BAR_WIDTH + 1] = {0};
    for (size_t i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < console.done * BAR_WIDTH / console.total ? '#' : '.';
    fprintf(stderr, "[%s] %zu/%zu days", bar, console.done, console.total);
    if (console.done) {
        long left_s = (long)((now_s() - console.start_s) * (double)(console.total - console.done) /
                                 (double)console.done +
                             0.5);
        fprintf(stderr, ", %ld:%02ld:%02ld left", left_s / 3600, left_s / 60 % 60, left_s % 60);
    }
    console.bar_shown = true;
}

static void show_progress(void *user, size_t done, size_t total) {
    (void)user;
    if (!done)
        console.start_s = now_s();
    console.done = done;
    console.total = total;
    console_finish();
    draw_bar();
}

static void show_message(void *user, ionturb_message_kind kind, const char *line) {
    static const char *const LEAD[] = {
        "", "ionturb: note: ", "ionturb: warning: ", "ionturb: error: ", "ionturb: time: "};
    (void)user;
    if (console.quiet && kind <= IONTURB_MESSAGE_NOTICE)
        return;
    console_finish();
    fprintf(stderr, "%s%s\n", kind <= IONTURB_MESSAGE_TIMING ? LEAD[kind] : "", line);
    draw_bar();
}

void console_attach(ionturb_options *options, bool quiet) {
    console.quiet = quiet;
    ionturb_options_on_message(options, show_message, NULL);
    if (!quiet && isatty(STDERR_FILENO))
        ionturb_options_on_progress(options, show_progress, NULL);
}

void console_error(const char *format, ...) {
    char line[2048];
    va_list values;
    va_start(values, format);
    vsnprintf(line, sizeof line, format, values);
    va_end(values);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
    console.total = 0;
    show_message(NULL, IONTURB_MESSAGE_ERROR, line);
}
