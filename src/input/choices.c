#include "input/choices.h"

#include <string.h>

#include "base/text.h"
#include "formats/time_scale.h"
#include "input/units.h"

const column COLUMN_INPUT_TIME = {"time", &UNIT_NONE, 0, "The time, as the input has it"};
const column COLUMN_SPACECRAFT = {"Spacecraft", &UNIT_NONE, 0, "The satellite's number"};

typedef enum { FOR_ANY_SHAPE, FOR_TRACKS, FOR_LINKS } key_use;

static const struct {
    const char *words[4]; /* the usual one first */
    const column *into;
    key_use use;
} KEYS[] = {
    {{"time", "Timestamp"}, &COLUMN_INPUT_TIME, FOR_ANY_SHAPE},
    {{"lat", "latitude"}, &COLUMN_LAT, FOR_ANY_SHAPE},
    {{"lon", "longitude"}, &COLUMN_LON, FOR_ANY_SHAPE},
    {{"radius"}, &COLUMN_RADIUS, FOR_ANY_SHAPE},
    {{"height", "alt", "altitude"}, &COLUMN_GEODETIC_HEIGHT, FOR_ANY_SHAPE},
    {{"satellite", "Spacecraft"}, &COLUMN_SPACECRAFT, FOR_ANY_SHAPE},
    {{"Ne"}, &COLUMN_NE, FOR_TRACKS},
    {{"Te"}, &COLUMN_TE, FOR_TRACKS},
    {{"Flag_Ne"}, &COLUMN_FLAG_NE, FOR_TRACKS},
    {{"Flag_Te"}, &COLUMN_FLAG_TE, FOR_TRACKS},
    {{"PRN"}, &COLUMN_PRN, FOR_LINKS},
    {{"GPS_Position"}, &COLUMN_TRANSMITTER_POSITION, FOR_LINKS},
    {{"LEO_Position"}, &COLUMN_RECEIVER_POSITION, FOR_LINKS},
    {{"Absolute_STEC", "Abs_STEC"}, &COLUMN_ABS_STEC, FOR_LINKS},
    {{"Absolute_VTEC", "Abs_VTEC"}, &COLUMN_ABS_VTEC, FOR_LINKS},
    {{"Relative_STEC", "Rel_STEC"}, &COLUMN_REL_STEC, FOR_LINKS},
    {{"Relative_STEC_RMS", "Rel_STEC_RMS"}, &COLUMN_REL_STEC_RMS, FOR_LINKS},
    {{"Elevation_Angle"}, &COLUMN_GIVEN_ELEVATION, FOR_LINKS},
};
_Static_assert(COUNT_OF(KEYS) <= MOST_CHOICES, "every key can be given");

const char *key_of_column(const column *into) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (KEYS[i].into == into)
            return KEYS[i].words[0];
    return NULL;
}

bool shape_takes(table_shape shape, const column *into) {
    key_use own = shape == SHAPE_TRACK ? FOR_TRACKS : FOR_LINKS;
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (KEYS[i].into == into)
            return KEYS[i].use == FOR_ANY_SHAPE || KEYS[i].use == own;
    return false;
}

const variable_choice *choice_for(const variable_choices *vars, const column *into) {
    for (size_t i = 0; vars && i < vars->count; i++)
        if (vars->item[i].into == into)
            return &vars->item[i];
    return NULL;
}

const char *chosen_name(const variable_choices *vars, const variable *row) {
    const variable_choice *choice = choice_for(vars, row->into);
    return choice ? choice->name : row->name;
}

static bool find_key(const char *word, const column **into, failure *why) {
    SCOPED(buffer) all = {0};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++) {
        *into = KEYS[i].into;
        if (text_choice(word, KEYS[i].words) >= 0)
            return true;
        buffer_printf(&all, "%s%s", i ? ", " : "", KEYS[i].words[0]);
    }
    return FAIL_USAGE(why, "'%.40s' is not one of the keys %s", word, buffer_text(&all));
}

static bool check_units(const variable_choice *choice, failure *why) {
    time_scale scale;
    double factor = 0;
    if (!choice->units[0])
        return true;
    if (choice->into == &COLUMN_INPUT_TIME)
        return time_scale_of_units(choice->units, "", &scale) ||
               FAIL_USAGE(why,
                          "'%s' is not one of " TIME_SCALE_WORDS
                          ", nor like 'seconds since 2015-03-17'",
                          choice->units);
    return factor_of_units(choice->into, choice->units, &factor) ||
           FAIL_USAGE(why, "'%s' is not a unit of %s; %s", choice->units,
                      key_of_column(choice->into), usual_units_of(choice->into));
}

static bool read_choice(char *text, variable_choice *choice, failure *why) {
    char *name = strchr(text, '=');
    if (!name)
        return FAIL_USAGE(why, "'%.40s' is not KEY=VARIABLE, as in Ne=density", text);
    *name++ = '\0';
    char *units = strchr(name, ':');
    if (units)
        *units++ = '\0';
    text_copy(choice->name, sizeof choice->name, text_trim(name));
    text_copy(choice->units, sizeof choice->units, units ? text_trim(units) : "");
    if (!find_key(text_trim(text), &choice->into, why))
        return false;
    if (!choice->name[0])
        return FAIL_USAGE(why, "%s= names no variable", key_of_column(choice->into));
    return check_units(choice, why);
}

bool add_variable_choices(variable_choices *vars, const char *text, failure *why) {
    char copy[sizeof vars->text], *rest = copy;
    size_t used = strlen(vars->text);
    if (used + strlen(text) + 1 >= sizeof copy)
        return FAIL_USAGE(why, "it is longer than the limit of %zu characters", sizeof copy);
    text_copy(copy, sizeof copy, text);
    for (char *part = text_next_word(&rest, ","); part; part = text_next_word(&rest, ",")) {
        variable_choice choice = {0};
        if (!read_choice(part, &choice, why))
            return false;
        const variable_choice *earlier = choice_for(vars, choice.into);
        size_t at = earlier ? (size_t)(earlier - vars->item) : vars->count++;
        vars->item[at] = choice;
    }
    if (vars->count == 0)
        return FAIL_USAGE(why, "give pairs such as time=Epoch,Ne=density");
    if (choice_for(vars, &COLUMN_RADIUS) && choice_for(vars, &COLUMN_GEODETIC_HEIGHT))
        return FAIL_USAGE(why, "give radius or height, not both");
    text_format(vars->text + used, sizeof vars->text - used, "%s%s", used ? "," : "", text);
    return true;
}
