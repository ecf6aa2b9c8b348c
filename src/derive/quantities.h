/* A quantity is one product's column as it is binned and drawn. */
#pragma once

#include "derive/method.h"

typedef struct {
    stamp name; /* in bins and options: "RODI", "TEC" */
    const product *product;
    const column *column; /* never COLUMN_TEC, but the kind that it stands for */
} quantity;

/* `tec` is the kind that COLUMN_TEC stands for. */
quantity quantity_of(const product *p, const column *c, const column *tec);
/* As in file names: "RODI", "Absolute_sTEC". */
stamp figure_name_of(const quantity *q);

/* Indices first, then what they are measured from, then the rest; each in the order given. */
typedef LIST(quantity) quantity_list;
static inline void quantity_list_free(quantity_list *list) { release_at(&list->items); }
/* Unless it has one of that name. */
CHECKED bool quantity_list_add(quantity_list *list, quantity q, failure *why);
/* The product's usual ones. */
CHECKED bool add_quantities(quantity_list *list, const product *p, const column *tec, failure *why);
/* NULL if there is none. */
const quantity *quantity_in(const quantity_list *list, const char *name);

/* By its name or its figures' name, ignoring case: one of any product's usual quantities, or any
 * column of the first product that can give it. */
CHECKED bool find_quantity(const char *name, const column *tec, quantity *found);
