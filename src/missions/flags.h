/* Which values of a quality flag mean good data. */
#pragma once

#include <stdint.h>

/* Codes 0 to 63, a bit each. */
typedef uint64_t flag_codes;
#define ANY_FLAG UINT64_MAX
#define FLAG_CODE(code) ((flag_codes)1 << (code))
#define FLAG_CODES_UP_TO(code) (FLAG_CODE((code) + 1) - 1)

/* The rule of Pignalberi (2021). */
#define PAPER_PROBE_FLAGS FLAG_CODE(1)
#define PAPER_DENSITY_FLAGS FLAG_CODES_UP_TO(29)
#define PAPER_TEMPERATURE_FLAGS (FLAG_CODE(10) | FLAG_CODE(20))
