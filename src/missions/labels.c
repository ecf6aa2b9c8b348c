#include "missions/labels.h"

#include <string.h>

#include "base/date_parse.h"
#include "base/text.h"
#include "missions/catalogue.h"

enum { DATE_DIGITS = 8 };

static bool is_letter_id(const satellite *s) { return !s->id[1]; }

stamp day_name(satellite_day id) {
    stamp name;
    text_format(name.text, sizeof name.text, "%s%s%s", format_day(id.day, "").text,
                is_letter_id(id.satellite) ? "" : "_", id.satellite->id);
    return name;
}

bool parse_day_name(const char *name, satellite_day *id) {
    char digits[DATE_DIGITS + 1];
    int last_day = 0;
    text_copy(digits, sizeof digits, name);
    if (strspn(digits, "0123456789") != DATE_DIGITS || !parse_period(digits, &id->day, &last_day))
        return false;
    const char *rest = name + DATE_DIGITS;
    failure ignored;
    id->satellite = *rest == '_' ? satellite_of_name(rest + 1, &ignored) : find_satellite(rest);
    return id->satellite && text_same(day_name(*id).text, name);
}

static void append(label *to, const char *joint, const char *text) {
    size_t length = strlen(to->text);
    text_format(to->text + length, sizeof to->text - length, "%s%s", length ? joint : "", text);
}

/* `part` may be NULL. */
static label stem_with(const satellite *s, const char *part) {
    label stem = {""};
    append(&stem, "_", is_letter_id(s) ? s->mission->name : s->id);
    if (part)
        append(&stem, "_", part);
    if (is_letter_id(s))
        append(&stem, "_", s->id);
    return stem;
}

label satellite_stem(const satellite *s) { return stem_with(s, NULL); }

label product_stem(satellite_day id, const char *part) {
    label stem = stem_with(id.satellite, part);
    append(&stem, "_", format_day(id.day, "_").text);
    return stem;
}

label day_stem(satellite_day id) { return product_stem(id, NULL); }

/* Letters of one mission run together. */
static label list_of(const satellite_list *satellites, bool with_titles) {
    label all = {""};
    for (size_t i = 0; i < satellites->count; i++) {
        const satellite *s = satellites->items[i], *before = i ? satellites->items[i - 1] : NULL;
        if (before && before->mission == s->mission && is_letter_id(before) && is_letter_id(s))
            append(&all, "", s->id);
        else
            append(&all, ", ", with_titles ? s->title : s->id);
    }
    return all;
}

label ids_of(const satellite_list *satellites) { return list_of(satellites, false); }

label titles_of(const satellite_list *satellites) { return list_of(satellites, true); }

label credits_of(const satellite_list *satellites) {
    label all = {""};
    for (size_t i = 0; i < satellites->count; i++)
        if (!strstr(all.text, satellites->items[i]->credit))
            append(&all, ", ", satellites->items[i]->credit);
    return all;
}
