#include "fetch/transfer.h"

#include <curl/curl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/lock.h"
#include "base/text.h"

#define FIRST_PAUSE_S 0.5
#define LONGEST_PAUSE_S 60.0
#define LONGEST_ASKED_PAUSE_S 900.0

void connection_free(connection *c) {
    curl_easy_cleanup(c->curl);
    c->curl = NULL;
}

typedef struct {
    const request *r;
    uint64_t received;
    failure *why;
    bool failed; /* here, not in libcurl; `why` is set */
} sink;

static size_t receive(char *data, size_t size, size_t count, void *context) {
    sink *s = context;
    bytes piece = {(const uint8_t *)data, size * count};
    bool ok = (s->received += piece.size) <= s->r->most_bytes ||
              FAIL(s->why, IONTURB_ERROR_NETWORK, "the reply is longer than it should be");
    if (ok && s->r->to_file) {
        ok = output_write(s->r->to_file, piece, s->why);
    } else if (ok) {
        buffer_add(s->r->to_memory, piece.data, piece.size);
        ok = buffer_ok(s->r->to_memory, s->why);
    }
    s->failed = !ok;
    return ok ? piece.size : 0;
}

static int is_cancelled(void *flag, curl_off_t a, curl_off_t b, curl_off_t c, curl_off_t d) {
    (void)a, (void)b, (void)c, (void)d;
    return flag && *(const atomic_bool *)flag;
}

/* A libcurl that travels inside a Python wheel knows only where its own system kept the roots. */
static const char *find_trusted_roots(const connection *c) {
    const char *given[] = {c->settings->ca_file, getenv("CURL_CA_BUNDLE"), getenv("SSL_CERT_FILE")};
    static const char *const USUAL[] = {"/etc/ssl/certs/ca-certificates.crt",
                                        "/etc/pki/tls/certs/ca-bundle.crt",
                                        "/etc/ssl/ca-bundle.pem"};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        if (given[i] && *given[i])
            return given[i];
    for (size_t i = 0; i < COUNT_OF(USUAL); i++)
        if (file_size(USUAL[i]) > 0)
            return USUAL[i];
    return NULL;
}

static void set_up(const connection *c, const request *r, sink *s, char *detail) {
    CURL *curl = c->curl;
    long stall_s = lround(ceil(c->settings->stall_s));
    curl_easy_reset(curl);
    curl_easy_setopt(curl, CURLOPT_URL, r->url);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "ionturb/" IONTURB_VERSION);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, detail);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 5L);
#if LIBCURL_VERSION_NUM >= 0x075500
    curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS_STR,
                     text_starts(r->url, "http:") ? "http,https" : "https");
#else
    curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS,
                     CURLPROTO_HTTPS | (text_starts(r->url, "http:") ? CURLPROTO_HTTP : 0L));
#endif
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, MIN(stall_s, 30L));
    /* ESA can be slow for minutes, so only a standstill counts as a failure. */
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 30L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, stall_s);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, s);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, is_cancelled);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, c->cancelled);
    const char *roots = find_trusted_roots(c);
    if (roots)
        curl_easy_setopt(curl, CURLOPT_CAINFO, roots);
    if (!c->account) {
        curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
        return;
    }
    curl_easy_setopt(curl, CURLOPT_USE_SSL, (long)CURLUSESSL_ALL);
    curl_easy_setopt(curl, CURLOPT_FTPSSLAUTH, (long)CURLFTPAUTH_TLS);
    curl_easy_setopt(curl, CURLOPT_FTP_FILEMETHOD, (long)CURLFTPMETHOD_SINGLECWD);
    curl_easy_setopt(curl, CURLOPT_SERVER_RESPONSE_TIMEOUT, stall_s);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, r->ftp_listing);
    if (*c->account->user) {
        curl_easy_setopt(curl, CURLOPT_USERNAME, c->account->user);
        curl_easy_setopt(curl, CURLOPT_PASSWORD, c->account->password);
    } else {
        curl_easy_setopt(curl, CURLOPT_NETRC, (long)CURL_NETRC_OPTIONAL);
    }
}

typedef enum { DONE, TRY_AGAIN, GIVE_UP } verdict;

