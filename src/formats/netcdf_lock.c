#include "formats/netcdf_lock.h"

#include <hdf5.h>
#include <pthread.h>
#include <stdbool.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

/* HDF5 prints a trace of each error, also of those that netCDF-C expects. netCDF-C turns that off
 * only in the thread that called it first. */
static void silence_hdf5_in_this_thread(void) {
    static _Thread_local bool silenced;
    if (!silenced)
        H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    silenced = true;
}

void netcdf_lock(void) {
    pthread_mutex_lock(&mutex);
    silence_hdf5_in_this_thread();
}

void netcdf_unlock(void) { pthread_mutex_unlock(&mutex); }
