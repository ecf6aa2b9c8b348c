/* The start of an HDF5 file. */
#pragma once

#include "base/compiler.h"

enum { LONGEST_SUPERBLOCK = 144 };

/* The image of a file that is still open, though flushed, differs from the closed file in a flag
 * that says "open for writing". This clears it, and sets the checksum right. */
void mark_superblock_closed(uint8_t start[LONGEST_SUPERBLOCK]);
