/* What a climatology counts: a column's values, or whether each sample lies in an event. */
#pragma once

#include "derive/quantities.h"
#include "events/kinds.h"
#include "missions/labels.h"

typedef struct {
    quantity q;              /* of an event, only the name is set */
    const event_kind *event; /* NULL for a column */
} subject;

/* Ignores case. Its column may be COLUMN_TEC. */
CHECKED bool find_subject(const char *name, subject *found);
/* What every climatology has unless --of is given: the paper's six quantities. */
CHECKED bool add_usual_subjects(quantity_list *list, failure *why);

bool product_gives_subject(const product *p, const subject *s);
CHECKED bool add_subject_needs(const subject *s, column_list *wanted, failure *why);
/* One element a row. An event's are 1 within one, 0 outside, and NaN where it cannot be seen. */
CHECKED bool read_subject(const subject *s, table *t, const method *m, row_values *out,
                          failure *why);

/* NaN if it has none. */
double usual_threshold(const subject *s);
bool has_whole_values(const subject *s);
/* With markup. */
label title_of_subject(const subject *s);
/* As in the names of figures. */
stamp file_name_of_subject(const subject *s);
const unit_names *unit_of_subject(const subject *s);
