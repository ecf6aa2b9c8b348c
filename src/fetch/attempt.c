#include "fetch/attempt.h"

#include <curl/curl.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/json.h"
#include "base/system.h"
#include "base/text.h"

#define RETRY_AFTER "Retry-After:"

enum { HTTP_FIRST_ERROR = 400, LONGEST_EXPLANATION = 16 << 10 };
enum { FTP_CLOSING = 421, FTP_UNAVAILABLE = 550 };

static void start_libcurl(void) { curl_global_init(CURL_GLOBAL_DEFAULT); }

connection *connection_open(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, start_libcurl);
    return curl_easy_init();
}

void connection_close(connection *c) { curl_easy_cleanup(c); }

/* ---- Receiving ---- */

typedef struct {
    const client *who;
    CURL *curl;
    const request *r;
    uint64_t received;
    failure *why;
    bool failed;         /* here, not in libcurl; `why` is set */
    buffer explanation;  /* the body of an HTTP error */
    char ftp_error[200]; /* the server's last */
    bool answered, truncated;
    double asked_pause_s;
    char curl_error[CURL_ERROR_SIZE];
} exchange;

static void exchange_free(exchange *x) { buffer_free(&x->explanation); }

static long status_of(const exchange *x) {
    long status = 0;
    curl_easy_getinfo(x->curl, CURLINFO_RESPONSE_CODE, &status);
    return status;
}

static bool is_http_error(const exchange *x) {
    return !x->who->account && status_of(x) >= HTTP_FIRST_ERROR;
}

static bool keep(exchange *x, bytes piece) {
    x->received += piece.size;
    if (x->received > x->r->most_bytes)
        return FAIL(x->why, IONTURB_ERROR_NETWORK, "the reply is longer than it should be");
    if (x->r->to_file)
        return output_write(x->r->to_file, piece, x->why);
    buffer_add(x->r->to_memory, piece.data, piece.size);
    return buffer_ok(x->r->to_memory, x->why);
}

static size_t receive(char *data, size_t size, size_t count, void *context) {
    exchange *x = context;
    bytes piece = {(const uint8_t *)data, size * count};
    if (is_http_error(x)) {
        buffer_add(&x->explanation, piece.data, piece.size);
        return x->explanation.size > LONGEST_EXPLANATION ? 0 : piece.size;
    }
    x->failed = !keep(x, piece);
    return x->failed ? 0 : piece.size;
}

/* Seconds, or a date. */
static double read_retry_after_s(const char *text) {
    double pause_s = 0;
    if (text_to_double(text, &pause_s))
        return pause_s > 0 ? pause_s : 0;
    return fmax(difftime(curl_getdate(text, NULL), time(NULL)), 0);
}

/* An HTTP header, or a line that an FTP server says. */
static size_t overhear(char *data, size_t size, size_t count, void *context) {
    exchange *x = context;
    char text[sizeof x->ftp_error];
    text_format(text, sizeof text, "%.*s", (int)(size * count), data);
    text[strcspn(text, "\r\n")] = '\0';
    text_make_printable(text);
    x->answered = true;
    if (strncasecmp(text, RETRY_AFTER, strlen(RETRY_AFTER)) == 0)
        x->asked_pause_s = read_retry_after_s(text_trim(text + strlen(RETRY_AFTER)));
    x->truncated |= text_starts(text, "226") && strcasestr(text, "truncated");
    if (x->who->account && (text[0] == '4' || text[0] == '5'))
        text_copy(x->ftp_error, sizeof x->ftp_error, text);
    return size * count;
}

static int is_cancelled(void *flag, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                        curl_off_t sent) {
    (void)to_get;
    (void)got;
    (void)to_send;
    (void)sent;
    return flag && *(const atomic_bool *)flag;
}

/* ---- Asking ---- */

static const char *find_trusted_roots(const fetch_settings *settings) {
    const char *given[] = {settings->ca_file, getenv("CURL_CA_BUNDLE"), getenv("SSL_CERT_FILE")};
    for (size_t i = 0; i < COUNT_OF(given); i++)
        if (given[i] && *given[i])
            return given[i];
    return system_trusted_roots("");
}

