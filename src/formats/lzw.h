/* Unix compress (.Z), in which archives of GPS data keep their older files. The format has no
 * checksum and no end mark, so a file that was cut short cannot be told from a whole one here. */
#pragma once

#include "base/buffer.h"

bool looks_like_lzw(bytes start);
/* Appends all of it, within the limits of base/inflate.h. */
CHECKED bool lzw_expand(bytes packed, buffer *content, failure *why);
