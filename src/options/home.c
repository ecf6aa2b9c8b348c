#include "options/home.h"

#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"

path expand_home(const char *name) {
    if (name[0] != '~')
        return path_format("%s", name);
    const char *rest = name + strcspn(name, "/"), *home = getenv("HOME");
    path user = path_format("%.*s", (int)(rest - name - 1), name + 1);
    if (!*user.text && home && *home)
        return path_format("%s%s", home, rest);
    struct passwd entry, *found = NULL;
    char strings[4096];
    if (*user.text)
        getpwnam_r(user.text, &entry, strings, sizeof strings, &found);
    else
        getpwuid_r(getuid(), &entry, strings, sizeof strings, &found);
    return found ? path_format("%s%s", found->pw_dir, rest) : path_format("%s", name);
}

void word_list_free(word_list *words) {
    for (size_t i = 0; i < words->count; i++)
        release(words->items[i]);
    release_at(&words->items);
}

bool expand_homes(const char *const *words, size_t count, word_list *expanded, failure *why) {
    for (size_t i = 0; i < count; i++) {
        bool stays = *words[i] != '~' || access(words[i], F_OK) == 0;
        char *word = text_duplicate(stays ? words[i] : expand_home(words[i]).text, why);
        if (!word || !LIST_ADD(expanded, word, why)) {
            release(word);
            return false;
        }
    }
    return true;
}
