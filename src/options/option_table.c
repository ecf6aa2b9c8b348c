#include "options/option_table.h"

#include "base/parallel.h"
#include "base/text.h"
#include "options/option_parsers.h"

static const char *const SERVICES[] = {"https", "ftps", "vires", NULL};
static const char *const HEMISPHERES[] = {"north", "south", NULL};

#define AT(member) .offset = offsetof(settings, member)
enum { COMPUTING = FOR_RUN | FOR_CLIMATOLOGY, DRAWING = COMPUTING | FOR_MERGE | FOR_PANEL };
#define METHOD "Method", COMPUTING
#define DOWNLOAD "Downloads", FOR_ANYTHING
#define CLIMATOLOGY "Climatology", FOR_CLIMATOLOGY

/* clang-format off */
static const option OPTIONS[] = {
    {"window", "S", "width of the sliding window in seconds (10)",
     METHOD, parse_real, AT(method.window_s), 1, 86400},
    {"tec-window", "S", "the same for TEC (--window; ten times that on 10 s data)",
     METHOD, parse_real, AT(method.tec_window_s), 2, 86400},
    {"tec", "abs-slant|abs-vertical|rel-slant", "the TEC behind ROTI; also 1, 2, 3",
     METHOD, parse_tec_kind, AT(method.tec), .choices = TEC_KIND_NAMES},
    {"shell-height", "KM", "height of the pierce points above Swarm (400)",
     METHOD, parse_real, AT(method.look.shell_height_km), 0, 10000},
    {"min-elevation", "DEG", "reject TEC from lower GPS satellites",
     METHOD, parse_real, AT(method.min_elevation_deg), -90, 90},
    {"lp-flags", "CODES", "the good values of Flags_LP, or any (by baseline)",
     METHOD, parse_flags, AT(method.good_flags[FLAG_LP])},
    {"ne-flags", "CODES", "the same for the density's flag",
     METHOD, parse_flags, AT(method.good_flags[FLAG_NE])},
    {"te-flags", "CODES", "the same for the temperature's flag",
     METHOD, parse_flags, AT(method.good_flags[FLAG_TE])},
    {"igrf", "FILE", "a newer IGRF table than the built-in IGRF-14",
     METHOD, parse_text, AT(igrf_file)},
    {"compat", "titipy", "give TITIPy's numbers, files and colours",
     "Method", DRAWING, parse_compat, AT(titipy)},
    {"params", "FILE", "TITIPy's settings file (TITIPy_input_parameters.txt)",
     METHOD, parse_text, AT(params_file)},
    {"satellite", "A|B|C", "for files that do not say which satellite they are of",
     METHOD, parse_satellite, AT(satellite)},

    {"out", "DIR", "where results go (.)",
     "Output", COMPUTING | FOR_MERGE, parse_text, AT(out)},
    {"format", "LIST", "any of text,csv,cdf,netcdf, or none (text)",
     "Output", FOR_RUN, parse_formats, AT(formats), .choices = FORMAT_NAMES},
    {"figures", "all|summary|none", "summary leaves out single GPS satellites",
     "Output", COMPUTING | FOR_MERGE, parse_choice, AT(figures.which), .choices = FIGURE_CHOICE_NAMES},
    {"figure-format", "png|svg|pdf", "the figures' file type",
     "Output", DRAWING, parse_choice, AT(figures.format), .choices = FIGURE_FORMAT_NAMES},
    {"colormap", "viridis|turbo|jet", "the figures' colours",
     "Output", DRAWING, parse_choice, AT(figures.colours), .choices = COLORMAP_NAMES},
    {"range", "NAME=LOW..HIGH", "a colour scale, in powers of ten if it is logarithmic",
     "Output", DRAWING, parse_scales, AT(figures.ranges), .adds_up = true},
    {"from", "HH:MM", "where the time-series figure starts (00:00)",
     "Output", FOR_RUN, parse_time_of_day, AT(figures.from_us)},
    {"to", "HH:MM", "where it ends (24:00)",
     "Output", FOR_RUN, parse_time_of_day, AT(figures.to_us)},
    {"force", NULL, "do the work again, and replace earlier results",
     "Output", FOR_ANYTHING, parse_switch, AT(force)},

    {"source", "https|ftps|vires", "the service to download from",
     DOWNLOAD, parse_choice, AT(fetch.from), .choices = SERVICES},
    {"server", "URL", "another server for that service",
     DOWNLOAD, parse_text, AT(fetch.server)},
    {"fast", NULL, "use the near-real-time products",
     DOWNLOAD, parse_switch, AT(fetch.fast)},
    {"cache", "DIR", "where downloads are kept ($XDG_CACHE_HOME/ionturb)",
     DOWNLOAD, parse_text, AT(fetch.cache)},
    {"offline", NULL, "use only the cache",
     DOWNLOAD, parse_switch, AT(fetch.offline)},
    {"drop-downloads", NULL, "remove each download from the cache once it is used",
     "Downloads", COMPUTING, parse_switch, AT(drop_downloads)},
    {"credentials", "FILE", "the FTPS user and password (User_credentials.txt)",
     DOWNLOAD, parse_text, AT(fetch.credentials_file)},
    {"ca-file", "FILE", "the certificates to trust, instead of the system's",
     DOWNLOAD, parse_text, AT(fetch.ca_file)},
    {"retries", "N", "further tries after a failed download (4)",
     DOWNLOAD, parse_whole, AT(fetch.retries), 0, 100},
    {"timeout", "S", "how long a download may stand still (90)",
     DOWNLOAD, parse_real, AT(fetch.stall_s), 1, 86400},

    {"month", "LIST", "only these months: 3, or 3,4, or 11..2",
     CLIMATOLOGY, parse_months, AT(select.months), .adds_up = true},
    {"season", "LIST", "only these seasons, such as june-solstice or djf",
     CLIMATOLOGY, parse_months, AT(select.months), .adds_up = true},
    {"local-time", "LOW..HIGH", "only these local times: 18..24, or 22..2",
     CLIMATOLOGY, parse_hours, AT(select.local_time_h)},
    {"kp", "LOW..HIGH", "only this Kp, ends included: 0..3",
     CLIMATOLOGY, parse_span, AT(select.kp), 0, 9},
    {"f107", "LOW..HIGH", "only this observed F10.7, ends included",
     CLIMATOLOGY, parse_span, AT(select.f107_sfu), 0, 10000},
    {"kp-file", "FILE", "GFZ's Kp and F10.7 file, or its URL (downloaded)",
     CLIMATOLOGY, parse_text, AT(select.activity_file)},
    {"by", "season|kp|f107", "split into groups, side by side",
     CLIMATOLOGY, parse_choice, AT(select.by), .choices = SPLIT_NAMES},
    {"threshold", "NAME=VALUE", "for the share above it: RODI=1e4",
     CLIMATOLOGY, parse_thresholds, AT(select.thresholds), .adds_up = true},
    {"include-10s", NULL, "keep ROTI from the 10 s data before 2014-07-14",
     CLIMATOLOGY, parse_switch, AT(select.with_slow_roti)},
    {"min-count", "N", "bins with fewer samples are blank in the figures (10)",
     "Climatology", FOR_CLIMATOLOGY | FOR_MERGE, parse_whole, AT(min_count), 1, 1e9},

    {"output", "FILE", "the figure, ending in .png, .svg or .pdf; also -o",
     "Panel", FOR_PANEL, parse_text, AT(panel_file)},
    {"hemisphere", "north|south", "the pole that it shows",
     "Panel", FOR_PANEL, parse_choice, AT(hemisphere), .choices = HEMISPHERES},

    {"shard", "I/N", "only every Nth satellite-day, from the Ith (0 to N - 1)",
     "General", COMPUTING | FOR_FETCH, parse_shard, AT(shard_index)},
    {"threads", "N", "how many cores to use (all)",
     "General", FOR_ANYTHING, parse_whole, AT(threads), 1, MOST_THREADS},
    {"timings", NULL, "report the time that each stage takes",
     "General", FOR_ANYTHING, parse_switch, AT(timings)},
};
/* clang-format on */

_Static_assert(COUNT_OF(OPTIONS) <= MOST_OPTIONS, "raise MOST_OPTIONS");
_Static_assert(offsetof(settings, shard_count) == offsetof(settings, shard_index) + sizeof(int),
               "parse_shard fills both");

const option *option_at(size_t index) { return index < COUNT_OF(OPTIONS) ? &OPTIONS[index] : NULL; }

int find_option(const char *name) {
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        if (text_same(OPTIONS[i].name, name))
            return (int)i;
    return -1;
}

bool apply_option(const option *o, const char *value, settings *s, failure *why) {
    return o->parse(o, value, (char *)s + o->offset, why) ||
           FAIL_IN(why, "--%s %.200s", o->name, value);
}
