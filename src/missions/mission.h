/* Missions and their satellites, as rows. A satellite's address is its identity. */
#pragma once

#include "missions/product.h"

enum { LONGEST_SATELLITE_ID = 20 };

typedef struct mission mission;

typedef struct satellite {
    const char *id;    /* as it is typed, and in names: letters, digits and hyphens */
    const char *title; /* "Swarm A" */
    date first_day;
    const char *credit; /* whom the data is owed to: "ESA Swarm" */
    const mission *mission;
    char code;                  /* in the names of ESA's files; else 0 */
    const char *const *aliases; /* other names that it goes by; or NULL */
    bool is_pair;               /* it stands for two that fly together */
} satellite;

struct mission {
    const char *name;
    const char *description;        /* ISTP's long name of the project */
    const satellite *satellites;    /* up to one without an id */
    const product *const *products; /* up to NULL */
    const char *esa_prefix;         /* the two letters that start ESA's file names; else NULL */

    /* Products that we do not read, but that share variable names with these: their own variables,
     * and parts of their names or titles. They count only against a file that has nothing but
     * common names. Each is NULL, or ends with NULL. */
    const char *const *foreign_variables, *const *foreign_labels;
};

typedef struct {
    int day;
    const satellite *satellite;
} satellite_day;

typedef LIST(const satellite *) satellite_list;
static inline void satellite_list_free(satellite_list *list) { release_at(&list->items); }
