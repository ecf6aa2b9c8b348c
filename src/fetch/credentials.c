#include "fetch/credentials.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"

static bool keep(const char *user, const char *password, credentials *found, failure *why) {
    if (strlen(user) >= sizeof found->user || strlen(password) >= sizeof found->password)
        return FAIL_INPUT(why, "the user name or password is too long");
    text_copy(found->user, sizeof found->user, user);
    text_copy(found->password, sizeof found->password, password);
    return true;
}

bool parse_credentials(char *text, credentials *found, failure *why) {
    const char *lines[2];
    size_t count = 0;
    for (char *line; (line = text_next_line(&text));)
        if (*(line = text_trim(line)) && count++ < 2)
            lines[count - 1] = line;
    if (count != 2)
        return FAIL_INPUT(
            why, "it has %zu lines of text; it needs two: the user, then the password", count);
    return keep(lines[0], lines[1], found, why);
}

bool find_credentials(const char *file, credentials *found, failure *why) {
    const char *user = getenv("IONTURB_USER"), *password = getenv("IONTURB_PASSWORD");
    *found = (credentials){.origin = ".netrc"};
    if (!file && user && *user) {
        found->origin = "IONTURB_USER and IONTURB_PASSWORD";
        return password ? keep(user, password, found, why)
                        : FAIL_USAGE(why, "IONTURB_USER is set, but IONTURB_PASSWORD is not");
    }
    if (!file && file_size("User_credentials.txt") < 0)
        return true;
    found->origin = file ? file : "User_credentials.txt";
    SCOPED(buffer) text = {0};
    return read_text_file(found->origin, &text, why) &&
           (parse_credentials(text.data, found, why) || FAIL_IN(why, "%s", found->origin));
}
