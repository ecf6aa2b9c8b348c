#include "input/guess.h"

#include <string.h>

#include "base/text.h"
#include "input/units.h"

typedef struct {
    const column *into;
    const char *names[10];   /* the whole name */
    const char *signs[5];    /* in the name or the description, the best first */
    const char *against[10]; /* likewise */
} likeness;

#define MAGNETIC "magnetic", "invariant", "dipole", "apex", "QD", "foot", "solar", "pierce"

static const likeness LIKENESSES[] = {
    {&COLUMN_LAT,
     {"lat", "latitude", "glat", "gdlat", "geo_lat", "LatGeo"},
     {"latitude", "_lat"},
     {MAGNETIC}},
    {&COLUMN_LON,
     {"lon", "longitude", "glon", "long", "geo_lon", "LonGeo"},
     {"longitude", "_lon"},
     {MAGNETIC}},
    {&COLUMN_RADIUS, {"radius", "r"}, {"radius", "radial distance"}, {"gyro"}},
    {&COLUMN_GEODETIC_HEIGHT,
     {"alt", "altitude", "height", "gdalt"},
     {"altitude", "height", "_alt"},
     {MAGNETIC}},
    {&COLUMN_NE,
     {"Ne", "N_ion", "Ni", "N_elec", "n_e", "n", "dens", "density"},
     {"electron density", "plasma density", "ion density", "dens"},
     {"neutral", "mass", "gradient", "fluctuation", "current"}},
    {&COLUMN_TE,
     {"Te", "T_elec", "t_e"},
     {"electron temp", "electron_temp", "electronTemp"},
     {"gradient"}},
    {&COLUMN_PRN, {"PRN", "svid"}, {"PRN"}},
    {&COLUMN_ABS_STEC, {"Absolute_STEC", "STEC", "TEC", "Abs_STEC"}, {"slant"}, {"relative"}},
};

static bool mentions(const dataset_variable *v, const char *word) {
    return strcasestr(v->name, word) || strcasestr(v->description, word);
}

static bool mentions_any(const dataset_variable *v, const char *const *words) {
    for (; *words; words++)
        if (mentions(v, *words))
            return true;
    return false;
}

/* 0 if it is not like it at all. */
static int score(const dataset_variable *v, const likeness *like) {
    static const char *const ABOUT_ANOTHER[] = {"error", "flag", "qual", "uncertain",
                                                "sigma", "std",  NULL};
    enum { FOR_A_NAME = 100, FOR_A_SIGN = 20, FOR_A_UNIT = 10 };
    double factor = 0;
    if (v->kind == HOLDS_TIMES || (v->kind == HOLDS_TEXT && like->into != &COLUMN_PRN))
        return 0;
    int for_unit = factor_of_units(like->into, v->units, &factor) ? FOR_A_UNIT : 0;
    int place = text_choice(v->name, like->names);
    if (place >= 0)
        return FOR_A_NAME - place + for_unit;
    if (mentions_any(v, ABOUT_ANOTHER) || mentions_any(v, like->against))
        return 0;
    for (int i = 0; like->signs[i]; i++)
        if (mentions(v, like->signs[i]))
            return FOR_A_SIGN - i + for_unit;
    return like->into == &COLUMN_NE ? for_unit : 0;
}

const dataset_variable *guess_variable(const dataset *d, const column *into) {
    const dataset_variable *best = NULL;
    int best_score = 0;
    for (const likeness *like = LIKENESSES; like < LIKENESSES + COUNT_OF(LIKENESSES); like++)
        for (size_t i = 0; like->into == into && i < d->variables.count; i++) {
            int found = score(&d->variables.items[i], like);
            if (found > best_score) {
                best = &d->variables.items[i];
                best_score = found;
            }
        }
    return best;
}

/* What is needed but not found is left for the user to fill in. */
static void add_pair(const dataset *d, const column *into, bool needed, buffer *pairs) {
    const dataset_variable *v = guess_variable(d, into);
    if (v || needed)
        buffer_printf(pairs, ",%s=%s", key_of_column(into), v ? v->name : "NAME");
}

static void add_for_a_shell(char *text, buffer *out) {
    static const char PLAIN[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_=,.+/-";
    text_make_printable(text);
    const char *quote = text[strspn(text, PLAIN)] ? "'" : "";
    buffer_add_text(out, quote);
    for (; *text; text++)
        if (*text == '\'')
            buffer_add_text(out, "'\\''");
        else
            buffer_add(out, text, 1);
    buffer_add_text(out, quote);
}

bool add_guessed_vars(const dataset *d, const char *time_name, buffer *out) {
    bool has_plasma = guess_variable(d, &COLUMN_NE) || guess_variable(d, &COLUMN_TE);
    if (!has_plasma && !guess_variable(d, &COLUMN_ABS_STEC))
        return false;
    SCOPED(buffer) pairs = {0};
    buffer_printf(&pairs, "time=%s", time_name ? time_name : "NAME");
    add_pair(d, &COLUMN_LAT, has_plasma, &pairs);
    add_pair(d, &COLUMN_LON, has_plasma, &pairs);
    add_pair(d, guess_variable(d, &COLUMN_RADIUS) ? &COLUMN_RADIUS : &COLUMN_GEODETIC_HEIGHT,
             has_plasma, &pairs);
    if (has_plasma) {
        add_pair(d, &COLUMN_NE, false, &pairs);
        add_pair(d, &COLUMN_TE, false, &pairs);
    } else {
        add_pair(d, &COLUMN_PRN, true, &pairs);
        add_pair(d, &COLUMN_ABS_STEC, true, &pairs);
    }
    if (pairs.failed)
        return false;
    buffer_add_text(out, "--vars ");
    add_for_a_shell(pairs.data, out);
    return true;
}
