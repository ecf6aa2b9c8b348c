/* Brings a day's files from ESA's dissemination server into the cache. */
#pragma once

#include "fetch/esa_search.h"

CHECKED bool fetch_from_esa(esa_search *search, const product_name *like, int day,
                            esa_finding *found, failure *why);
