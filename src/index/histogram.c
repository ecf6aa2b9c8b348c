#include "index/histogram.h"

#include <math.h>
#include <string.h>

#include "index/varint.h"

/* Octaves 1 to 100 hold sizes from 2^-40 to 2^60; negative octaves hold negative values. */
enum { SMALLEST_EXPONENT = -40, OCTAVES = 100, DIGITS = 6 };
#define SUM_UNITS 0x1p40
#define LARGEST_VALUE 0x1.fp59
#define LARGEST_COUNT (UINT64_C(1) << 8 * DIGITS)
#define LARGEST_SUM ((wide_int)1 << 125)

typedef struct {
    int octave, bucket;
} place;

INLINE uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The first six bits of the fraction. */
INLINE unsigned bucket_of_size(double value) {
    return (unsigned)(bits_of(value) >> 46) & (BUCKETS_PER_OCTAVE - 1);
}

INLINE place place_of(double value) {
    int octave = (int)(bits_of(value) >> 52 & 0x7FF) - 1023 - SMALLEST_EXPONENT + 1;
    int bucket = (int)bucket_of_size(value);
    if (octave < 1)
        return (place){0, 0};
    return value > 0 ? (place){octave, bucket} : (place){-octave, BUCKETS_PER_OCTAVE - 1 - bucket};
}

static double middle_of(place p) {
    double bucket = p.octave > 0 ? p.bucket : BUCKETS_PER_OCTAVE - 1 - p.bucket;
    int exponent = (p.octave > 0 ? p.octave : -p.octave) - 1 + SMALLEST_EXPONENT;
    return COMPARE(p.octave, 0) * ldexp(1 + (bucket + 0.5) / BUCKETS_PER_OCTAVE, exponent);
}

static int rank_of(int octave, int digit) { return octave * DIGITS + digit; }
static int page_rank(const histogram_page *page) { return rank_of(page->octave, page->digit); }

static histogram_page *insert_page(histogram *h, size_t at, int octave, int digit, failure *why) {
    histogram_page fresh = {(int8_t)octave, (uint8_t)digit, {0}};
    if (!LIST_ADD(&h->pages, fresh, why))
        return NULL;
    memmove(&h->pages.items[at + 1], &h->pages.items[at], (h->pages.count - 1 - at) * sizeof fresh);
    h->pages.items[at] = fresh;
    return &h->pages.items[at];
}

/* Adds the page if it is new, which moves the others. Each page that the search looks at is a trip
 * to memory, so it starts where the last one ended: a bin's values are much alike. */
INLINE histogram_page *page_for(histogram *h, int octave, int digit, failure *why) {
    int rank = rank_of(octave, digit);
    size_t at = h->last_page;
    while (at < h->pages.count && page_rank(&h->pages.items[at]) < rank)
        at++;
    if (at == h->pages.count || page_rank(&h->pages.items[at]) != rank)
        while (at > 0 && page_rank(&h->pages.items[at - 1]) >= rank)
            at--;
    h->last_page = at;
    return at < h->pages.count && page_rank(&h->pages.items[at]) == rank
               ? &h->pages.items[at]
               : insert_page(h, at, octave, digit, why);
}

static bool add_at(histogram *h, place p, int digit, unsigned amount, failure *why) {
    for (; amount && digit < DIGITS; digit++) {
        histogram_page *page = page_for(h, p.octave, digit, why);
        if (!page)
            return false;
        amount += page->count[p.bucket];
        page->count[p.bucket] = (uint8_t)amount;
        amount >>= 8;
    }
    return true;
}

/* A value's sign and exponent, which name its octave. */
INLINE uint64_t head_of(double value) { return bits_of(value) >> 52; }

/* Within the octaves, but not in the last, which is cut short. */
INLINE bool is_ordinary(double value) {
    return fabs(value) >= 1 / SUM_UNITS && fabs(value) < 0x1p59;
}

/* The page that the last ordinary value went to. Most values follow it there. */
typedef struct {
    uint8_t *count; /* NULL if there is none */
    uint64_t head;
    unsigned mirror; /* negative octaves run backwards */
} open_page;

/* False, with nothing counted, for a value of another page or a bucket that would carry. */
INLINE bool count_in_open_page(open_page open, double value) {
    if (!open.count || head_of(value) != open.head)
        return false;
    uint8_t *bucket = &open.count[bucket_of_size(value) ^ open.mirror];
    if (*bucket == UINT8_MAX)
        return false;
    ++*bucket;
    return true;
}

INLINE bool count_and_open_page(histogram *h, double value, open_page *open, failure *why) {
    place p = place_of(value);
    histogram_page *page = page_for(h, p.octave, 0, why);
    if (!page)
        return false;
    bool carries = !++page->count[p.bucket]; /* the carry's new page may move this one */
    *open = (open_page){is_ordinary(value) && !carries ? page->count : NULL, head_of(value),
                        value < 0 ? BUCKETS_PER_OCTAVE - 1 : 0};
    return !carries || add_at(h, p, 1, 1, why);
}

bool histogram_add(histogram *h, const double *values, size_t count, double threshold,
                   failure *why) {
    double sum = 0;
    uint64_t present = 0, above = 0;
    open_page open = {0};
    for (size_t i = 0; i < count; i++) {
        double value = values[i];
        if (!count_in_open_page(open, value)) {
            if (isnan(value))
                continue;
            value = CLAMP(value, -LARGEST_VALUE, LARGEST_VALUE);
            if (!count_and_open_page(h, value, &open, why))
                return false;
        }
        sum += value;
        present++;
        above += value > threshold;
    }
    h->count += present;
    h->above += above;
    h->sum += (wide_int)(sum * SUM_UNITS);
    return true;
}

