// The cards and their contexts.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "cuda.h"

__thread Context *current;
static pthread_mutex_t driver_lock = PTHREAD_MUTEX_INITIALIZER;

int lock_driver(void)
{
    return pthread_mutex_lock(&driver_lock);
}

void unlock_driver(int *unused)
{
    pthread_mutex_unlock(&driver_lock);
}

int context_error(const char *function)
{
    if (!current || current->is_destroyed) {
        violation("%s was called without a live context", function);
        return INVALID_CONTEXT;
    }
    return current->fault;
}

long cpu_nanoseconds(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return time.tv_sec * 1000000000l + time.tv_nsec;
}

int cuInit(int flags)
{
    ENTER(0);
    note("start");
    return SUCCESS;
}

int cuGetErrorString(int error, const char **text)
{
    static const char *const texts[] = {
        [OUT_OF_MEMORY] = "out of memory",
        [46] = "the device is busy",
        [INVALID_PTX] = "the PTX did not compile",
        [ILLEGAL_ADDRESS] = "an illegal address",
        [719] = "the launch failed",
        [803] = "the parts of the driver do not match",
    };
    *text = error >= 0 && error < (int)(sizeof texts / sizeof *texts) ? texts[error] : NULL;
    return *text ? SUCCESS : INVALID_VALUE;
}

int cuDriverGetVersion(int *version)
{
    *version = setting("version", 0, 12060);
    return SUCCESS;
}

int cuDeviceGetCount(int *count)
{
    ENTER(0);
    *count = setting("cards", 0, 1);
    return SUCCESS;
}

int cuDeviceGet(int *card, int ordinal)
{
    *card = ordinal;
    return ordinal < setting("cards", 0, 1) ? SUCCESS : INVALID_DEVICE;
}

int cuDeviceGetName(char *name, int length, int card)
{
    snprintf(name, length, "Stand-in for a card");
    return SUCCESS;
}

int cuDeviceTotalMem_v2(size_t *bytes, int card)
{
    *bytes = CARD_BYTES;
    return SUCCESS;
}

// The card has 128 multiprocessors of compute capability 8.9. Any attribute that is not listed is 0.
int cuDeviceGetAttribute(int *value, int attribute, int card)
{
    enum { GROUP = 1, GROUP_X, GROUP_Y, GROUP_Z, GRID_X, GRID_Y, GRID_Z, SHARED_BYTES, WARP = 10, MULTIPROCESSORS = 16 };
    enum { MAPS_HOST_MEMORY = 19, PCI_BUS = 33, RESIDENT_THREADS = 39, MAJOR = 75, MINOR, ATTRIBUTES };
    const int values[ATTRIBUTES] = {
        [GROUP] = MAX_GROUP_SIZE, [GROUP_X] = MAX_GROUP_SIZE, [GROUP_Y] = MAX_GROUP_SIZE, [GROUP_Z] = 64,
        [GRID_X] = INT32_MAX, [GRID_Y] = UINT16_MAX, [GRID_Z] = UINT16_MAX,
        [SHARED_BYTES] = 48 << 10, [WARP] = WARP_SIZE, [MULTIPROCESSORS] = 128, [MAPS_HOST_MEMORY] = 1,
        [PCI_BUS] = 1 + card, [RESIDENT_THREADS] = 1536, [MAJOR] = 8, [MINOR] = 9,
    };
    *value = attribute < ATTRIBUTES ? values[attribute] : 0;
    return SUCCESS;
}

int cuCtxCreate_v2(Context **context, int flags, int card)
{
    ENTER(card);
    current = calloc(1, sizeof *current);
    current->card = card;
    current->streams.context = current;
    *context = current;
    note("open %d", card);
    return SUCCESS;
}

// The context itself is never freed, so that any later use of it is caught.
int cuCtxDestroy_v2(Context *context)
{
    ENTER(context ? context->card : 0);
    if (!context || context->is_destroyed) {
        violation("a context was destroyed that does not exist");
        return INVALID_CONTEXT;
    }
    discard_commands(context);
    free_memory_of(context);
    context->is_destroyed = 1;
    current = current == context ? NULL : current;
    note("close %d", context->card);
    return SUCCESS;
}

int cuCtxSetCurrent(Context *context)
{
    ENTER(context ? context->card : 0);
    if (context && context->is_destroyed) {
        violation("a destroyed context was made current");
        return INVALID_CONTEXT;
    }
    current = context;
    return SUCCESS;
}

int cuCtxGetCacheConfig(int *configuration)
{
    IN_CONTEXT();
    *configuration = 0;
    return SUCCESS;
}

int cuCtxGetSharedMemConfig(int *configuration)
{
    IN_CONTEXT();
    *configuration = 0;
    return SUCCESS;
}