static verdict judge(connection *c, CURLcode code, const char *detail, failure *why) {
    failure_set(why, IONTURB_ERROR_NETWORK, "%s", *detail ? detail : curl_easy_strerror(code));
    switch (code) {
    case CURLE_ABORTED_BY_CALLBACK:
        (void)FAIL_CANCELLED(why);
        return GIVE_UP;
    case CURLE_LOGIN_DENIED:
        failure_set(why, IONTURB_ERROR_NETWORK,
                    "the server refused the login; check the user and password in %s, or use "
                    "--source https, which needs none",
                    c->account ? c->account->origin : "the proxy's address");
        c->hopeless = true;
        return GIVE_UP;
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
        failure_set(why, IONTURB_ERROR_NETWORK,
                    "cannot trust the server's certificate (%s); if you know who issued it, give "
                    "--ca-file FILE",
                    why->message);
        c->hopeless = true;
        return GIVE_UP;
    case CURLE_USE_SSL_FAILED:
    case CURLE_UNSUPPORTED_PROTOCOL:
    case CURLE_URL_MALFORMAT:
        c->hopeless = true;
        return GIVE_UP;
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_COULDNT_CONNECT:
        failure_set(why, IONTURB_ERROR_NETWORK, "%s; check the network, or use --offline",
                    why->message);
        c->hopeless = true;
        return TRY_AGAIN;
    case CURLE_HTTP_RETURNED_ERROR:
        failure_set(why, IONTURB_ERROR_NETWORK, "the server answered with HTTP status %ld",
                    c->status);
        c->refused = c->status < 500 && c->status != 408 && c->status != 429;
        return c->refused ? GIVE_UP : TRY_AGAIN;
    case CURLE_REMOTE_ACCESS_DENIED:
    case CURLE_REMOTE_FILE_NOT_FOUND:
    case CURLE_FTP_COULDNT_RETR_FILE:
        c->refused = c->status / 100 != 4; /* FTP's 4xx are passing troubles */
        return c->refused ? GIVE_UP : TRY_AGAIN;
    default:
        return TRY_AGAIN;
    }
}

static bool start_afresh(const request *r, failure *why) {
    if (!r->to_file) {
        buffer_clear(r->to_memory);
        return true;
    }
    if (r->to_file->size && ftruncate(r->to_file->descriptor, 0) != 0)
        return FAIL_ERRNO(why, r->to_file->final.text, "write it");
    r->to_file->size = 0;
    return !r->preamble ||
           output_write(r->to_file, (bytes){(const uint8_t *)r->preamble, strlen(r->preamble)},
                        why);
}

static verdict attempt(connection *c, const request *r, double *asked_pause_s, failure *why) {
    sink s = {.r = r, .why = why};
    char detail[CURL_ERROR_SIZE] = "";
    curl_off_t retry_after_s = 0;
    c->refused = c->hopeless = false;
    if (!start_afresh(r, why))
        return GIVE_UP;
    set_up(c, r, &s, detail);
    CURLcode code = curl_easy_perform(c->curl);
    curl_easy_getinfo(c->curl, CURLINFO_RESPONSE_CODE, &c->status);
    curl_easy_getinfo(c->curl, CURLINFO_RETRY_AFTER, &retry_after_s);
    curl_easy_setopt(c->curl, CURLOPT_ERRORBUFFER, NULL);
    *asked_pause_s = (double)retry_after_s;
    if (code != CURLE_OK && !s.failed)
        return judge(c, code, detail, why);
    if (!s.failed && r->check(r->context, why))
        return DONE;
    if (why->status == IONTURB_ERROR_SYSTEM || why->status == IONTURB_ERROR_CANCELLED)
        return GIVE_UP;
    why->status = IONTURB_ERROR_NETWORK;
    return TRY_AGAIN;
}

static void start_libcurl(void) { curl_global_init(CURL_GLOBAL_DEFAULT); }

bool transfer(connection *c, const request *r, failure *why) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_libcurl);
    if (!c->curl && !(c->curl = curl_easy_init()))
        return FAIL_MEMORY(why);
    for (int tries = 1;; tries++) {
        double asked_pause_s = 0;
        verdict v = attempt(c, r, &asked_pause_s, why);
        if (v == DONE)
            return true;
        if (why->status != IONTURB_ERROR_NETWORK)
            return false;
        if (v == GIVE_UP)
            return FAIL_IN(why, "%s", r->subject);
        if (asked_pause_s > LONGEST_ASKED_PAUSE_S) {
            c->hopeless = true;
            return FAIL_IN(why, "%s: asked to come back in %.0f minutes", r->subject,
                           asked_pause_s / 60);
        }
        if (tries > c->settings->retries)
            return FAIL_IN(why, "%s: gave up after %d %s", r->subject, tries,
                           tries == 1 ? "try" : "tries");
        double pause_s = MAX(MIN(ldexp(FIRST_PAUSE_S, tries - 1), LONGEST_PAUSE_S), asked_pause_s);
        tell(c->messages, IONTURB_MESSAGE_NOTICE, "%s: %s; trying again in %g s", r->subject,
             why->message, pause_s);
        if (!pause_unless_cancelled(pause_s, c->cancelled))
            return FAIL_CANCELLED(why);
    }
}
