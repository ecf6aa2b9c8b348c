#include "table/link.h"

#include "base/text.h"

static const struct {
    char letter;
    const char *prefix; /* GPS has none, as in TITIPy's names */
} SYSTEMS[LINK_SYSTEMS] = {[SYSTEM_GPS] = {'G', ""},
                           [SYSTEM_GLONASS] = {'R', "R"},
                           [SYSTEM_GALILEO] = {'E', "E"},
                           [SYSTEM_BEIDOU] = {'C', "C"}};

bool system_of_letter(char letter, link_system *system) {
    for (int i = 0; i < LINK_SYSTEMS; i++)
        if (SYSTEMS[i].letter == letter) {
            *system = (link_system)i;
            return true;
        }
    return false;
}

static stamp spell_link(link_id link, const char *space) {
    stamp s;
    text_format(s.text, sizeof s.text, "PRN%s%s%02d", space, SYSTEMS[link.system].prefix,
                link.number);
    return s;
}

stamp link_name(link_id link) { return spell_link(link, ""); }

stamp link_title(link_id link) { return spell_link(link, " "); }
