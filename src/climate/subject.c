#include "climate/subject.h"

#include <ctype.h>
#include <math.h>

#include "base/text.h"
#include "derive/derive.h"
#include "events/day_events.h"

bool find_subject(const char *name, subject *found) {
    *found = (subject){0};
    for (size_t i = 0; i < EVENT_KIND_COUNT; i++)
        if (text_same_ignoring_case(name, EVENT_KINDS[i]->name)) {
            found->event = EVENT_KINDS[i];
            text_copy(found->q.name.text, sizeof found->q.name.text, found->event->name);
            return true;
        }
    return find_quantity(name, &COLUMN_TEC, &found->q) && !found->q.column->is_vector;
}

bool add_usual_subjects(quantity_list *list, failure *why) {
    const column_array both[] = {PLASMA_QUANTITIES, TEC_QUANTITIES};
    for (size_t i = 0; i < COUNT_OF(both); i++)
        for (column_array c = both[i]; *c; c++) {
            quantity q;
            if (find_quantity((*c)->name, &COLUMN_TEC, &q) && !quantity_list_add(list, q, why))
                return false;
        }
    return true;
}

/* Where a day has two products of a shape, the one with a suffix has quantities of its own. */
bool product_gives_subject(const product *p, const subject *s) {
    if (s->event)
        return p->shape == s->event->shape && !p->quantity_suffix &&
               product_can_give(p, s->event->measured);
    return p->shape == s->q.product->shape && product_can_give(p, s->q.column) &&
           text_same(quantity_of(p, s->q.column, &COLUMN_TEC).name.text, s->q.name.text);
}

bool add_subject_needs(const subject *s, column_list *wanted, failure *why) {
    return s->event ? column_list_add_all(wanted, s->event->needs, why)
                    : column_list_add(wanted, s->q.column, why);
}

bool read_subject(const subject *s, table *t, const method *m, row_values *out, failure *why) {
    if (!s->event)
        return values_by_row(t, table_resolve(t, s->q.column), out, why);
    out->values = out->copy = allocate(t->rows, sizeof *out->copy, why);
    return out->copy && mark_events(s->event, t, m, out->copy, &t->notes, why);
}

double usual_threshold(const subject *s) {
    if (s->event)
        return 0.5;
    return s->q.column->threshold != 0 ? s->q.column->threshold : NAN;
}

bool has_whole_values(const subject *s) { return s->event || !s->q.column->decimals; }

label title_of_subject(const subject *s) {
    label title;
    if (s->event) {
        text_copy(title.text, sizeof title.text, s->event->label);
        title.text[0] = (char)toupper((unsigned char)title.text[0]);
    } else if (s->q.product->quantity_suffix) {
        text_format(title.text, sizeof title.text, "%s (%s)", column_title(s->q.column),
                    s->q.product->name);
    } else {
        text_copy(title.text, sizeof title.text, column_title(s->q.column));
    }
    return title;
}

stamp file_name_of_subject(const subject *s) {
    return s->event ? s->q.name : figure_name_of(&s->q);
}

const unit_names *unit_of_subject(const subject *s) {
    return s->event ? &UNIT_NONE : s->q.column->unit;
}
