/* Where data comes from, and where it is kept. */
#pragma once

#include "base/compiler.h"

typedef enum { SERVICE_HTTPS, SERVICE_FTPS, SERVICE_VIRES } service;

typedef struct {
    service from;
    const char *server, *cache, *ca_file, *credentials_file; /* NULL for the default */
    const char *kp_file, *omni_file, *dst_file; /* files or URLs; NULL for the default */
    const char *products; /* names with commas between them; NULL for the usual ones */
    bool with_drivers;
    bool fast, offline, drop_downloads;
    int retries;
    double stall_s;
    double wait_s; /* for a server that is out of service */
    bool wait_is_given;
} fetch_settings;

static inline fetch_settings default_fetch_settings(void) {
    return (fetch_settings){.retries = 4, .stall_s = 90};
}
