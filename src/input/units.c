#include "input/units.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

#define ESA_FILL 9.99999e9
#define SMALLEST_STANDARD_FILL 1e29 /* CDF's are -1e30 and -1e31, netCDF's is 1e37 */
#define LARGEST_VALUE 9.9e9
#define KELVIN_PER_EV 11604.518
#define LOWEST_RADIUS_M 6.3e6
#define HIGHEST_RADIUS_M 1e8

typedef struct {
    const char *title;
    double factor;
    double lowest, highest;    /* of a typical value that suggests this unit; both 0 if none does */
    const char *spellings[12]; /* as simplify_units leaves them */
} unit;

/* A family's first unit is the column's own. */
static const unit DENSITY_UNITS[] = {
    {"cm^-3", 1, 0, 3e7, {"cm-3", "/cm3", "/cc", "cc-1", "cc", "cm3"}},
    {"m^-3", 1e-6, 3e7, INFINITY, {"m-3", "/m3"}},
    {0}};
static const unit TEMPERATURE_UNITS[] = {
    {"K", 1, 30, INFINITY, {"k", "kelvin", "degk", "degreesk"}},
    {"eV", KELVIN_PER_EV, 0, 30, {"ev"}},
    {0}};
static const unit TEC_UNITS[] = {{"TECU", 1, 0, 1e9, {"tecu", "tec", "tecunits"}},
                                 {"m^-2", 1e-16, 1e9, INFINITY, {"m-2", "/m2"}},
                                 {0}};
static const unit ANGLE_UNITS[] = {
    {"deg", 1, 0, INFINITY, {"deg", "degree", "degrees", "degreesnorth", "degreeseast"}},
    {"rad", 180 / M_PI, 0, 0, {"rad", "radian", "radians"}},
    {0}};
static const unit HEIGHT_UNITS[] = {{"km", 1, 0, 6e4, {"km", "kilometers", "kilometres"}},
                                    {"m", 1e-3, 6e4, INFINITY, {"m", "meters", "metres"}},
                                    {0}};
/* The size of a distance from the Earth's centre tells metres from kilometres, value by value. */
static const unit DISTANCE_UNITS[] = {
    {"m", 1, 0, INFINITY, {"m", "km"}}, {"Re", 6371.2e3, 0, 0, {"re"}}, {0}};

static bool is_distance(const column *c) { return c == &COLUMN_RADIUS || c->is_vector; }
static bool is_plasma(const column *c) { return c == &COLUMN_NE || c == &COLUMN_TE; }

static const unit *family_of(const column *c) {
    if (c == &COLUMN_NE)
        return DENSITY_UNITS;
    if (c == &COLUMN_TE)
        return TEMPERATURE_UNITS;
    if (c == &COLUMN_LAT || c == &COLUMN_LON || c == &COLUMN_GIVEN_ELEVATION)
        return ANGLE_UNITS;
    if (c == &COLUMN_GEODETIC_HEIGHT)
        return HEIGHT_UNITS;
    if (is_distance(c))
        return DISTANCE_UNITS;
    return c->unit == &UNIT_TECU ? TEC_UNITS : NULL;
}

const char *usual_units_of(const column *c) {
    const unit *family = family_of(c);
    if (family == DENSITY_UNITS)
        return "give cm^-3 or m^-3";
    if (family == TEMPERATURE_UNITS)
        return "give K or eV";
    if (family == ANGLE_UNITS)
        return "give deg or rad";
    if (family == TEC_UNITS)
        return "give TECU or m^-2";
    return family ? "give km or m" : "it has none";
}

/* Drops what is counted, and all markup: "ions/cm^{3}" and IDL's "#/cm!U3!N" become "/cm3". */
static void simplify_units(const char *text, char *simple, size_t size) {
    static const struct {
        const char *from, *to;
    } REPLACED[] = {{"electrons", ""},
                    {"particles", ""},
                    {"number", ""},
                    {"ions", ""},
                    {"el/", "/"},
                    {"n/", "/"},
                    {"1/", "/"},
                    {"per", "/"},
                    {"!u", ""},
                    {"!e", ""},
                    {"!a", ""},
                    {"!n", ""},
                    {"\xE2\x81\xBB", "-"},
                    {"\xC2\xB3", "3"},
                    {"\xC2\xB2", "2"}};
    char lower[96], *out = simple;
    text_copy(lower, sizeof lower, text);
    for (char *c = lower; *c; c++)
        *c = (char)tolower((uint8_t)*c);
    for (const char *at = lower; *at && out + 1 < simple + size;) {
        size_t i = 0;
        while (i < COUNT_OF(REPLACED) && !text_starts(at, REPLACED[i].from))
            i++;
        bool replaced = i < COUNT_OF(REPLACED);
        const char *next = replaced ? REPLACED[i].to : at;
        if (*next && !strchr(" ^{}()[]*#_$", *next))
            *out++ = *next;
        at += replaced ? strlen(REPLACED[i].from) : 1;
    }
    *out = '\0';
}

