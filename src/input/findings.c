#include "input/findings.h"

findings_mark mark_findings(const findings *f) {
    return (findings_mark){f->sources.count, f->companions.count, f->troubles.count};
}

void take_back_findings(findings *f, findings_mark since) {
    while (f->sources.count > since.sources)
        release(f->sources.items[--f->sources.count].path);
    while (f->companions.count > since.companions)
        release(f->companions.items[--f->companions.count].path);
    while (f->troubles.count > since.troubles)
        release(f->troubles.items[--f->troubles.count].message);
}

void findings_free(findings *f) {
    take_back_findings(f, (findings_mark){0});
    release(f->sources.items);
    release(f->companions.items);
    release(f->troubles.items);
    *f = (findings){0};
}
