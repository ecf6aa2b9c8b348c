#include "table/notices.h"

#include <stdarg.h>

#include "base/text.h"

void notice(notices *all, ionturb_message_kind kind, const char *format, ...) {
    if (all->count == COUNT_OF(all->item))
        return;
    char *text = all->item[all->count].text;
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof all->item[0].text, format, values);
    va_end(values);
    for (size_t i = 0; i < all->count; i++)
        if (text_same(all->item[i].text, text))
            return;
    all->item[all->count++].kind = kind;
}
