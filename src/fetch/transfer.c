#include "fetch/transfer.h"

#include <math.h>

#include "base/calendar.h"
#include "base/lock.h"

#define FIRST_PAUSE_S 0.5
#define LONGEST_PAUSE_S 60.0
#define USUAL_WAIT_S 900.0

enum { LARGEST_PROBE = 4 << 20 };

static outcome attempt_and_check(server *s, const request *r, failure *why) {
    outcome result = server_attempt(s, r, why);
    if (result.met != TROUBLE_NONE || !r->check || r->check(r->context, why))
        return result;
    bool is_ours = why->status == IONTURB_ERROR_SYSTEM || why->status == IONTURB_ERROR_CANCELLED;
    result.met = is_ours ? TROUBLE_HERE : TROUBLE_BAD_REPLY;
    if (!is_ours)
        why->status = IONTURB_ERROR_NETWORK;
    return result;
}

static bool is_refusal(trouble met) {
    return met == TROUBLE_MISSING || met == TROUBLE_DENIED || met == TROUBLE_REFUSED;
}

/* Tells one bad file from a server that answers everything with a maintenance page. Both of our
 * HTTP services answer in JSON. */
static bool is_in_service(server *s) {
    SCOPED(buffer) reply = {0};
    request probe = {.url = s->probe_url.text,
                     .subject = s->address.text,
                     .ftp_listing = "NLST",
                     .most_bytes = LARGEST_PROBE,
                     .to_memory = &reply};
    failure ignored;
    trouble met = server_attempt(s, &probe, &ignored).met;
    return is_refusal(met) ||
           (met == TROUBLE_NONE && (s->who.account || buffer_text(&reply)[0] == '{'));
}

/* A server that has never answered is more likely a wrong address, or a node without a network. */
static double longest_wait_s(server *s) {
    const fetch_settings *settings = s->who.settings;
    if (!*s->probe_url.text)
        return 0;
    if (settings->wait_is_given)
        return settings->wait_s;
    return settings->retries && server_has_answered(s) ? USUAL_WAIT_S : 0;
}

typedef struct {
    server *s;
    const request *r;
    outcome last;
    int tries, retries_used;
    double failing_since_s;
    bool waited;
} effort;

static double pause_before_retry_s(effort *e, const failure *why) {
    double pause_s = MIN(ldexp(FIRST_PAUSE_S, e->retries_used), LONGEST_PAUSE_S);
    pause_s = MAX(pause_s, e->last.asked_pause_s);
    e->retries_used++;
    tell(e->s->messages, IONTURB_MESSAGE_NOTICE, "%s: %s; trying again in %g s", e->r->subject,
         why->message, pause_s);
    return pause_s;
}

static void give_up(const effort *e, failure *why) {
    bool is_down = e->last.met == TROUBLE_UNREACHABLE || e->last.met == TROUBLE_CROWDED ||
                   (e->waited && !is_in_service(e->s));
    if (e->waited)
        failure_add_place(why, "%s: gave up after waiting for %.0f s", e->r->subject,
                          seconds_elapsed() - e->failing_since_s);
    else
        failure_add_place(why, "%s: gave up after %d %s", e->r->subject, e->tries,
                          e->tries == 1 ? "try" : "tries");
    if (is_down)
        server_give_up(e->s, why);
}

/* After a failure that may pass. False, with `why` complete, if there is to be no other try. */
static bool plan_next_try(effort *e, double *pause_s, failure *why) {
    double wait_s = longest_wait_s(e->s), failing_for_s = seconds_elapsed() - e->failing_since_s;
    if (e->last.asked_pause_s > MAX(wait_s, USUAL_WAIT_S)) {
        failure_add_place(why, "%s: asked to come back in %.0f minutes", e->r->subject,
                          e->last.asked_pause_s / 60);
        server_give_up(e->s, why);
        return false;
    }
    if (e->retries_used < e->s->who.settings->retries) {
        *pause_s = pause_before_retry_s(e, why);
        return true;
    }
    if (failing_for_s < wait_s && (e->last.met != TROUBLE_BAD_REPLY || !is_in_service(e->s))) {
        server_note_outage(e->s, e->failing_since_s, wait_s, why);
        e->waited = true;
        *pause_s =
            fmin(CLAMP(failing_for_s / 4, FIRST_PAUSE_S, LONGEST_PAUSE_S), wait_s - failing_for_s);
        *pause_s = MAX(*pause_s, e->last.asked_pause_s);
        return true;
    }
    if (failing_for_s < wait_s && e->waited) { /* it came back just now */
        e->waited = false;
        *pause_s = 0;
        return true;
    }
    give_up(e, why);
    return false;
}

static bool persist(effort *e, failure *why) {
    for (;;) {
        e->last = attempt_and_check(e->s, e->r, why);
        trouble met = e->last.met;
        if (met == TROUBLE_NONE || is_refusal(met)) {
            server_note_success(e->s,
                                met == TROUBLE_NONE && e->r->to_file ? e->r->to_file->size : 0);
            return met == TROUBLE_NONE || FAIL_IN(why, "%s", e->r->subject);
        }
        if (met == TROUBLE_HERE || server_is_given_up(e->s, why) || met == TROUBLE_HOPELESS)
            return false;
        if (!e->tries++)
            e->failing_since_s = seconds_elapsed();
        double pause_s = 0;
        if (!plan_next_try(e, &pause_s, why))
            return false;
        if (!pause_unless_cancelled(pause_s, e->s->who.cancelled))
            return FAIL_CANCELLED(why);
    }
}

bool transfer(server *s, const request *r, outcome *last, failure *why) {
    effort e = {.s = s, .r = r};
    bool ok = persist(&e, why);
    if (last)
        *last = e.last;
    return ok;
}
