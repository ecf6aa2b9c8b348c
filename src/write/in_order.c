#include "write/in_order.h"

#include "base/memory.h"

typedef struct {
    piece_work *make, *use;
    void *context;
    size_t count, wave;
    size_t first;   /* of the wave being made */
    buffer *pieces; /* two waves of them */
} assembly;

static buffer *piece_of(const assembly *a, size_t item) { return &a->pieces[item % (2 * a->wave)]; }

static bool use_wave_before(const assembly *a, failure *why) {
    for (size_t item = a->first - a->wave; item < MIN(a->first, a->count); item++)
        if (!a->use(a->context, item, piece_of(a, item), why))
            return false;
    return true;
}

static bool use_or_make(void *context, size_t turn, failure *why) {
    const assembly *a = context;
    if (turn == 0)
        return !a->first || use_wave_before(a, why);
    size_t item = a->first + turn - 1;
    buffer_clear(piece_of(a, item));
    return a->make(a->context, item, piece_of(a, item), why) && buffer_ok(piece_of(a, item), why);
}

bool make_in_order(team *workers, size_t count, size_t wave, piece_work *make, piece_work *use,
                   void *context, failure *why) {
    OWNED buffer *pieces = allocate_zeroed(2 * wave, sizeof *pieces, why);
    assembly a = {make, use, context, count, wave, 0, pieces};
    bool ok = pieces;
    for (; ok && a.first < count + wave; a.first += wave) {
        size_t to_make = a.first < count ? MIN(wave, count - a.first) : 0;
        ok = parallel_for(workers, 1 + to_make, use_or_make, &a, why);
    }
    for (size_t i = 0; pieces && i < 2 * wave; i++)
        buffer_free(&pieces[i]);
    return ok;
}
