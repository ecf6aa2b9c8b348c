/* Any table. The first line is --vars, the second the satellite, and the rest the file. */
#include <string.h>

#include "base/text.h"
#include "fuzz.h"
#include "input/census.h"
#include "input/reader.h"
#include "missions/catalogue.h"

static void read_all(const loaded_file *file, const variable_choices *vars,
                     const satellite *given) {
    SCOPED(identified_file) f = {0};
    failure why;
    team alone;
    team_start(&alone, 1, NULL);
    file_context context = {.name = "", .vars = vars, .fallback = given, .workers = &alone};
    if (!identify_file(file, &context, &f, &why))
        return;
    if (f.product_count == 0)
        explain_unrecognised(&f.data, vars, &why);
    for (size_t i = 0; i < f.product_count; i++) {
        SCOPED(reading) in = {0};
        SCOPED(census) days = {0};
        read_request request = {.all_columns = true, .workers = &alone};
        const binding *b = &f.product[i].found;
        (void)(!(find_lacks(b, &f.data, false, &why) & LACKS_FOR_GOOD) &&
               read_product(&f, b, &request, &in, &why) && take_census(&in.all, &days, &why) &&
               census_order(&in.all, &days, &why));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(buffer) text = {0};
    variable_choices vars = {0};
    failure why;
    char *rest = fuzz_text(data, size, &text);
    const char *choices = rest ? text_next_line(&rest) : NULL;
    const char *name = choices ? text_next_line(&rest) : NULL;
    if (name && add_variable_choices(&vars, choices, &why))
        read_all(&(loaded_file){.content = {(const uint8_t *)rest, strlen(rest)}}, &vars,
                 satellite_of_name(name, &why));
    return 0;
}
