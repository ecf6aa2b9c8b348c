#include "index/histogram.h"

#include <math.h>
#include <string.h>

/* Octaves 1 to 100 hold sizes from 2^-40 to 2^60; negative octaves hold negative values. */
enum { SMALLEST_EXPONENT = -40, OCTAVES = 100, DIGITS = 6 };
#define SUM_UNITS 0x1p40
#define LARGEST_VALUE 0x1.fp59
#define LARGEST_COUNT (UINT64_C(1) << 8 * DIGITS)
#define LARGEST_SUM ((wide_int)1 << 125)

typedef struct {
    int octave, bucket;
} place;

INLINE place place_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    int octave = (int)(bits >> 52 & 0x7FF) - 1023 - SMALLEST_EXPONENT + 1;
    int bucket = (int)(bits >> 46) & (BUCKETS_PER_OCTAVE - 1);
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

/* Adds the page if it is new, which moves the others. */
static histogram_page *page_for(histogram *h, int octave, int digit, failure *why) {
    size_t i = 0;
    while (i < h->pages.count && page_rank(&h->pages.items[i]) < rank_of(octave, digit))
        i++;
    if (i == h->pages.count || page_rank(&h->pages.items[i]) != rank_of(octave, digit)) {
        histogram_page fresh = {(int8_t)octave, (uint8_t)digit, {0}};
        if (!LIST_ADD(&h->pages, fresh, why))
            return NULL;
        memmove(&h->pages.items[i + 1], &h->pages.items[i],
                (h->pages.count - 1 - i) * sizeof fresh);
        h->pages.items[i] = fresh;
    }
    return &h->pages.items[i];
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

bool histogram_add(histogram *h, const double *values, size_t count, double threshold,
                   failure *why) {
    double sum = 0;
    histogram_page *page = NULL;
    for (size_t i = 0; i < count; i++) {
        if (isnan(values[i]))
            continue;
        double value = CLAMP(values[i], -LARGEST_VALUE, LARGEST_VALUE);
        place p = place_of(value);
        if ((!page || page->octave != p.octave) && !(page = page_for(h, p.octave, 0, why)))
            return false;
        if (!++page->count[p.bucket]) {
            page = NULL;
            if (!add_at(h, p, 1, 1, why))
                return false;
        }
        sum += value;
        h->count++;
        h->above += value > threshold;
    }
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
            if (!add_at(into, (place){page->octave, b}, page->digit, page->count[b], why))
                return false;
    }
    return true;
}

/* The values of rising ranks, counted from 0. */
static void values_at(const histogram *h, const uint64_t *ranks, size_t count, double *values) {
    uint64_t passed = 0;
    size_t found = 0;
    for (size_t i = 0; i < h->pages.count && found < count;) {
        uint64_t in_bucket[BUCKETS_PER_OCTAVE] = {0};
        int octave = (int)h->pages.items[i].octave;
        for (; i < h->pages.count && h->pages.items[i].octave == octave; i++)
            for (int b = 0; b < BUCKETS_PER_OCTAVE; b++)
                in_bucket[b] += (uint64_t)h->pages.items[i].count[b] << 8 * h->pages.items[i].digit;
        for (int b = 0; b < BUCKETS_PER_OCTAVE; b++)
            for (passed += in_bucket[b]; found < count && ranks[found] < passed; found++)
                values[found] = middle_of((place){octave, b});
    }
}

bin histogram_describe(const histogram *h) {
    if (!h->count)
        return (bin){0};
    uint64_t below[3], above[3];
    double low[3] = {0}, high[3] = {0}, q[3], n = (double)h->count;
    for (uint64_t i = 0; i < 3; i++) {
        below[i] = (h->count - 1) * (i + 1) / 4;
        above[i] = MIN(below[i] + 1, h->count - 1);
    }
    values_at(h, below, 3, low);
    values_at(h, above, 3, high);
    for (uint64_t i = 0; i < 3; i++)
        q[i] = low[i] + (high[i] - low[i]) * (double)((h->count - 1) * (i + 1) % 4) / 4;
    return (bin){
        h->count, q[1], (double)h->sum / SUM_UNITS / n, q[0], q[2], NAN, (double)h->above / n};
}

void histogram_free(histogram *h) {
    release(h->pages.items);
    *h = (histogram){0};
}

/* Seven bits a byte, low bits first; the high bit says that more follow. */
static void put_varint(buffer *out, uint64_t value) {
    do {
        buffer_add(out, &(uint8_t){(uint8_t)((value & 0x7F) | (value > 0x7F ? 0x80 : 0))}, 1);
    } while (value >>= 7);
}

static bool take_varint(bytes *in, uint64_t *value) {
    *value = 0;
    for (int shift = 0; shift < 64 && in->size; shift += 7) {
        uint8_t byte = *in->data++;
        in->size--;
        *value |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return true;
    }
    return false;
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
        for (int b = 0; b < BUCKETS_PER_OCTAVE; b++)
            total += (wide_int)page->count[b] << 8 * page->digit;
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