static void set_up_trust(CURL *curl, const fetch_settings *settings) {
    const char *roots = find_trusted_roots(settings);
    if (roots)
        curl_easy_setopt(curl, CURLOPT_CAINFO, roots);
    if (settings->ca_file) /* libcurl has a folder of roots built in as well */
        curl_easy_setopt(curl, CURLOPT_CAPATH, NULL);
}

static void set_up_http(CURL *curl, const char *url) {
    bool is_plain = text_starts(url, "http:");
    curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "");
    curl_easy_setopt(curl, CURLOPT_FOLLOWLOCATION, 1L);
    curl_easy_setopt(curl, CURLOPT_MAXREDIRS, 5L);
#if LIBCURL_VERSION_NUM >= 0x075500
    curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS_STR, is_plain ? "http,https" : "https");
#else
    curl_easy_setopt(curl, CURLOPT_REDIR_PROTOCOLS,
                     CURLPROTO_HTTPS | (is_plain ? CURLPROTO_HTTP : 0L));
#endif
}

static void set_up_ftps(CURL *curl, const credentials *account, const char *listing, long stall_s) {
    curl_easy_setopt(curl, CURLOPT_USE_SSL, (long)CURLUSESSL_ALL);
    curl_easy_setopt(curl, CURLOPT_FTPSSLAUTH, (long)CURLFTPAUTH_TLS);
    curl_easy_setopt(curl, CURLOPT_FTP_FILEMETHOD, (long)CURLFTPMETHOD_SINGLECWD);
    curl_easy_setopt(curl, CURLOPT_SERVER_RESPONSE_TIMEOUT, stall_s);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, listing);
    if (*account->user) {
        curl_easy_setopt(curl, CURLOPT_USERNAME, account->user);
        curl_easy_setopt(curl, CURLOPT_PASSWORD, account->password);
    } else {
        curl_easy_setopt(curl, CURLOPT_NETRC, (long)CURL_NETRC_OPTIONAL);
    }
}

static void set_up(exchange *x) {
    CURL *curl = x->curl;
    long stall_s = lround(ceil(x->who->settings->stall_s));
    curl_easy_reset(curl);
    curl_easy_setopt(curl, CURLOPT_URL, x->r->url);
    curl_easy_setopt(curl, CURLOPT_USERAGENT, "ionturb/" IONTURB_VERSION);
    curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, x->curl_error);
    curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
    curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, MIN(stall_s, 30L));
    /* ESA can be slow for minutes, so only a standstill counts as a failure. */
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 30L);
    curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, stall_s);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, receive);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, x);
    curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, overhear);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, x);
    curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
    curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, is_cancelled);
    curl_easy_setopt(curl, CURLOPT_XFERINFODATA, x->who->cancelled);
    set_up_trust(curl, x->who->settings);
    if (x->who->account)
        set_up_ftps(curl, x->who->account, x->r->ftp_listing, stall_s);
    else
        set_up_http(curl, x->r->url);
}

/* ---- Judging ---- */

static trouble trouble_of_http_status(long status) {
    switch (status) {
    case 401: /* Unauthorized */
    case 403: /* Forbidden */
        return TROUBLE_DENIED;
    case 404: /* Not Found */
    case 410: /* Gone */
    case 412: /* ESA's word for "not a folder" */
        return TROUBLE_MISSING;
    case 408: /* Request Timeout */
        return TROUBLE_BAD_REPLY;
    case 429: /* Too Many Requests */
    case 502: /* Bad Gateway */
    case 503: /* Service Unavailable */
    case 504: /* Gateway Timeout */
        return TROUBLE_UNAVAILABLE;
    default:
        return status < 500 ? TROUBLE_REFUSED : TROUBLE_BAD_REPLY;
    }
}

/* HAPI explains itself in status.message, and ESA's server in error.msg. */
static trouble judge_http_error(const exchange *x) {
    failure ignored;
    JSON *root = json_parse(buffer_bytes(&x->explanation), &ignored);
    const json_t *hapi = json_object_get(root, "status");
    char words[300];
    text_copy(words, sizeof words,
              hapi ? json_text_at(hapi, "message")
                   : json_text_at(json_object_get(root, "error"), "msg"));
    text_make_printable(words);
    failure_set(x->why, IONTURB_ERROR_NETWORK, "the server answered with HTTP status %ld%s%s",
                status_of(x), *words ? ": " : "", words);
    return trouble_of_http_status(status_of(x));
}

