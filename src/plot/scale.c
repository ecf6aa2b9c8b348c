#include "plot/scale.h"

#include <math.h>
#include <stdarg.h>

#include "base/assets.h"
#include "base/text.h"
#include "index/quantile.h"

void label_scale(scale *s, const column *c) {
    s->logarithmic = c->logarithmic;
    if (c->unit->markup)
        text_format(s->label, sizeof s->label, "%s (%s)", column_title(c), c->unit->markup);
    else
        text_format(s->label, sizeof s->label, "%s", column_title(c));
}

/* 1, 2 or 5 times a power of ten. */
static double round_step(double span, int most_steps) {
    double rough = span / most_steps, unit = pow(10, floor(log10(rough)));
    return unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
}

void round_scale(scale *s, int most_ticks) {
    if (!(s->high >= s->low) || !isfinite(s->high - s->low))
        s->low = s->high = 0;
    double span = MAX(s->high - s->low, 1e-3 * fabs(s->high));
    double step = s->logarithmic ? 1 : round_step(span > 1e-12 ? span : 1, most_ticks);
    s->low = step * floor(s->low / step);
    s->high = MAX(step * ceil(s->high / step), s->low + step);
}

bool scale_of_quantity(const quantity *q, const figure_style *style, const double *sample,
                       size_t count, scale *s, failure *why) {
    const range *chosen = range_named(&style->ranges, q->name.text);
    range ends = chosen ? *chosen : q->column->scale;
    *s = (scale){.low = ends.low, .high = ends.high};
    label_scale(s, q->column);
    if (s->high > s->low)
        return true;
    double nearly_all[2];
    size_t present = 0;
    if (!column_quantiles(sample, count, (const double[]){0.005, 0.995}, 2, nearly_all, &present,
                          why))
        return false;
    s->high = s->logarithmic ? log10(nearly_all[1]) : nearly_all[1];
    s->low = s->logarithmic ? fmax(log10(nearly_all[0]), s->high - 6) : nearly_all[0];
    if (isinf(s->high))
        s->high = NAN;
    round_scale(s, 10);
    return true;
}

double scale_share(const scale *s, double value) {
    if (s->logarithmic)
        value = value <= 0 ? -INFINITY : log10(value);
    return (value - s->low) / (s->high - s->low);
}

uint8_t level_of(const scale *s, double value, overflow *beyond) {
    if (isnan(value))
        return 0;
    double share = scale_share(s, value);
    beyond->below |= share < 0;
    beyond->above |= share > 1;
    return (uint8_t)(1 + (int)CLAMP(share * LEVELS, 0, LEVELS - 1));
}

const uint8_t *colour_of_level(colormap map, int level) {
    int place = ((level - 1) * 255 + LEVELS / 2) / (LEVELS - 1);
    return ASSET_COLORMAPS_BIN.data + 3 * (256 * (size_t)map + (size_t)place);
}

void add_tick(ticks *all, double share, const char *format, ...) {
    if (all->count == COUNT_OF(all->at) || !(share > -1e-9 && share < 1 + 1e-9))
        return;
    tick *t = &all->at[all->count++];
    t->share = share;
    va_list values;
    va_start(values, format);
    vsnprintf(t->label, sizeof t->label, format, values);
    va_end(values);
}

void add_minor_tick(ticks *all, double share) { add_tick(all, share, "%s", ""); }

static void linear_ticks(const scale *s, double low, double high, int most_labels, ticks *out) {
    double step = round_step(high - low, most_labels), first = ceil(low / step - 1e-9);
    for (int i = 0; i <= most_labels; i++)
        add_tick(out, scale_share(s, (first + i) * step), "%.10g", (first + i) * step + 0.0);
}

void scale_ticks(const scale *s, int most_labels, ticks *out) {
    out->count = 0;
    if (!s->logarithmic) {
        linear_ticks(s, s->low, s->high, most_labels, out);
    } else if (floor(s->high) - ceil(s->low) < 1) { /* too narrow for two powers of ten */
        linear_ticks(s, pow(10, s->low), pow(10, s->high), MIN(most_labels, 5), out);
    } else {
        int every = (int)ceil((s->high - s->low) / most_labels);
        for (int power = (int)floor(s->low); power <= s->high; power++) {
            if (power % every)
                add_minor_tick(out, scale_share(s, pow(10, power)));
            else
                add_tick(out, scale_share(s, pow(10, power)), "10^{%d}", power);
            for (int digit = 2; every == 1 && digit < 10; digit++)
                add_minor_tick(out, scale_share(s, digit * pow(10, power)));
        }
    }
}
