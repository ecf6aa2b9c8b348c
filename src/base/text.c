#include "base/text.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/memory.h"

void text_copy(char *to, size_t size, const char *from) {
    size_t length = strnlen(from, size - 1);
    memmove(to, from, length);
    to[length] = '\0';
}

void text_format(char *to, size_t size, const char *format, ...) {
    va_list values;
    va_start(values, format);
    vsnprintf(to, size, format, values);
    va_end(values);
}

char *text_duplicate(const char *text, failure *why) {
    size_t size = strlen(text) + 1;
    char *copy = allocate(size, 1, why);
    return copy ? memcpy(copy, text, size) : NULL;
}

bool text_same(const char *a, const char *b) { return strcmp(a, b) == 0; }

bool text_same_ignoring_case(const char *a, const char *b) { return strcasecmp(a, b) == 0; }

bool text_starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

bool text_ends_ignoring_case(const char *text, const char *end) {
    size_t length = strlen(text), tail = strlen(end);
    return length >= tail && text_same_ignoring_case(text + length - tail, end);
}

int text_choice(const char *word, const char *const *choices) {
    for (int i = 0; choices[i]; i++)
        if (text_same_ignoring_case(word, choices[i]))
            return i;
    return -1;
}

static bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }
static bool is_no_break_space(const char *c) { return c[0] == '\xC2' && c[1] == '\xA0'; }

char *text_trim(char *text) {
    while (is_space(*text) || is_no_break_space(text))
        text += is_space(*text) ? 1 : 2;
    char *end = text + strlen(text);
    while (end > text && (is_space(end[-1]) || (end - text > 1 && is_no_break_space(end - 2))))
        end -= is_space(end[-1]) ? 1 : 2;
    *end = '\0';
    return text;
}

static char *cut_at(char **cursor, char *start, const char *separators) {
    if (!*start)
        return NULL;
    char *end = start + strcspn(start, separators);
    *cursor = *end ? end + 1 : end;
    *end = '\0';
    return start;
}

char *text_next_line(char **cursor) { return cut_at(cursor, *cursor, "\n"); }

char *text_next_word(char **cursor, const char *separators) {
    return cut_at(cursor, *cursor + strspn(*cursor, separators), separators);
}

bool text_to_double(const char *text, double *value) {
    char *end = NULL;
    *value = strtod(text, &end);
    return end != text && !*end && !strpbrk(text, "xX");
}

bool text_to_int(const char *text, int low, int high, int *value) {
    char *end = NULL;
    errno = 0;
    long number = strtol(text, &end, 10);
    if (end == text || *end || errno || number < low || number > high)
        return false;
    *value = (int)number;
    return true;
}

typedef struct {
    size_t mark_size, unit_size;
    bool big_endian;
} encoding;

static encoding detect_encoding(bytes file) {
    static const struct {
        const char *mark;
        encoding form;
    } MARKED[] = {{"\xFF\xFE\0\0", {4, 4, false}},
                  {"\0\0\xFE\xFF", {4, 4, true}},
                  {"\xFF\xFE", {2, 2, false}},
                  {"\xFE\xFF", {2, 2, true}},
                  {"\xEF\xBB\xBF", {3, 1, false}}};
    for (size_t i = 0; i < COUNT_OF(MARKED); i++)
        if (file.size >= MARKED[i].form.mark_size &&
            memcmp(file.data, MARKED[i].mark, MARKED[i].form.mark_size) == 0)
            return MARKED[i].form;
    const uint8_t *c = file.data;
    if (file.size >= 4 && !c[0] == !c[2] && !c[1] == !c[3] && !c[0] != !c[1])
        return (encoding){0, 2, !c[0]};
    return (encoding){0, 1, false};
}

static uint32_t unit_at(const uint8_t *at, encoding form) {
    uint32_t unit = 0;
    for (size_t i = 0; i < form.unit_size; i++)
        unit = unit << 8 | at[form.big_endian ? i : form.unit_size - 1 - i];
    return unit;
}

static char *put_utf8(char *out, uint32_t code) {
    static const uint32_t LEAD[] = {0, 0xC0, 0xE0, 0xF0};
    int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    *out++ = (char)(LEAD[more] | code >> (6 * more));
    while (more--)
        *out++ = (char)(0x80 | (code >> (6 * more) & 0x3F));
    return out;
}

bool text_decode(bytes file, buffer *text, failure *why) {
    encoding form = detect_encoding(file);
    size_t step = form.unit_size;
    if (step > 1 && file.size % step)
        return FAIL_INPUT(why, "the text is cut short in the middle of a character");
    char *start = buffer_reserve(text, file.size + (step > 1 ? file.size / 2 : 0)), *out = start;
    if (!start)
        return FAIL_MEMORY(why);
    bool after_return = false;
    for (size_t at = form.mark_size; at < file.size; at += step) {
        uint32_t code = step == 1 ? file.data[at] : unit_at(file.data + at, form);
        if (!code)
            return FAIL_INPUT(why, "not a text file: it holds a zero byte");
        if (step == 2 && code >> 10 == 0x36 && at + 2 < file.size) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(file.data + at, form) & 0x3FF));
        }
        if (code == '\r' || code == '\n') {
            if (code == '\r' || !after_return)
                *out++ = '\n';
        } else if (step > 1) {
            out = put_utf8(out, MIN(code, 0x10FFFF));
        } else if (code != 0x1A) { /* DOS ends files with Ctrl-Z */
            *out++ = (char)code;
        }
        after_return = code == '\r';
    }
    buffer_advance(text, (size_t)(out - start));
    return true;
}

grouped with_commas(uint64_t number) {
    char digits[24];
    int length = snprintf(digits, sizeof digits, "%" PRIu64, number);
    grouped result = {{0}};
    char *out = result.text;
    for (int i = 0; i < length; i++) {
        if (i && (length - i) % 3 == 0)
            *out++ = ',';
        *out++ = digits[i];
    }
    return result;
}
