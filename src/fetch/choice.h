/* Which of a folder's files make up one product of one satellite-day. */
#pragma once

#include "fetch/listing.h"

/* The highest version of each part of that day, the best first.
 *
 * In a folder where no name follows ESA's grammar, a name with a date stands for that whole day. It
 * must also name the satellite, unless the folder is that satellite's own. */
CHECKED bool choose_files(const listing *all, const product_name *like, int day, bool is_own_folder,
                          listing *chosen, failure *why);

/* Where choose_files found nothing: a name that might be of that day all the same. Else NULL. */
const char *unplaced_name(const listing *all, int day);
