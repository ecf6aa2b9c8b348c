/* Which columns are written, and which are binned and drawn. */
#pragma once

#include "derive/quantities.h"

/* Each is NULL, or a list of names as the user gave it. A name that a product cannot give is left
 * out for that product. */
typedef struct {
    const char *groups;  /* --with */
    const char *plotted; /* --plot */
    const char *written; /* --columns: columns, groups, "usual" and "brief" */
} column_choice;

/* The one group that is no set of columns. */
#define GROUP_EVENTS "events"

bool is_group_name(const char *name);
/* "structure, scaling, ..." */
void list_group_names(buffer *out);
bool is_choice_of_columns(const char *name);

bool wants_group(const column_choice *choice, const char *group);
bool wants_columns_of_groups(const column_choice *choice);
/* What statistics need, with no more digits than they need. */
bool wants_brief(const column_choice *choice);

CHECKED bool add_written_columns(const column_choice *choice, const table *t, column_list *list,
                                 failure *why);
CHECKED bool add_chosen_quantities(const column_choice *choice, const table *t, quantity_list *list,
                                   failure *why);

/* Adds the choices that were made, for run.json. */
void describe_column_choice(const column_choice *choice, json_t *into);
