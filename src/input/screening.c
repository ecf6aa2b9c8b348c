#include "input/screening.h"

#include <math.h>
#include <string.h>

static flag_codes good_codes(const variable *flag, const screening *rule) {
    const column *c = flag->instead_of ? flag->instead_of : flag->into;
    flag_codes chosen = 0;
    if (c == &COLUMN_FLAG_LP)
        chosen = rule->probes;
    else if (c == &COLUMN_FLAG_NE)
        chosen = rule->density;
    else if (c == &COLUMN_FLAG_TE)
        chosen = rule->temperature;
    return chosen ? chosen : flag->good;
}

typedef struct {
    flag_codes good;
    unsigned bad_bits;
    bool missing_is_good;
} flag_rule;

INLINE bool is_good(flag_rule rule, double flag) {
    if (isnan(flag))
        return rule.missing_is_good;
    if (rule.bad_bits)
        return ((uint64_t)(int64_t)flag & rule.bad_bits) == 0;
    return flag >= 0 && flag < 64 && (rule.good & FLAG_CODE((int)flag));
}

static void reject(const double *flags, flag_rule rule, size_t count, double *values) {
    for (size_t i = 0; values && i < count; i++)
        if (!is_good(rule, flags[i]))
            values[i] = NAN;
}

/* A flag that the records lack rejects nothing. */
static void apply_flags(records *r, const screening *rule, bool missing_is_good) {
    for (const variable *flag = r->from->variables; flag->name; flag++) {
        const double *flags = record_values(r, flag->into);
        flag_rule own = {good_codes(flag, rule), flag->bad_bits, missing_is_good};
        if (!flag->rejects || !flags || own.good == ANY_FLAG)
            continue;
        for (column_array judged = flag->rejects; *judged; judged++)
            reject(flags, own, r->count, record_values(r, *judged));
    }
}

static void cut_to_whole_numbers(records *r) {
    for (size_t c = 0; c < r->columns.count; c++) {
        stored_column stored = r->columns.items[c];
        for (size_t i = 0; stored.of->role == ROLE_MEASURED && i < r->count; i++)
            stored.values[i] = trunc(stored.values[i]);
    }
}

static bool keep_raw(records *r, const column *raw, failure *why) {
    const double *values = record_values(r, raw->raw_of);
    if (!values)
        return true;
    double *copy = allocate(r->count, sizeof *copy, why);
    if (copy)
        memcpy(copy, values, r->count * sizeof *copy);
    return store_column(&r->columns, raw, copy, why);
}

bool screen_records(records *r, const screening *rule, const column_list *wanted, failure *why) {
    if (rule->whole_numbers && r->product->shape == SHAPE_TRACK)
        cut_to_whole_numbers(r);
    for (size_t i = 0; i < wanted->count; i++)
        if (wanted->items[i]->raw_of && !keep_raw(r, wanted->items[i], why))
            return false;
    apply_flags(r, rule, false);
    return true;
}

void screen_joined_records(records *r, const screening *rule) { apply_flags(r, rule, true); }
