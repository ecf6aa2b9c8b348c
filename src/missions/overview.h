/* All missions and their products, for people. */
#pragma once

#include <stdio.h>

void print_missions(FILE *out);
