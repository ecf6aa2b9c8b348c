/* The few compiler extensions in use, each under one name. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(x, low, high) MIN(MAX(x, low), high)
/* For qsort: -1, 0 or 1. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#define CHECKED __attribute__((warn_unused_result))
#define PRINTF(format_at, values_at) __attribute__((format(printf, format_at, values_at)))
#define NOT_SANITIZED __attribute__((no_sanitize("address", "undefined")))
#define INLINE static inline __attribute__((always_inline))

/* SCOPED(buffer) b = {0}; calls buffer_free(&b) on every way out of the block. */
#define SCOPED(type) __attribute__((cleanup(type##_free))) type

/* Builds a function twice, for AVX2 and for any x86-64, and picks one when the library loads.
 * Fused multiply-add is off everywhere, so both give the same bits. Only glibc's loader can pick.
 */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(IONTURB_PORTABLE)
#define VECTORISED __attribute__((target_clones("avx2", "default")))
enum { FLOATS_IN_A_VECTOR = 8 };
#else
#define VECTORISED
enum { FLOATS_IN_A_VECTOR = 4 }; /* a wider type would not stay in registers */
#endif
