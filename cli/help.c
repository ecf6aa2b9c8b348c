/* cmake/ManPage.cmake and the shell completion read the layout of the whole help. */
#include "help.h"

#include <string.h>

enum { SUMMARY_AT = 27 };

static void print_entry(const char *lead, const char *name, const char *arguments,
                        const char *summary) {
    bool has_arguments = arguments && *arguments;
    int width =
        printf("  %s%s%s%s", lead, name, has_arguments ? " " : "", has_arguments ? arguments : "");
    printf("%*s  %s\n", width < SUMMARY_AT - 2 ? SUMMARY_AT - 2 - width : 0, "", summary);
}

static void print_forms(const char *lead, const command *c) {
    for (size_t i = 0; i < sizeof c->forms / sizeof *c->forms && c->forms[i].summary; i++)
        print_entry(lead, c->name, c->forms[i].arguments, c->forms[i].summary);
}

static void print_options(const command *of) {
    const char *group = "";
    for (size_t i = 0; ionturb_option_name(i); i++) {
        if (of && !ionturb_option_applies(i, of->name))
            continue;
        if (strcmp(ionturb_option_group(i), group) != 0)
            printf("\n%s:\n", group = ionturb_option_group(i));
        print_entry("--", ionturb_option_name(i), ionturb_option_placeholder(i),
                    ionturb_option_help(i));
    }
    if (of && !of->is_long)
        return;
    if (strcmp(group, "General") != 0)
        puts("\nGeneral:");
    print_entry("--", "quiet", NULL, "show only warnings and errors");
}

static const char *const DAYS_AND_SATELLITES =
    "\nDAYS is 2015-03-17, 2015/03/17, 2015-03, 2015, 2015-03-16..2015-03-19, today or yesterday.\n"
    "SATELLITES is A, A,C, ABC or a name such as GRACE-1. One word may give both: 20150317A.\n";

static void print_command_help(const command *of) {
    puts("Usage:");
    print_forms("ionturb ", of);
    if (strstr(of->forms[0].arguments, "DAYS") || strstr(of->forms[0].arguments, "INPUT"))
        fputs(DAYS_AND_SATELLITES, stdout);
    printf("\nExample:\n  ionturb %s\n", of->example);
    print_options(of);
}

void print_help(const command *of) {
    if (of) {
        print_command_help(of);
        return;
    }
    puts(
        "ionturb: the turbulence indices RODI, ROTEI and ROTI from Swarm and other low satellites\n"
        "\n"
        "Usage: ionturb COMMAND [ARGUMENT...] [OPTION...]\n"
        "\n"
        "Commands:");
    for (const command *c = COMMANDS; c->name; c++)
        print_forms("", c);
    fputs(DAYS_AND_SATELLITES, stdout);
    puts("With no command, ionturb asks for year, month, day and satellite.");
    print_options(NULL);
    print_entry("--", "help", NULL, "show this help; after a command, only that one's");
    print_entry("--", "version", NULL, "show the version");
    puts("\nA default is given in brackets, or is the first of the choices.\n"
         "Exit status: 0 all done, 1 something failed, 2 wrong usage.");
}
