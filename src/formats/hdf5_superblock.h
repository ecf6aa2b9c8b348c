/* The start of an HDF5 file. */
#pragma once

#include "base/compiler.h"

/* H5Fget_file_image clears the flag that says "open for writing", but HDF5 1.10 leaves the checksum
 * of the superblock as it was, and nothing then opens the image. This sets it right. */
void mend_superblock(uint8_t *image, size_t size);