/* Takes a leading "1e6" or "10^6" off the text. */
static double take_multiplier(const char **text) {
    char *end = NULL;
    double multiplier = 1;
    if (text_starts(*text, "10^") && is_digit((*text)[3]))
        multiplier = pow(10, (double)strtol(*text + 3, &end, 10));
    else if ((text_starts(*text, "1e") || text_starts(*text, "1E")) && !strchr("vV", (*text)[2]))
        multiplier = strtod(*text, &end);
    *text = end ? end : *text;
    return multiplier;
}

static const unit *find_unit(const column *c, const char *units, double *multiplier) {
    char simple[96];
    *multiplier = take_multiplier(&units);
    simplify_units(units, simple, sizeof simple);
    for (const unit *u = family_of(c); u && u->title && *multiplier > 0; u++)
        if (text_choice(simple, u->spellings) >= 0)
            return u;
    return NULL;
}

bool factor_of_units(const column *c, const char *units, double *factor) {
    double multiplier = 1;
    const unit *found = find_unit(c, units, &multiplier);
    *factor = found ? found->factor * multiplier : 1;
    return found != NULL;
}

INLINE bool is_fill(double value) {
    return !(fabs(value) < SMALLEST_STANDARD_FILL) | (value == ESA_FILL);
}

static int compare_doubles(const void *a, const void *b) {
    return COMPARE(*(const double *)a, *(const double *)b);
}

/* The median size in a sample. NaN if there are no values. */
static double typical_size(const raw_variable *v) {
    enum { SAMPLE_SIZE = 101 };
    double sample[SAMPLE_SIZE];
    size_t found = 0, stride = v->count / SAMPLE_SIZE + 1;
    for (size_t i = 0; i < v->count && found < SAMPLE_SIZE;) {
        bool usable = !is_fill(v->values[i]) && v->values[i] != 0;
        if (usable)
            sample[found++] = fabs(v->values[i]);
        i += usable ? stride : 1;
    }
    qsort(sample, found, sizeof *sample, compare_doubles);
    return found ? sample[found / 2] : NAN;
}

static const unit *unit_by_size(const unit *family, double typical) {
    for (const unit *u = family; u->title; u++)
        if (typical > u->lowest && typical <= u->highest)
            return u;
    return family;
}

/* Labels are sometimes wrong, so one gives way to values that are far outside its range. */
static bool size_allows(const unit *labelled, double typical) {
    const double margin = 10;
    return labelled->highest == 0 || isnan(typical) ||
           (typical > labelled->lowest / margin && typical <= labelled->highest * margin);
}

static double choose_factor(const raw_variable *v, notices *notes) {
    const unit *own = family_of(v->into);
    double factor = 1, multiplier = 1;
    if (!own || factor_of_units(v->into, v->given_units, &factor))
        return factor;
    /* Raw temperatures can have any size. */
    double typical = v->verbatim && v->into == &COLUMN_TE ? NAN : typical_size(v);
    const unit *labelled = find_unit(v->into, v->label, &multiplier);
    if (labelled && size_allows(labelled, typical * multiplier)) {
        if (labelled->factor * multiplier != 1 && v->into->role == ROLE_MEASURED)
            notice(notes, IONTURB_MESSAGE_NOTICE, "%s is in %s, and was converted to %s", v->name,
                   v->label, own->title);
        return labelled->factor * multiplier;
    }
    const unit *likely = unit_by_size(own, typical);
    bool needs_saying =
        likely != own || labelled || (!v->verbatim && (is_plasma(v->into) || own == HEIGHT_UNITS));
    if (needs_saying && !isnan(typical))
        notice(
            notes, labelled ? IONTURB_MESSAGE_WARNING : IONTURB_MESSAGE_NOTICE,
            "%s is taken to be in %s from the size of its values%s%s%s%s; if it is not, give its "
            "unit: --vars %s=%s:UNIT",
            v->name, likely->title, labelled ? ", against its label " : "",
            labelled ? v->label : "", likely != own ? ", and was converted to " : "",
            likely != own ? own->title : "", v->key, v->name);
    return likely->factor;
}

