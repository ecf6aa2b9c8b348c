/* Each fast routine is held against the obvious way of doing the same. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

/* Also passes if both are NaN. */
#define assert_near(got, wanted, tolerance) check_near(got, wanted, tolerance, __FILE__, __LINE__)
void check_near(double got, double wanted, double tolerance, const char *file, int line);

/* Seeded, so every run sees the same. */
double random_between(double low, double high);

/* Each file NAME.c beside this one defines `int run_NAME_tests(void)`. CMake lists them. */