bool histogram_merge(histogram *into, const histogram *from, failure *why) {
    into->sum += from->sum;
    into->count += from->count;
    into->above += from->above;
    if (into->count >= LARGEST_COUNT || into->sum > LARGEST_SUM || into->sum < -LARGEST_SUM)
        return FAIL_INPUT(why, "a bin holds more than can be counted");
    for (size_t i = 0; i < from->pages.count; i++) {
        const histogram_page *page = &from->pages.items[i];
        if (!page_for(into, page->octave, page->digit, why))
            return false;
        for (int b = 0; b < BUCKETS_PER_OCTAVE; b++)
            if (page->count[b] &&
                !add_at(into, (place){page->octave, b}, page->digit, page->count[b], why))
                return false;
    }
    return true;
}

/* An octave's pages, and the number of values up to its end. */
typedef struct {
    const histogram_page *first, *end;
    uint64_t passed;
} octave_total;

static uint64_t total_of_page(const histogram_page *page) {
    unsigned total = 0;
    for (int b = 0; b < BUCKETS_PER_OCTAVE; b++)
        total += page->count[b];
    return (uint64_t)total << 8 * page->digit;
}

static size_t add_up_octaves(const histogram *h, octave_total *totals) {
    size_t count = 0;
    uint64_t passed = 0;
    for (size_t i = 0; i < h->pages.count; i++) {
        const histogram_page *page = &h->pages.items[i];
        if (!i || page->octave != page[-1].octave)
            totals[count++].first = page;
        passed += total_of_page(page);
        totals[count - 1].end = page + 1;
        totals[count - 1].passed = passed;
    }
    return count;
}

/* The rank counts from 0. */
static double value_at(const octave_total *totals, size_t count, uint64_t rank) {
    uint64_t passed = 0;
    for (size_t i = 0; i < count; passed = totals[i++].passed)
        for (int b = 0; rank < totals[i].passed && b < BUCKETS_PER_OCTAVE; b++) {
            for (const histogram_page *page = totals[i].first; page < totals[i].end; page++)
                passed += (uint64_t)page->count[b] << 8 * page->digit;
            if (rank < passed)
                return middle_of((place){totals[i].first->octave, b});
        }
    return NAN;
}

static bin describe(const histogram *h, bool whole_numbers) {
    if (!h->count)
        return (bin){0};
    octave_total totals[2 * OCTAVES + 1];
    size_t octaves = add_up_octaves(h, totals);
    double quartile[3];
    for (uint64_t i = 0; i < 3; i++) { /* between two ranks, as NumPy does */
        uint64_t quarters = (h->count - 1) * (i + 1), rank = quarters / 4;
        double low = value_at(totals, octaves, rank);
        double high = quarters % 4 ? value_at(totals, octaves, rank + 1) : low;
        if (whole_numbers) {
            low = trunc(low);
            high = trunc(high);
        }
        quartile[i] = low + (high - low) * (double)(quarters % 4) / 4;
    }
    return (bin){.count = h->count,
                 .median = quartile[1],
                 .mean = (double)h->sum / SUM_UNITS / (double)h->count,
                 .p25 = quartile[0],
                 .p75 = quartile[2],
                 .titipy_mean = NAN,
                 .share_above = (double)h->above / (double)h->count};
}

bin histogram_describe(const histogram *h) { return describe(h, false); }

bin histogram_describe_whole(const histogram *h) { return describe(h, true); }

void histogram_free(histogram *h) {
    release(h->pages.items);
    *h = (histogram){0};
}

void histogram_save(const histogram *h, buffer *out) {
    put_varint(out, h->count);
    if (!h->count)
        return;
    put_varint(out, h->above);
    put_varint(out, (uint64_t)h->sum);
    put_varint(out, (uint64_t)(h->sum >> 64));
    put_varint(out, h->pages.count);
    buffer_add(out, h->pages.items, h->pages.count * sizeof *h->pages.items);
}

static bool is_consistent(const histogram *h) {
    wide_int total = 0;
    for (size_t i = 0; i < h->pages.count; i++) {
        const histogram_page *page = &h->pages.items[i];
        if (page->digit >= DIGITS || page->octave > OCTAVES || page->octave < -OCTAVES ||
            (i && page_rank(page) <= page_rank(page - 1)))
            return false;
        total += total_of_page(page);
    }
    return total == h->count && h->count < LARGEST_COUNT && h->above <= h->count &&
           h->sum <= LARGEST_SUM && h->sum >= -LARGEST_SUM;
}

bool histogram_load(histogram *h, bytes *in, failure *why) {
    uint64_t low = 0, high = 0, pages = 0;
    if (!take_varint(in, &h->count) ||
        (h->count && !(take_varint(in, &h->above) && take_varint(in, &low) &&
                       take_varint(in, &high) && take_varint(in, &pages))) ||
        pages > in->size / sizeof(histogram_page))
        return FAIL_INPUT(why, "it is cut short");
    size_t size = pages * sizeof(histogram_page);
    if (size) {
        if (!(h->pages.items = allocate(size, 1, why)))
            return false;
        memcpy(h->pages.items, in->data, size);
    }
    h->pages.count = h->pages.capacity = pages;
    h->sum = (wide_int)(int64_t)high * ((wide_int)1 << 64) + low;
    *in = (bytes){in->data + size, in->size - size};
    return is_consistent(h) || FAIL_INPUT(why, "a bin's counts do not add up");
}
