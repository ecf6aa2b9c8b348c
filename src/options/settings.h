/* Everything that a command can be told, as plain values. Each part belongs to its own folder. */
#pragma once

#include "climate/selection.h"
#include "derive/choice.h"
#include "derive/method.h"
#include "fetch/settings.h"
#include "input/settings.h"
#include "plot/style.h"

typedef enum { FORMAT_TEXT = 1, FORMAT_CSV = 2, FORMAT_CDF = 4, FORMAT_NETCDF = 8 } table_format;
/* NULL-terminated; name i stands for bit i. */
extern const char *const FORMAT_NAMES[];

typedef struct {
    int index, count;
} shard_choice;

typedef struct {
    method method;
    const char *igrf_file, *params_file;
    input_settings input;

    const char *out; /* NULL if it was not given */
    unsigned formats;
    column_choice columns;
    bool force;

    figure_style figures;
    fetch_settings fetch;
    selection select;

    shard_choice shard;
    int threads;
    bool timings;
} settings;

settings default_settings(void);
static inline const char *output_folder(const settings *s) { return s->out ? s->out : "."; }

/* Adds what decides a day's files, for run.json. */
void describe_outputs(const settings *s, json_t *into);
