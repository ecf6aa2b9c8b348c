/* A climatology as tables. */
#pragma once

#include "climate/results.h"

#define DAYS_NAME "days.csv"
#define DAYS_HEADER "day,satellite,product,status,reason\n"
#define INPUTS_NAME "climatology_inputs.csv"
#define INPUTS_HEADER "day,satellite,product,file,version,checksum,program_version\n"
#define SUMMARY_NAME "climatology.json"

/* "bins.csv", "bins_geographic.csv", "bins_lon_month.csv" */
label name_of_bins_file(const climate *c, size_t g);
CHECKED bool write_bins_file(const climate_results *r, size_t g, const char *folder, failure *why);

/* DAYS_NAME, INPUTS_NAME and SUMMARY_NAME */
CHECKED bool write_climate_records(const climate_results *r, const char *folder, failure *why);
/* What SUMMARY_NAME holds. */
json_t *summarise_climate(const climate_results *r);
