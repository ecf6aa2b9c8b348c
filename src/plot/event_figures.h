/* A catalogue of events as dots, coloured by size: a panel for each kind that was looked for. */
#pragma once

#include "events/event_catalogue.h"
#include "plot/style.h"

typedef struct {
    const char *name; /* of its file, without the ending */
    const char *view; /* in a day's folder, where names end with that */
    /* False if none of its kinds could be looked for. Then it must not be drawn. */
    bool (*has_content)(const event_catalogue *c);
    bool (*draw)(const event_catalogue *c, const figure_style *style, const char *file,
                 failure *why);
} event_figure;

/* On the world; and by QD latitude and MLT, in both hemispheres. Then one without a name. */
enum { EVENT_FIGURE_COUNT = 2 };
extern const event_figure EVENT_FIGURES[EVENT_FIGURE_COUNT + 1];
