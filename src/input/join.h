/* Joins the files of one day, column by column. Each sample takes each column from the best file
 * that has both. */
#pragma once

#include "input/records.h"

typedef struct {
    records own; /* narrowed */
    int rank;    /* lower is better; between equals, the one with more flags wins */
    /* Set here: */
    bool is_measured;  /* some of its measurements are used */
    bool adds_samples; /* that no other file has */
} day_part;

/* The parts are in order of rank, and must have records. Their
 * arrays may be taken. */
CHECKED bool join_parts(day_part *parts, size_t count, records *out, failure *why);
