/* One download over HTTP(S) or FTPS, tried until its content passes a check. A bad reply gets a few
 * more tries. If the whole server is out of service, it is waited for. */
#pragma once

#include "fetch/server.h"

/* `last` tells of the last try, and may be NULL. */
CHECKED bool transfer(server *s, const request *r, outcome *last, failure *why);
