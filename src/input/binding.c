#include "input/binding.h"

#include <string.h>

#include "base/text.h"
#include "formats/time_scale.h"
#include "input/guess.h"

static const dataset_variable *find_part(const dataset *d, const char *name) {
    const dataset_variable *found = dataset_find(d, name);
    int number = 0;
    if (!found && d->has_numbered_columns && text_to_int(name, 1, (int)d->variables.count, &number))
        return &d->variables.items[number - 1];
    return found;
}

/* As HAPI clients, viresclient, MATLAB and R name the columns of a vector. */
static bool bind_spread_vector(const dataset *d, const char *name, bound_variable *out) {
    static const char *const ENDINGS[][3] = {
        {"[0]", "[1]", "[2]"}, {"_X", "_Y", "_Z"}, {"_0", "_1", "_2"}, {"_1", "_2", "_3"},
        {"[1]", "[2]", "[3]"}, {".1", ".2", ".3"}, {".x", ".y", ".z"}, {"X", "Y", "Z"},
        {"0", "1", "2"},       {"1", "2", "3"}};
    for (size_t style = 0; style < COUNT_OF(ENDINGS); style++) {
        for (out->part_count = 0; out->part_count < 3; out->part_count++) {
            char part[VARIABLE_NAME_SIZE];
            text_format(part, sizeof part, "%s%s", name, ENDINGS[style][out->part_count]);
            out->parts[out->part_count] = dataset_find(d, part);
            if (!out->parts[out->part_count])
                break;
        }
        if (out->part_count == 3)
            return true;
    }
    out->part_count = 0;
    return false;
}

static bool bind_parts(const dataset *d, char *names, bound_variable *out) {
    size_t count = 0;
    for (char *part = text_next_word(&names, "+"); part; part = text_next_word(&names, "+")) {
        const dataset_variable *found = count < MOST_PARTS ? find_part(d, part) : NULL;
        if (!found)
            return false;
        out->parts[count++] = found;
    }
    out->part_count = count;
    return count > 0;
}

static bool bind_one(const dataset *d, char *name, bool is_vector, bound_variable *out) {
    if (name[0] == '@' && *dataset_attribute_text(d, name + 1)) {
        out->constant = dataset_attribute_text(d, name + 1);
        return true;
    }
    out->parts[0] = find_part(d, name); /* its own name may have a '+' in it, as O+ has */
    out->part_count = out->parts[0] ? 1 : 0;
    return out->parts[0] || (is_vector && bind_spread_vector(d, name, out)) ||
           bind_parts(d, name, out);
}

bool bind_name(const dataset *d, const char *name, bool is_vector, bound_variable *out) {
    char copy[VARIABLE_NAME_SIZE], *rest = copy;
    text_copy(copy, sizeof copy, name);
    out->name = name;
    out->part_count = 0;
    for (char *one = text_next_word(&rest, "|"); one; one = text_next_word(&rest, "|"))
        if (bind_one(d, one, is_vector, out))
            return true;
    return false;
}

static bool is_surely_time(const dataset_variable *v) {
    time_scale scale;
    return v && (v->kind == HOLDS_TIMES || time_scale_of_units(v->units, v->calendar, &scale));
}

/* A column that is surely a time beats one of bare numbers, whatever they are called. */
static bool bind_usual_time(const dataset *d, bound_variable *out) {
    static const char *const NAMES[] = {
        "Timestamp", "Epoch", "date+time", "date+UT",   "date+UTC", "time",    "datetime",
        "date_time", "UTC",   "Time_UTC",  "unix_time", "tt2000",   "datenum", "MJD2000",
        "MJD",       "JD",    "GPS_time",  "times",     "t",        "UT",      "date"};
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (bind_name(d, NAMES[i], false, out) && is_surely_time(out->parts[0]) &&
            is_surely_time(out->parts[out->part_count - 1]))
            return true;
    for (size_t i = 0; i < d->variables.count; i++)
        if (is_surely_time(&d->variables.items[i]) && d->variables.items[i].count > 1)
            return bind_name(d, d->variables.items[i].name, false, out);
    if (bind_name(d,
                  "year+month+day+hour+minute+second|year+month+day+hour+min+sec+msec|year+month+"
                  "day+hour+min+sec",
                  false, out))
        return true;
    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (!strchr(NAMES[i], '+') && bind_name(d, NAMES[i], false, out))
            return true;
    return false;
}

static void bind_time(const dataset *d, const baseline *b, const variable_choices *vars,
                      bound_variable *out) {
    const variable_choice *choice = choice_for(vars, &COLUMN_INPUT_TIME);
    *out = (bound_variable){.units = choice ? choice->units : ""};
    if (choice && bind_name(d, choice->name, false, out))
        return;
    out->units = b->time_units ? b->time_units : "";
    if (bind_name(d, b->time_name, false, out))
        return;
    out->units = "";
    if (choice || !bind_usual_time(d, out))
        out->name = choice ? choice->name : b->time_name;
}

/* ESA names a variable's flag after it. */
static bool bind_flag_of_choice(const dataset *d, const variable *flag,
                                const variable_choices *vars, bound_variable *out) {
    bool judges_one = flag->rejects && !flag->rejects[1];
    const variable_choice *judged = judges_one ? choice_for(vars, flag->rejects[0]) : NULL;
    char name[VARIABLE_NAME_SIZE];
    if (!judged || !flag->name[0])
        return false;
    text_format(name, sizeof name, "Flags_%s", judged->name);
    const dataset_variable *found = dataset_find(d, name);
    return found && bind_name(d, found->name, false, out);
}

