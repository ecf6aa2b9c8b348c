/* Runs a fuzz target on the files that are named, without libFuzzer. */
#include <string.h>

#include "base/file.h"
#include "base/memory.h"
#include "fuzz.h"

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        SCOPED(loaded_file) file = {0};
        failure why;
        /* On the heap, where the sanitizers see a read past the end. */
        OWNED uint8_t *copy =
            load_file(argv[i], &file, &why) ? allocate(file.content.size, 1, &why) : NULL;
        if (!copy) {
            fprintf(stderr, "%s\n", why.message);
            return 1;
        }
        LLVMFuzzerTestOneInput(memcpy(copy, file.content.data, file.content.size),
                               file.content.size);
    }
    printf("replayed %d\n", argc - 1);
    return 0;
}