/* These return how many values they blanked that were not fill values. */

VECTORISED static size_t scale_and_limit(double *values, size_t count, double factor, double lowest,
                                         double highest) {
    size_t impossible = 0;
    for (size_t i = 0; i < count; i++) {
        double scaled = values[i] * factor;
        bool filled = is_fill(values[i]), possible = (scaled >= lowest) & (scaled <= highest);
        impossible += (size_t)(!filled & !possible);
        values[i] = (!filled & possible) ? scaled : NAN;
    }
    return impossible;
}

INLINE bool is_possible_distance(double squared_m) {
    return (squared_m > LOWEST_RADIUS_M * LOWEST_RADIUS_M) &
           (squared_m < HIGHEST_RADIUS_M * HIGHEST_RADIUS_M);
}

INLINE double factor_to_metres(double squared) {
    double factor = squared < 1e5 * 1e5 ? 1e3 : 1;
    return is_possible_distance(squared * factor * factor) ? factor : NAN;
}

VECTORISED static size_t radii_to_metres(double *radius, size_t count) {
    size_t impossible = 0;
    for (size_t i = 0; i < count; i++) {
        double factor = factor_to_metres(radius[i] * fabs(radius[i]));
        impossible += (size_t)(isnan(factor) && !is_fill(radius[i]));
        radius[i] *= factor;
    }
    return impossible;
}

/* As a rule all are in metres already. Seeing that is several times faster than converting. */
VECTORISED static bool are_possible_in_metres(const double *xyz, size_t count) {
    size_t possible = 0;
    for (const double *p = xyz; p < xyz + 3 * count; p += 3)
        possible += (size_t)is_possible_distance(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
    return possible == count;
}

static size_t positions_to_metres(double *xyz, size_t count) {
    enum { BLOCK = 256 };
    size_t impossible = 0;
    for (size_t first = 0; first < count; first += BLOCK) {
        size_t end = MIN(first + BLOCK, count);
        if (are_possible_in_metres(xyz + 3 * first, end - first))
            continue;
        for (double *p = xyz + 3 * first; p < xyz + 3 * end; p += 3) {
            double factor = factor_to_metres(p[0] * p[0] + p[1] * p[1] + p[2] * p[2]);
            impossible += (size_t)(isnan(factor) && !is_fill(p[0]));
            p[0] *= factor;
            p[1] *= factor;
            p[2] *= factor;
        }
    }
    return impossible;
}

static size_t convert(const raw_variable *v, double factor) {
    const column *c = v->into;
    if (is_distance(c)) {
        for (size_t i = 0; factor != 1 && i < v->count * column_width(c); i++)
            v->values[i] *= factor;
        return c->is_vector ? positions_to_metres(v->values, v->count)
                            : radii_to_metres(v->values, v->count);
    }
    double highest = c->largest > 0 ? c->largest : LARGEST_VALUE, lowest = -highest;
    if (is_plasma(c) && !v->verbatim)
        lowest = 0;
    else if (c == &COLUMN_GEODETIC_HEIGHT)
        lowest = -1;
    return scale_and_limit(v->values, v->count, factor, lowest, highest);
}

static bool refuse_position(const raw_variable *v, double typical, failure *why) {
    if (v->into == &COLUMN_RADIUS)
        return FAIL_INPUT(why,
                          "%s is about %.6g, which is no distance from the Earth's centre in m or "
                          "km; if it is a height above the ellipsoid, add --vars height=%s",
                          v->name, typical, v->name);
    return FAIL_INPUT(why,
                      "most values of %s cannot be right for %s; name another with --vars %s=NAME",
                      v->name, v->key, v->key);
}

bool tidy_variable(const raw_variable *v, notices *notes, failure *why) {
    for (size_t i = 0; v->fill != 0 && i < v->count * column_width(v->into); i++)
        v->values[i] = v->values[i] == v->fill ? NAN : v->values[i];
    double typical = v->into == &COLUMN_RADIUS ? typical_size(v) : NAN;
    size_t impossible = convert(v, choose_factor(v, notes));
    if (impossible == 0 || v->into->role == ROLE_FLAG)
        return true;
    if ((v->into->of_epoch || v->into->is_vector) && 2 * impossible > v->count)
        return refuse_position(v, typical, why);
    notice(notes, IONTURB_MESSAGE_WARNING, "%zu values of %s cannot be right, and count as missing",
           impossible, v->name);
    return true;
}