/* One --vars serves all files of a run, so a file that has its own name for a place keeps it. A
 * measurement is never taken from another variable than the user has named. */
static void bind_row(const dataset *d, const variable *row, const variable_choices *vars,
                     bound_variable *out) {
    const variable_choice *choice = choice_for(vars, row->into);
    *out = (bound_variable){.row = row, .units = choice ? choice->units : ""};
    if (choice && (bind_name(d, choice->name, row->into->is_vector, out) ||
                   row->into->role != ROLE_OTHER || strchr(row->name, '|')))
        return;
    out->units = row->units ? row->units : "";
    if (!bind_flag_of_choice(d, row, vars, out) &&
        !bind_name(d, row->name, row->into->is_vector, out) && choice)
        out->name = choice->name;
}

const bound_variable *bound_to(const binding *b, const column *into) {
    for (size_t i = 0; i < b->count; i++)
        if (b->item[i].row->into == into && is_bound(&b->item[i]))
            return &b->item[i];
    return NULL;
}

static void unbind(binding *b, const column *into) {
    for (size_t i = 0; i < b->count; i++)
        if (b->item[i].row->into == into)
            b->item[i].part_count = 0;
}

/* Of a variable and its stand-in, only one is read: the stand-in only if the user names it. */
static void settle_stand_ins(binding *b, const variable_choices *vars) {
    for (size_t i = 0; i < b->count; i++) {
        const variable *row = b->item[i].row;
        if (!row->instead_of || !bound_to(b, row->instead_of) || !is_bound(&b->item[i]))
            continue;
        unbind(b, choice_for(vars, row->into) ? row->instead_of : row->into);
    }
}

void bind_baseline(const dataset *d, const product *p, const baseline *b,
                   const variable_choices *vars, binding *out) {
    out->product = p;
    out->from = b;
    out->verbatim = b->verbatim;
    out->count = 0;
    bind_time(d, b, vars, &out->time);
    for (const variable *row = b->variables; row->name && out->count < COUNT_OF(out->item); row++)
        bind_row(d, row, vars, &out->item[out->count++]);
    settle_stand_ins(out, vars);
}

static bool is_made_up_for(const binding *b, const column *c) {
    if (c->of_epoch && !b->verbatim && bound_to(b, &COLUMN_RECEIVER_POSITION))
        return true;
    for (size_t i = 0; i < b->count; i++)
        if (b->item[i].row->instead_of == c && is_bound(&b->item[i]))
            return true;
    return false;
}

static lack lack_of(const column *c) {
    if (c == &COLUMN_LAT)
        return LACKS_LAT;
    if (c == &COLUMN_LON)
        return LACKS_LON;
    if (c == &COLUMN_RADIUS)
        return LACKS_RADIUS;
    return c == &COLUMN_TRANSMITTER_POSITION ? LACKS_TRANSMITTER : LACKS_FOR_GOOD;
}

/* Of a radius that the baseline has as a height, the height is what to ask for. */
static const bound_variable *to_ask_for(const binding *b, const bound_variable *lacking) {
    for (size_t i = 0; i < b->count; i++) {
        const bound_variable *other = &b->item[i];
        bool is_chosen = other->name != other->row->name;
        if (other->row->instead_of == lacking->row->into && (is_chosen || !lacking->name[0]))
            return other;
    }
    return lacking;
}

static void explain(const binding *b, const dataset *d, const char *name, const column *into,
                    bool is_original, failure *why) {
    const char *key = key_of_column(into);
    const dataset_variable *likely = guess_variable(d, into);
    bool has_own_name = name[0] && !strchr(name, '|');
    char advice[400] = "";
    if (key && !is_original)
        text_format(advice, sizeof advice, "%sname %s with --vars %s=%s%s",
                    has_own_name ? ", or " : "", has_own_name ? "another" : "it", key,
                    likely ? likely->name : "NAME", likely ? "" : " (ionturb info lists them)");
    if (!has_own_name)
        failure_set(why, IONTURB_ERROR_INPUT, "it has no %s under a usual name; %s",
                    key ? key : into->name, advice);
    else
        failure_set(why, IONTURB_ERROR_INPUT, "this %s file lacks the variable %s; %s%s",
                    b->product->name, name,
                    is_original ? "get it again, or rename it if it is your own selection"
                                : "export it again with that one",
                    advice);
}

unsigned find_lacks(const binding *b, const dataset *d, bool is_original, failure *why) {
    if (!is_bound(&b->time)) {
        explain(b, d, b->time.name, &COLUMN_INPUT_TIME, is_original, why);
        return LACKS_FOR_GOOD;
    }
    const bound_variable *first = NULL, *measurement = NULL;
    unsigned lacks = LACKS_MEASUREMENTS;
    for (const bound_variable *v = b->item; v < b->item + b->count; v++) {
        const variable *row = v->row;
        if (row->into->role == ROLE_MEASURED && is_bound(v))
            lacks &= ~(unsigned)LACKS_MEASUREMENTS;
        if (row->into->role == ROLE_MEASURED && (!measurement || !measurement->name[0]))
            measurement = v;
        bool needed = row->need == NEED_ALWAYS || (row->need == NEED_IN_ORIGINALS && is_original);
        if (!needed || is_bound(v) || is_made_up_for(b, row->into))
            continue;
        lacks |= is_original ? LACKS_FOR_GOOD : lack_of(row->into);
        first = first ? first : to_ask_for(b, v);
    }
    first = first ? first : measurement;
    if (lacks && first)
        explain(b, d, first->name, first->row->into, is_original, why);
    return first ? lacks : 0;
}
