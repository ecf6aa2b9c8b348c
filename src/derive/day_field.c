#include "derive/day_field.h"

#include "base/calendar.h"

const magnetic_day *model_of_day(day_field *field, team *workers, failure *why) {
    lock_and_lend_core(workers, &field->mutex);
    double since_s = seconds_elapsed();
    bool ok = field->model.table;
    if (!ok) {
        ok = magnetic_day_prepare(&field->model, field->igrf, field->day, true, workers, why);
        tell_timing(field->messages, "day", "magnetic table", &since_s);
    }
    pthread_mutex_unlock(&field->mutex);
    return ok ? &field->model : NULL;
}
