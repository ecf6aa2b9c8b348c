#include "plot/svg_ids.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

enum { MOST_IDS = 64 };

/* The length of the word before a counter's number at `at`, or 0. */
static size_t counted_word(const char *at) {
    static const char *const WORDS[] = {"surface", "image", "source-"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (text_starts(at, WORDS[i]) && is_digit(at[strlen(WORDS[i])]))
            return strlen(WORDS[i]);
    return 0;
}

void renumber_svg_ids(buffer *svg) {
    buffer out = {.failed = svg->failed};
    unsigned long seen[MOST_IDS];
    size_t count = 0;
    const char *copied = buffer_text(svg);
    for (const char *at = copied; (at = strpbrk(at, "\"#"));) {
        size_t length = counted_word(++at), place = 0;
        if (!length || count == MOST_IDS)
            continue;
        char *end = NULL;
        seen[count] = strtoul(at + length, &end, 10);
        while (seen[place] != seen[count])
            place++;
        count += place == count;
        buffer_add(&out, copied, (size_t)(at - copied) + length);
        buffer_printf(&out, "%zu", place + 1);
        copied = at = end;
    }
    buffer_add_text(&out, copied);
    buffer_free(svg);
    *svg = out;
}