static bool mentions(const char *text, const char *const *phrases) {
    for (; *phrases; phrases++)
        if (strcasestr(text, *phrases))
            return true;
    return false;
}

/* FTP has one code for "missing" and "denied", so the words must tell. */
static trouble judge_ftp_error(const exchange *x, bool on_entering_folder) {
    static const char *const DENIAL[] = {"denied", "permission", "not permitted", NULL};
    static const char *const ABSENCE[] = {"no such", "no files", "not found", "not exist", NULL};
    const char *user = x->who->account ? x->who->account->user : "";
    bool names_user = *user && strstr(x->ftp_error, user);
    long status = strtol(x->ftp_error, NULL, 10);
    failure_set(x->why, IONTURB_ERROR_NETWORK, "the server says \"%.*s\"",
                names_user ? 3 : (int)sizeof x->ftp_error, x->ftp_error);
    if (status == FTP_CLOSING)
        return TROUBLE_CROWDED;
    if (status != FTP_UNAVAILABLE)
        return status < 500 ? TROUBLE_BAD_REPLY : TROUBLE_REFUSED;
    if (mentions(x->ftp_error, DENIAL))
        return TROUBLE_DENIED;
    return on_entering_folder || mentions(x->ftp_error, ABSENCE) ? TROUBLE_MISSING : TROUBLE_DENIED;
}

static trouble judge_curl_error(const exchange *x, CURLcode code) {
    const char *detail = *x->curl_error ? x->curl_error : curl_easy_strerror(code);
    failure_set(x->why, IONTURB_ERROR_NETWORK, "%s", detail);
    if (strtol(x->ftp_error, NULL, 10) == FTP_CLOSING) /* libcurl calls it a time-out */
        return judge_ftp_error(x, false);
    switch (code) {
    case CURLE_ABORTED_BY_CALLBACK:
        (void)FAIL_CANCELLED(x->why);
        return TROUBLE_HERE;
    case CURLE_LOGIN_DENIED:
        failure_set(x->why, IONTURB_ERROR_NETWORK,
                    "the server refused the login; check the user and password in %s, or use "
                    "--source https, which needs none",
                    x->who->account ? x->who->account->origin : "the proxy's address");
        return TROUBLE_HOPELESS;
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
        failure_set(x->why, IONTURB_ERROR_NETWORK,
                    "cannot trust the server's certificate (%s); if you know who issued it, give "
                    "--ca-file FILE",
                    detail);
        return TROUBLE_HOPELESS;
    case CURLE_USE_SSL_FAILED:
    case CURLE_UNSUPPORTED_PROTOCOL:
    case CURLE_URL_MALFORMAT:
        return TROUBLE_HOPELESS;
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_RESOLVE_PROXY:
    case CURLE_COULDNT_CONNECT:
        failure_set(x->why, IONTURB_ERROR_NETWORK, "%s; check the network, or use --offline",
                    detail);
        return TROUBLE_UNREACHABLE;
    case CURLE_REMOTE_ACCESS_DENIED:
    case CURLE_REMOTE_FILE_NOT_FOUND:
    case CURLE_FTP_COULDNT_RETR_FILE:
        return *x->ftp_error ? judge_ftp_error(x, code == CURLE_REMOTE_ACCESS_DENIED)
                             : TROUBLE_BAD_REPLY;
    default:
        return TROUBLE_BAD_REPLY;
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

outcome attempt(const client *who, connection *c, const request *r, failure *why) {
    if (!start_afresh(r, why))
        return (outcome){.met = TROUBLE_HERE};
    SCOPED(exchange) x = {.who = who, .curl = c, .r = r, .why = why};
    set_up(&x);
    CURLcode code = curl_easy_perform(x.curl);
    outcome result = {
        .answered = x.answered, .truncated = x.truncated, .asked_pause_s = x.asked_pause_s};
    if (x.failed)
        result.met = why->status == IONTURB_ERROR_NETWORK ? TROUBLE_BAD_REPLY : TROUBLE_HERE;
    else if (is_http_error(&x) && code != CURLE_ABORTED_BY_CALLBACK)
        result.met = judge_http_error(&x);
    else if (code != CURLE_OK)
        result.met = judge_curl_error(&x, code);
    curl_easy_reset(x.curl); /* it says goodbye on closing, long after `x` is gone */
    return result;
}
