#include "options/option_parsers.h"

#include "base/text.h"
#include "missions/catalogue.h"

static const char *const SERVICES[] = {"https", "ftps", "vires", NULL};

static bool parse_wait(const option *o, const char *value, void *target, failure *why) {
    fetch_settings *fetch = target;
    fetch->wait_is_given = true;
    return parse_real(o, value, &fetch->wait_s, why);
}

static bool check_product(const option *o, char *name, void *target, failure *why) {
    (void)o;
    (void)target;
    SCOPED(product_list) known = {0};
    SCOPED(buffer) names = {0};
    for (size_t i = 0; product_at(i); i++)
        if (product_at(i)->esa.file_type && !product_list_add(&known, product_at(i), why))
            return false;
    for (size_t i = 0; i < known.count; i++) {
        if (text_same_ignoring_case(name, known.items[i]->name))
            return true;
        buffer_printf(&names, "%s%s", i ? "," : "", known.items[i]->name);
    }
    return EXPECTED(why, "any of %s", buffer_text(&names));
}

static bool parse_products(const option *o, const char *value, void *target, failure *why) {
    return each_item(o, value, NULL, check_product, why) && parse_text(o, value, target, why);
}

#define DOWNLOAD "Downloads", FOR_ANYTHING
#define DRIVERS "Drivers", COMPUTING | FOR_FETCH | FOR_MERGE

/* clang-format off */
const option DOWNLOAD_OPTIONS[] = {
    {"source", "https|ftps|vires", "the service to download from",
     DOWNLOAD, parse_choice, AT(fetch.from), .choices = SERVICES},
    {"server", "URL", "another server for that service",
     DOWNLOAD, parse_text, AT(fetch.server)},
    {"fast", NULL, "use the near-real-time products",
     DOWNLOAD, parse_switch, AT(fetch.fast)},
    {"products", "LIST", "the products to download (the satellite's usual ones)",
     DOWNLOAD, parse_products, AT(fetch.products), .adds_up = true},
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
    {"wait", "S", "how long to wait out an outage (900, once the server has answered)",
     DOWNLOAD, parse_wait, AT(fetch), 0, 1e7},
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
