/* What the fuzz targets share. Each target is also linked with replay.c and run as a test. */
#pragma once

#include "base/buffer.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A copy that a parser may cut up, decoded as any text file is. NULL if it is no text. */
char *fuzz_text(const uint8_t *data, size_t size, buffer *text);
/* Takes a Swarm file through all that needs no magnetic model. */
void fuzz_product(bytes content);
/* As `info` does. */
void fuzz_description(bytes content);
FILE *fuzz_sink(void);
