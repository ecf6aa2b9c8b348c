/* The folder of a catalogue of events. Only what ionturb wrote there, unchanged, is replaced. */
#pragma once

#include "base/lock.h"
#include "job/job.h"
#include "store/event_shard.h"

typedef struct {
    job *j;
    file_lock lock;
    path shard;
    json_t *written; /* the checksums of our own files, by name */
} event_folder;

/* Waits for sole use of the job's --out, and refuses it if a user's file is in the way. `held`
 * gets the catalogue that is there, or stays empty, without a ledger. */
CHECKED bool claim_event_folder(job *j, event_folder *folder, event_catalogue *held, failure *why);
void event_folder_free(event_folder *folder);

/* Only the shard, so that a run can resume. */
CHECKED bool save_unfinished_events(const event_folder *folder, event_catalogue *c, failure *why);
/* Every file, and a summary to the user. */
CHECKED bool finish_events(const event_folder *folder, event_catalogue *c, failure *why);

/* NULL if they agree; else the name of a setting that differs. */
const char *differing_event_setting(const event_catalogue *a, const event_catalogue *b);
