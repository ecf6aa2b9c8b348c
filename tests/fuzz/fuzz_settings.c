/* TITIPy's two files, and the value of every option. */
#include "fetch/credentials.h"
#include "fetch/fetcher.h"
#include "fuzz.h"
#include "options/option_table.h"
#include "options/titipy_files.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(buffer) text = {0};
    settings s = default_settings();
    credentials account;
    failure why;
    path server;
    if (!fuzz_text(data, size, &text))
        return 0;
    for (size_t i = 0; option_at(i); i++)
        (void)!apply_option(option_at(i), text.data, &s, &why);
    (void)!normalise_server((service)(size % 3), text.data, &server, &why);
    (void)!parse_titipy_parameters(text.data, &s, &why);
    (void)!parse_credentials(fuzz_text(data, size, &text), &account, &why);
    return 0;
}
