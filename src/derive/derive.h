/* Works out the columns that are wanted, and no others. */
#pragma once

#include "derive/derivation.h"

typedef struct {
    const product *product;
    const column *tec;
    const column_list *stored; /* while it is planned from stored results; else NULL */
    column_list wanted;
    column_list inputs;  /* what must be read for them */
    column_list derived; /* and what must be worked out */
    LIST(const derivation *) steps;
} derive_plan;

CHECKED bool plan_derivations(const product *p, const method *m, const column_list *wanted,
                              derive_plan *plan, failure *why);
/* For results that were stored with those columns, and so have been prepared already. */
CHECKED bool plan_from_stored(const product *p, const method *m, const column_list *wanted,
                              const column_list *stored, derive_plan *plan, failure *why);
void derive_plan_free(derive_plan *plan);

/* Works out ahead what the steps need apart from the table, while other products are being read. */
void prepare_derivations(const derive_plan *plan, derive_context with);
/* `t` holds the inputs. Afterwards it stores only what the wanted columns need. */
CHECKED bool derive_columns(const derive_plan *plan, derive_context with, table *t, failure *why);

/* Whether the product has that column, or all that it is worked out from. */
bool product_can_give(const product *p, const column *c);
/* Among the columns that can be written, ignoring case. NULL if there is none. */
const column *find_column(const char *name);
