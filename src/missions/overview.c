#include "missions/overview.h"

#include "missions/list.h"
#include "missions/receiver.h"

static void print_steps(const product *p, FILE *out) {
    for (size_t i = 0; i < COUNT_OF(p->native_steps_us) && p->native_steps_us[i]; i++) {
        double step_s = seconds_of(p->native_steps_us[i]);
        fputs(i ? " or " : ", ", out);
        if (step_s < 1)
            fprintf(out, "%g Hz", 1 / step_s);
        else
            fprintf(out, "%g s", step_s);
    }
}

static void print_product(const mission *m, const product *p, FILE *out) {
    fprintf(out, "  %-6s%s", p->name, p->title);
    print_steps(p, out);
    if (m && p->esa.file_type)
        fprintf(out, "\n        files: ESA's %s_%s_%s, also by date%s%s%s", m->esa_prefix,
                p->esa.file_class ? p->esa.file_class : "OPER", p->esa.file_type,
                p->of_pair ? " as " : "", p->of_pair ? m->name : "",
                p->usual ? "" : " with --products");
    else if (p->files)
        fprintf(out, "\n        files: %s", p->files);
    if (p->met_real)
        fprintf(out, "\n        has met real files: %s\n", p->met_real);
    else
        fputs("\n        has met no real file: it follows the documented layout\n", out);
}

static void print_satellites(const mission *m, FILE *out) {
    enum { IDS_IN_A_LINE = 6 };
    for (size_t i = 0; m->satellites[i].id; i++) {
        const char *before = i % IDS_IN_A_LINE ? ", " : ",\n              ";
        fprintf(out, "%s%s", i ? before : "  satellites: ", m->satellites[i].id);
    }
    if (m->satellites[0].id)
        fprintf(out, "\n  credit: %s\n", m->satellites[0].credit);
}

void print_missions(FILE *out) {
    for (const mission *const *m = MISSIONS; *m; m++) {
        fprintf(out, "%s (%s)\n", (*m)->name, (*m)->description);
        print_satellites(*m, out);
        for (const product *const *p = (*m)->products; *p; p++)
            print_product(*m, *p, out);
        fputc('\n', out);
    }
    fputs("Any GPS receiver\n", out);
    print_product(NULL, &RECEIVER_TEC, out);
    fputs("\nAny other satellite's table is read with --vars and --satellite NAME.\n"
          "ionturb info FILE suggests them.\n",
          out);
}
