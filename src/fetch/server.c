#include "fetch/server.h"

#include <math.h>

#include "base/calendar.h"

/* After this long without being turned away, one more connection is tried. */
#define CROWDED_FOR_S 600.0
/* Tries at a server that was given up take no more than one part in this of the time. */
#define CHANCE_SPACING 10

void server_start(server *s) {
    pthread_mutex_init(&s->mutex, NULL);
    pthread_cond_init(&s->changed, NULL);
    s->allowed = MOST_CONNECTIONS;
}

void server_free(server *s) {
    while (s->idle_count)
        connection_close(s->idle[--s->idle_count]);
}

/* Until a login has succeeded only one is tried at a time, so a wrong password is sent once. */
static int connections_allowed(server *s) {
    if (s->allowed < MOST_CONNECTIONS && seconds_elapsed() > s->crowded_s + CROWDED_FOR_S) {
        s->allowed++;
        s->crowded_s = seconds_elapsed();
    }
    return s->who.account && !s->logged_in ? 1 : s->allowed;
}

static connection *borrow_connection(server *s, failure *why) {
    pthread_mutex_lock(&s->mutex);
    while (!s->idle_count && s->busy_count >= connections_allowed(s))
        pthread_cond_wait(&s->changed, &s->mutex);
    connection *c = NULL;
    if (s->given_up.status && seconds_elapsed() < s->next_chance_s)
        *why = s->given_up;
    else if ((c = s->idle_count ? s->idle[--s->idle_count] : connection_open()))
        s->busy_count++;
    else
        (void)FAIL_MEMORY(why);
    pthread_mutex_unlock(&s->mutex);
    return c;
}

static void use_fewer_connections(server *s, int others, const failure *why) {
    if (others < s->allowed && s->crowded_s == 0)
        tell(s->messages, IONTURB_MESSAGE_NOTICE, "%s: %s; going on with fewer connections",
             s->address.text, why->message);
    s->allowed = MIN(s->allowed, others);
    s->crowded_s = seconds_elapsed();
}

/* True if the connection was one too many, and is closed. */
static bool return_connection(server *s, connection *c, const request *r, outcome result,
                              double took_s, failure *why) {
    pthread_mutex_lock(&s->mutex);
    s->busy_count--;
    s->answered |= result.answered && result.met != TROUBLE_HOPELESS;
    s->logged_in |= result.met == TROUBLE_NONE;
    if (result.met == TROUBLE_HOPELESS) {
        failure_add_place(why, "%s", r->subject);
        if (!isinf(s->next_chance_s))
            s->given_up = *why;
        s->next_chance_s = INFINITY;
    } else if (s->given_up.status) {
        s->next_chance_s = MAX(s->next_chance_s, seconds_elapsed() + CHANCE_SPACING * took_s);
    }
    int others = s->busy_count + s->idle_count;
    bool one_too_many = result.met == TROUBLE_CROWDED && others > 0;
    if (one_too_many)
        use_fewer_connections(s, others, why);
    else
        s->idle[s->idle_count++] = c;
    pthread_cond_broadcast(&s->changed);
    pthread_mutex_unlock(&s->mutex);
    if (one_too_many)
        connection_close(c);
    return one_too_many;
}

outcome server_attempt(server *s, const request *r, failure *why) {
    for (;;) {
        connection *c = borrow_connection(s, why);
        if (!c)
            return (outcome){why->status == IONTURB_ERROR_NETWORK ? TROUBLE_HOPELESS
                                                                  : TROUBLE_HERE};
        double start_s = seconds_elapsed();
        outcome result = attempt(&s->who, c, r, why);
        if (!return_connection(s, c, r, result, seconds_elapsed() - start_s, why))
            return result;
    }
}

static stamp format_duration(double seconds) {
    stamp words;
    if (seconds < 120)
        snprintf(words.text, sizeof words.text, "%.0f s", seconds);
    else
        snprintf(words.text, sizeof words.text, "%.0f minutes", seconds / 60);
    return words;
}

void server_note_outage(server *s, double since_s, double wait_s, const failure *why) {
    pthread_mutex_lock(&s->mutex);
    if (s->outage_since_s == 0) {
        s->outage_since_s = since_s;
        tell(s->messages, IONTURB_MESSAGE_WARNING,
             "%s is out of service; waiting for up to %s (--wait): %s", s->address.text,
             format_duration(wait_s).text, why->message);
    }
    pthread_mutex_unlock(&s->mutex);
}

void server_note_success(server *s, uint64_t downloaded_bytes) {
    pthread_mutex_lock(&s->mutex);
    if (s->outage_since_s > 0)
        tell(s->messages, IONTURB_MESSAGE_NOTICE, "%s is back after %s", s->address.text,
             format_duration(seconds_elapsed() - s->outage_since_s).text);
    s->outage_since_s = 0;
    if (!isinf(s->next_chance_s))
        s->given_up.status = IONTURB_OK;
    s->downloaded_bytes += downloaded_bytes;
    pthread_mutex_unlock(&s->mutex);
}

void server_give_up(server *s, failure *why) {
    pthread_mutex_lock(&s->mutex);
    if (!s->given_up.status)
        s->given_up = *why;
    if (!s->answered)
        s->next_chance_s = INFINITY;
    *why = s->given_up;
    pthread_mutex_unlock(&s->mutex);
}

bool server_is_given_up(server *s, failure *why) {
    pthread_mutex_lock(&s->mutex);
    bool given_up = s->given_up.status;
    if (given_up)
        *why = s->given_up;
    pthread_mutex_unlock(&s->mutex);
    return given_up;
}

bool server_has_answered(server *s) {
    pthread_mutex_lock(&s->mutex);
    bool answered = s->answered;
    pthread_mutex_unlock(&s->mutex);
    return answered;
}
