/* What the threads that download from one server share: its connections, and how it is doing. */
#pragma once

#include "base/messenger.h"
#include "fetch/attempt.h"

enum { MOST_CONNECTIONS = 3 };

/* Fill in the first four, then call server_start. */
typedef struct {
    client who;
    messenger *messages;
    path address;
    path probe_url; /* a small request that shows whether it is in service; "": never wait for it */

    pthread_mutex_t mutex; /* guards all below */
    pthread_cond_t changed;
    connection *idle[MOST_CONNECTIONS];
    int idle_count, busy_count, allowed;
    bool answered, logged_in;
    double crowded_s;      /* when it last turned a connection away */
    double outage_since_s; /* 0 while it is in service */
    failure given_up;      /* while this is set, requests fail with it */
    double next_chance_s;  /* when one may try all the same */
    uint64_t downloaded_bytes;
} server;

void server_start(server *s);
void server_free(server *s);

/* Tries once, when a connection is free. `why` is set unless it met TROUBLE_NONE. If the server
 * turns one of several connections away, goes on with fewer. */
outcome server_attempt(server *s, const request *r, failure *why);

/* Says once that an outage is being waited out. */
void server_note_outage(server *s, double since_s, double wait_s, const failure *why);
/* Says so if that ends an outage. */
void server_note_success(server *s, uint64_t downloaded_bytes);
/* Later requests fail at once, with the same words, which `why` gets too. Where a server that has
 * answered is out of service, now and then one of them tries whether it is back. */
void server_give_up(server *s, failure *why);
bool server_is_given_up(server *s, failure *why);
bool server_has_answered(server *s);
