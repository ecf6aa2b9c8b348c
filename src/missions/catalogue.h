/* Looks things up in the list of missions. */
#pragma once

#include "missions/mission.h"

/* All of them, mission by mission; NULL past the end. */
const satellite *satellite_at(size_t index);
const product *product_at(size_t index);

/* By id, title or alias, ignoring case, blanks and hyphens. NULL if there is none, here and below.
 */
const satellite *find_satellite(const char *id);
/* A listed satellite, or else one of that name, which must be fit for an id. */
CHECKED const satellite *satellite_of_name(const char *name, failure *why);
/* The same for any text from a file, of which it makes an id. */
CHECKED const satellite *satellite_from_text(const char *text, failure *why);
/* So that a column can hold satellites. It is good for this process only. */
size_t satellite_number(const satellite *s);
const satellite *satellite_of_number(size_t number);

/* Among the products of the satellite's own mission, then among all. */
const product *find_product(const satellite *s, const char *name);

const mission *mission_of(const product *p);
/* The satellite that a product must be from, if only one can have it. */
const satellite *only_satellite_of(const product *p);

/* Satellites go by id; products by shape, tracks first, and then as they are listed. */
int compare_satellites(const satellite *a, const satellite *b);
int compare_satellite_days(satellite_day a, satellite_day b);
int compare_products(const product *a, const product *b);

/* Both keep the list in that order, and without a second entry of the same id or name. */
CHECKED bool satellite_list_add(satellite_list *list, const satellite *s, failure *why);
CHECKED bool product_list_add(product_list *list, const product *p, failure *why);
/* Those that each of the satellite's days should have. */
CHECKED bool add_usual_products(product_list *list, const satellite *s, failure *why);
