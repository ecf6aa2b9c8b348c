/* "~" and "~user" at the start of a path, which a shell leaves as they are in --out=~/results, in
 * quotes, and in a crontab's variables. */
#pragma once

#include "base/memory.h"
#include "base/path.h"

/* Any other path, and one of an unknown user, comes back as it is. */
path expand_home(const char *name);

/* A command's inputs. */
typedef LIST(char *) word_list;
void word_list_free(word_list *words);
/* Copies the words. One that names a file as it stands stays as it is. */
CHECKED bool expand_homes(const char *const *words, size_t count, word_list *expanded,
                          failure *why);
