#include "missions/catalogue.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "missions/any.h"
#include "missions/list.h"

const satellite *satellite_at(size_t index) {
    size_t passed = 0;
    for (const mission *const *m = MISSIONS; *m; m++)
        for (const satellite *s = (*m)->satellites; s->id; s++)
            if (passed++ == index)
                return s;
    return NULL;
}

const product *product_at(size_t index) {
    size_t passed = 0;
    for (const mission *const *m = MISSIONS; *m; m++)
        for (const product *const *p = (*m)->products; *p; p++)
            if (passed++ == index)
                return *p;
    return NULL;
}

static const char *past_punctuation(const char *text) { return text + strspn(text, " -_/"); }

static bool same_name(const char *typed, const char *name) {
    if (typed != past_punctuation(typed))
        return false;
    while (*typed && tolower((uint8_t)*typed) == tolower((uint8_t)*name)) {
        typed = past_punctuation(typed + 1);
        name = past_punctuation(name + 1);
    }
    return !*typed && !*name;
}

static bool goes_by(const satellite *s, const char *typed) {
    for (const char *const *alias = s->aliases; alias && *alias; alias++)
        if (same_name(typed, *alias))
            return true;
    return text_same_ignoring_case(typed, s->id) || (s->id[1] && same_name(typed, s->id)) ||
           same_name(typed, s->title);
}

const satellite *find_satellite(const char *id) {
    for (const mission *const *m = MISSIONS; *m; m++)
        for (const satellite *s = (*m)->satellites; s->id; s++)
            if (goes_by(s, id))
                return s;
    return NULL;
}

const product *find_product(const satellite *s, const char *name) {
    for (const product *const *p = s->mission->products; *p; p++)
        if (text_same((*p)->name, name))
            return *p;
    for (size_t i = 0; product_at(i); i++)
        if (text_same(product_at(i)->name, name))
            return product_at(i);
    return NULL;
}

const mission *mission_of(const product *p) {
    for (const mission *const *m = MISSIONS; *m; m++)
        for (const product *const *own = (*m)->products; *own; own++)
            if (*own == p)
                return *m;
    return &ANY_MISSION;
}

const satellite *only_satellite_of(const product *p) {
    const satellite *all = mission_of(p)->satellites;
    for (const satellite *s = all; p->of_pair && s->id; s++)
        if (s->is_pair)
            return s;
    return all[0].id && !all[1].id ? all : NULL;
}

int compare_satellites(const satellite *a, const satellite *b) { return strcmp(a->id, b->id); }

int compare_satellite_days(satellite_day a, satellite_day b) {
    return a.day != b.day ? COMPARE(a.day, b.day) : compare_satellites(a.satellite, b.satellite);
}

/* After the listed products come the plain tables, and then any other. */
static size_t place_in_list(const product *p) {
    size_t place = 0;
    while (product_at(place) && product_at(place) != p)
        place++;
    bool is_known = product_at(place) || p == any_product(p->shape);
    return is_known ? place : place + 1;
}

int compare_products(const product *a, const product *b) {
    if (a->shape != b->shape)
        return a->shape == SHAPE_TRACK ? -1 : 1;
    return a == b ? 0 : COMPARE(place_in_list(a), place_in_list(b));
}

static int compare_listed_satellites(const void *a, const void *b) {
    return compare_satellites(*(const satellite *const *)a, *(const satellite *const *)b);
}

static int compare_listed_products(const void *a, const void *b) {
    return compare_products(*(const product *const *)a, *(const product *const *)b);
}

bool satellite_list_add(satellite_list *list, const satellite *s, failure *why) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == s)
            return true;
    if (!LIST_ADD(list, s, why))
        return false;
    LIST_SORT(list, compare_listed_satellites);
    return true;
}

bool product_list_add(product_list *list, const product *p, failure *why) {
    for (size_t i = 0; i < list->count; i++)
        if (same_product_name(list->items[i], p))
            return true;
    if (!LIST_ADD(list, p, why))
        return false;
    LIST_SORT(list, compare_listed_products);
    return true;
}

bool add_usual_products(product_list *list, const satellite *s, failure *why) {
    for (const product *const *p = s->mission->products; *p; p++)
        if ((*p)->usual && (*p)->of_pair == s->is_pair && !product_list_add(list, *p, why))
            return false;
    return true;
}
