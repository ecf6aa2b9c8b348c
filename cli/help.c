#include "help.h"

#include <ionturb.h>
#include <string.h>

enum { OPTION_WIDTH = 24 };

/* cmake/ManPage.cmake and the shell completion read this layout. */
static const char *const INTRODUCTION =
    "ionturb: the turbulence indices RODI, ROTEI and ROTI from ESA Swarm data\n"
    "\n"
    "Usage: ionturb COMMAND [ARGUMENT...] [OPTION...]\n"
    "\n"
    "Commands:\n"
    "  run DAYS SATELLITES      download, compute, write and plot: run 2015-03-17 A\n"
    "  run FILE|FOLDER...       the same for local ZIP, CDF, DBL or VirES CSV files\n"
    "  fetch DAYS SATELLITES    only download, into the cache\n"
    "  panel DAY_FOLDER...      days by indices in one figure; needs -o FILE\n"
    "  climatology INPUT...     statistics over many days; takes what run takes\n"
    "  merge FOLDER...          join the shards of a climatology\n"
    "  info FILE                what a file holds\n"
    "  dump FILE VARIABLE       any CDF variable, a record a line\n"
    "  cache [clear]            show the cache's size, or empty it\n"
    "  demo                     the whole job, offline, on a simulated day\n"
    "  simulate DAYS SATELLITES  write simulated files in ESA's layout\n"
    "\n"
    "DAYS is 2015-03-17, 2015/03/17, 2015-03, 2015 or 2015-03-16..2015-03-19.\n"
    "SATELLITES is A, A,C or ABC. One word may give both: 20150317A.\n"
    "With no command, ionturb asks for year, month, day and satellite.\n";

static void print_option(const char *name, const char *placeholder, const char *help) {
    int width =
        printf("  --%s%s%s", name, placeholder ? " " : "", placeholder ? placeholder : "") - 2;
    printf("%*s  %s\n", width < OPTION_WIDTH ? OPTION_WIDTH - 1 - width : 0, "", help);
}

void print_help(void) {
    fputs(INTRODUCTION, stdout);
    for (size_t i = 0; ionturb_option_name(i); i++) {
        if (!i || strcmp(ionturb_option_group(i), ionturb_option_group(i - 1)) != 0)
            printf("\n%s:\n", ionturb_option_group(i));
        print_option(ionturb_option_name(i), ionturb_option_placeholder(i), ionturb_option_help(i));
    }
    print_option("quiet", NULL, "show only warnings and errors");
    print_option("help", NULL, "show this help");
    print_option("version", NULL, "show the version");
    puts("\nA default is given in brackets, or is the first of the choices.\n"
         "Exit status: 0 all done, 1 something failed, 2 wrong usage.");
}
