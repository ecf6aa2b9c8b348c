/* Where data comes from, and where it is kept. */
#pragma once

#include "base/compiler.h"

typedef enum { SERVICE_HTTPS, SERVICE_FTPS, SERVICE_VIRES } service;

typedef struct {
    service from;
    const char *server, *cache, *ca_file, *credentials_file; /* NULL for the default */
    const char *kp_file, *omni_file, *dst_file; /* files or URLs; NULL for the default */
    bool with_drivers;
    bool fast, offline, drop_downloads;
    int retries;
    double stall_s;
} fetch_settings;

static inline fetch_settings default_fetch_settings(void) {
    return (fetch_settings){.retries = 4, .stall_s = 90};
}
