/* The checksums of the files that this process wrote last. They are worked out while the bytes are
 * still in the processor's cache, which spares reading the files again. */
#pragma once

#include "base/compiler.h"

/* After the last write to that open file. */
void remember_checksum(int descriptor, uint32_t crc32);
/* False unless it is such a file, and has neither grown, shrunk nor been touched since. */
CHECKED bool recall_checksum(const char *name, uint32_t *crc32);
