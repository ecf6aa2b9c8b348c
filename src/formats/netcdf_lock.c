#include "formats/netcdf_lock.h"

#include <dlfcn.h>
#include <netcdf.h>
#include <pthread.h>
#include <string.h>

#include "base/compiler.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

/* HDF5 prints a trace of each error, also of those that netCDF-C expects. netCDF-C turns that off
 * only in the thread that called it first, and offers no way to do so in others. */
static void silence_hdf5_in_this_thread(void) {
    static _Thread_local bool silenced;
    if (silenced)
        return;
    silenced = true;
    void *symbol = dlsym(RTLD_DEFAULT, "H5Eset_auto2");
    int (*set_error_printer)(int64_t error_stack, void *printer, void *user) = NULL;
    memcpy(&set_error_printer, &symbol, sizeof symbol);
    const int64_t this_threads_stack = 0; /* H5E_DEFAULT */
    if (set_error_printer && nc_initialize() == NC_NOERR)
        set_error_printer(this_threads_stack, NULL, NULL);
}

void netcdf_lock(void) {
    pthread_mutex_lock(&mutex);
    silence_hdf5_in_this_thread();
}

void netcdf_unlock(void) { pthread_mutex_unlock(&mutex); }
