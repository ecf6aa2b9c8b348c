/* Bins as CSV: a row for each bin that is not empty. */
#pragma once

#include "base/file.h"
#include "base/parallel.h"
#include "missions/mission.h"
#include "table/bin_set.h"

/* "Output/data/Swarm_A_2015_03_17_bins.csv" */
path day_bins_name(satellite_day id);

/* The columns that days and climatologies share. Their values each start with a comma. */
#define BIN_STATISTICS "count,median,mean,p25,p75"
void add_bin_statistics(buffer *out, const bin *b);

/* Adds the column titipy_mean if any bin has one. */
CHECKED bool write_day_bins(const bin_set *set, const char *name, team *workers, failure *why);
CHECKED bool read_day_bins(const char *name, bin_set *set, failure *why);
/* Cuts up `text`. */
CHECKED bool parse_day_bins(char *text, bin_set *set, failure *why);
