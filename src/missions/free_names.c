/* Satellites that no row describes. Each is made when it is first named, and lives as long as the
 * process, since a satellite's address is its identity. */
#include <ctype.h>
#include <pthread.h>
#include <string.h>

#include "base/text.h"
#include "missions/any.h"
#include "missions/catalogue.h"

enum { MOST_FREE_NAMES = 4096 };

static struct {
    satellite row;
    char id[LONGEST_SATELLITE_ID + 1];
} made[MOST_FREE_NAMES];
static size_t made_count;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static size_t listed_count(void) {
    size_t count = 0;
    while (satellite_at(count))
        count++;
    return count;
}

static const satellite *find_or_make(const char *id, failure *why) {
    size_t at = 0;
    while (at < made_count && !text_same(made[at].id, id))
        at++;
    if (at == MOST_FREE_NAMES) {
        failure_set(why, IONTURB_ERROR_INPUT, "more than the limit of %d satellites",
                    MOST_FREE_NAMES);
        return NULL;
    }
    if (at == made_count) {
        const char *own = made[at].id;
        text_copy(made[at].id, sizeof made[at].id, id);
        made[at].row = (satellite){.id = own,
                                   .title = own,
                                   .first_day = {1957, 10, 4},
                                   .credit = own,
                                   .mission = &ANY_MISSION};
        made_count++;
    }
    return &made[at].row;
}

static bool is_letter_or_digit(char c) { return (uint8_t)c < 0x80 && isalnum((uint8_t)c); }

/* "AC" is a slip for two satellites, not the name of a third. */
static bool is_run_of_letter_ids(const char *name) {
    for (; *name; name++)
        if (!find_satellite((char[]){*name, '\0'}))
            return false;
    return true;
}

/* Anything but letters and digits becomes one hyphen. */
static void spell_as_id(const char *text, char *id, size_t size) {
    size_t length = 0;
    for (bool gap = false; *text && length + 2 < size; text++) {
        if (is_letter_or_digit(*text) && gap && length)
            id[length++] = '-';
        if (is_letter_or_digit(*text))
            id[length++] = *text;
        gap = !is_letter_or_digit(*text);
    }
    id[length] = '\0';
}

static const satellite *satellite_of_id(const char *id, const char *typed, failure *why) {
    if (strlen(id) < 2 || strlen(id) > LONGEST_SATELLITE_ID || is_run_of_letter_ids(id)) {
        failure_set(why, IONTURB_ERROR_USAGE,
                    "'%.40s' is not one satellite that ionturb missions lists, nor a name of 2 to "
                    "%d letters, digits and hyphens",
                    typed, LONGEST_SATELLITE_ID);
        return NULL;
    }
    pthread_mutex_lock(&mutex);
    const satellite *s = find_or_make(id, why);
    pthread_mutex_unlock(&mutex);
    return s;
}

const satellite *satellite_of_name(const char *name, failure *why) {
    char id[2 * LONGEST_SATELLITE_ID] = "";
    if (find_satellite(name))
        return find_satellite(name);
    bool is_tame = true;
    for (const char *c = name; *c; c++)
        is_tame = is_tame && (is_letter_or_digit(*c) || strchr("-_ ", *c));
    if (is_tame)
        spell_as_id(name, id, sizeof id);
    return satellite_of_id(id, name, why);
}

const satellite *satellite_from_text(const char *text, failure *why) {
    char id[LONGEST_SATELLITE_ID + 1];
    spell_as_id(text, id, sizeof id);
    const satellite *listed = strlen(id) > 1 ? find_satellite(id) : NULL;
    return listed ? listed : satellite_of_id(id, text, why);
}

size_t satellite_number(const satellite *s) {
    size_t number = 0;
    while (satellite_at(number) && satellite_at(number) != s)
        number++;
    for (size_t at = 0; s->mission == &ANY_MISSION && &made[at].row != s; at++)
        number++;
    return number;
}

const satellite *satellite_of_number(size_t number) {
    return satellite_at(number) ? satellite_at(number) : &made[number - listed_count()].row;
}
