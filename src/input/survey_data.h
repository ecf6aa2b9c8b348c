/* The part of the survey that looks at data, once it is out of its containers. */
#pragma once

#include "input/findings.h"

typedef struct {
    const input_settings *given;
    team *workers;
    findings *found;
    source place; /* its path, members and checksum */
    const char *name;
} surveyed_item;

/* These fail only if the survey cannot go on. `cause` gets the item's name put before it. */
CHECKED bool survey_data(const surveyed_item *item, const loaded_file *file, failure *why);
CHECKED bool add_trouble(const surveyed_item *item, file_trouble t, failure *cause, failure *why);
/* By its name alone. */
CHECKED bool add_trusted_days(const surveyed_item *item, product_name name, failure *why);
