#include "options/option_parsers.h"

static const char *const SERVICES[] = {"https", "ftps", "vires", NULL};

#define DOWNLOAD "Downloads", FOR_ANYTHING
#define DRIVERS "Drivers", COMPUTING | FOR_FETCH

/* clang-format off */
const option DOWNLOAD_OPTIONS[] = {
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
     "Downloads", COMPUTING, parse_switch, AT(fetch.drop_downloads)},
    {"credentials", "FILE", "the FTPS user and password (User_credentials.txt)",
     DOWNLOAD, parse_text, AT(fetch.credentials_file)},
    {"ca-file", "FILE", "the certificates to trust, instead of the system's",
     DOWNLOAD, parse_text, AT(fetch.ca_file)},
    {"retries", "N", "further tries after a failed download (4)",
     DOWNLOAD, parse_whole, AT(fetch.retries), 0, 100},
    {"timeout", "S", "how long a download may stand still (90)",
     DOWNLOAD, parse_real, AT(fetch.stall_s), 1, 86400},
    {"drivers", NULL, "with Dst, Kp, AE and the solar wind",
     DRIVERS, parse_switch, AT(fetch.with_drivers)},
    {"kp-file", "FILE", "GFZ's Kp and F10.7 file, or its URL (downloaded)",
     DRIVERS, parse_text, AT(fetch.kp_file)},
    {"omni-file", "FILE", "OMNI2's hourly text: a file, a folder or a URL (downloaded)",
     DRIVERS, parse_text, AT(fetch.omni_file)},
    {"dst-file", "FILE", "Kyoto's Dst, instead of OMNI's copy: a file, a folder or a URL",
     DRIVERS, parse_text, AT(fetch.dst_file)},
    {0},
};
/* clang-format on */
