#include "input/screening.h"

#include <math.h>
#include <string.h>

static flag_codes good_codes(const variable *flag, const screening *rule) {
    flag_codes chosen = flag->into == &COLUMN_FLAG_LP   ? rule->probes
                        : flag->into == &COLUMN_FLAG_NE ? rule->density
                        : flag->into == &COLUMN_FLAG_TE ? rule->temperature
                                                        : 0;
    return chosen ? chosen : flag->good;
}

static void reject(const double *flags, flag_codes good, size_t count, double *values) {
    for (size_t i = 0; i < count; i++)
        if (!(flags[i] >= 0 && flags[i] < 64 && (good & FLAG_CODE((int)flags[i]))))
            values[i] = NAN;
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
    for (const variable *flag = r->from->variables; flag->name; flag++) {
        const double *flags = record_values(r, flag->into);
        flag_codes good = good_codes(flag, rule);
        if (!flag->rejects || !flags ||
            good == ANY_FLAG) /* a flag that is lacking rejects nothing */
            continue;
        for (column_array judged = flag->rejects; *judged; judged++)
            if (record_values(r, *judged))
                reject(flags, good, r->count, record_values(r, *judged));
    }
    return true;
}
