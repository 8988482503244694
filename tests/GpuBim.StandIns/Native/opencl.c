// A libOpenCL.so.1 in front of the system's, whose path is in STAND_IN_OPENCL. It presents PoCL as a GPU that ILGPU accepts,
// holds back a queue's commands until the host waits for them, and poisons new buffers. PoCL checks the bounds of copies, and
// nothing checks those of kernels.
//
// Besides the names of the functions that are written out below, its settings are:
//   idle       kernels compute nothing
//   compiler   a kernel's source gets an error
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ledger.h"

enum { SUCCESS = 0, POISON = 0xff, MAX_QUEUES = 256, MAX_KERNELS = 1024 };
enum { DEVICE_TYPE = 0x1000, GENERIC_ADDRESS_SPACE = 0x1069, QUEUE_CONTEXT = 0x1090, GPU = 4, COPY_HOST_MEMORY = 1 << 5 };

typedef void *Handle;

static void *real(const char *name)
{
    static void *library;
    library = library ? library : dlopen(getenv("STAND_IN_OPENCL"), RTLD_NOW);
    return dlsym(library, name);
}

// Calls the system's version of a function that is declared here.
#define REAL(function) ((__typeof__(function) *)real(#function))
#define RETURN_IF_FAILED(call) do { int failure = (call); if (failure) return failure; } while (0)
#define INJECTED setting(__func__, 0, SUCCESS)

// Every parameter in OpenCL is a word, and none of these functions has over nine, so one signature passes them all on.
#define FORWARD(function)                                                                                     \
    Handle function(Handle a, Handle b, Handle c, Handle d, Handle e, Handle f, Handle g, Handle h, Handle i) \
    {                                                                                                         \
        return REAL(function)(a, b, c, d, e, f, g, h, i);                                                     \
    }

FORWARD(clGetPlatformIDs)
FORWARD(clGetPlatformInfo)
FORWARD(clGetExtensionFunctionAddressForPlatform)
FORWARD(clReleaseDevice)
FORWARD(clCreateCommandQueue)
FORWARD(clCreateCommandQueueWithProperties)
FORWARD(clFlush)
FORWARD(clReleaseProgram)
FORWARD(clGetProgramInfo)
FORWARD(clGetProgramBuildInfo)
FORWARD(clReleaseKernel)
FORWARD(clSetKernelArg)
FORWARD(clGetKernelWorkGroupInfo)
FORWARD(clReleaseMemObject)
FORWARD(clReleaseEvent)
FORWARD(clEnqueueFillBuffer)
FORWARD(clEnqueueCopyBuffer)
FORWARD(clEnqueueBarrierWithWaitList)

int clGetCommandQueueInfo(Handle queue, unsigned name, size_t bytes, void *value, size_t *written);
Handle clCreateUserEvent(Handle context, int *error);
int clSetUserEventStatus(Handle event, int status);
int clEnqueueMarkerWithWaitList(Handle queue, unsigned count, const Handle *events, Handle *event);

// The commands of a queue stand behind a gate, which is an event that only a wait completes.
static struct {
    Handle queue, gate;
} queues[MAX_QUEUES];

// The solver's kernels, in the order in which they were built. Those with which ILGPU probes a device are left out.
static Handle kernels[MAX_KERNELS];
static int kernel_count;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static int number_of_queue(Handle queue)
{
    int number = 0;
    while (number < MAX_QUEUES - 1 && queues[number].queue && queues[number].queue != queue) {
        number++;
    }
    queues[number].queue = queue;
    return number;
}

// Returns the number of the queue.
static int close_gate(Handle queue)
{
    pthread_mutex_lock(&lock);
    int number = number_of_queue(queue);
    if (!queues[number].gate) {
        Handle context;
        REAL(clGetCommandQueueInfo)(queue, QUEUE_CONTEXT, sizeof context, &context, NULL);
        queues[number].gate = REAL(clCreateUserEvent)(context, NULL);
        REAL(clEnqueueMarkerWithWaitList)(queue, 1, &queues[number].gate, NULL);
    }
    pthread_mutex_unlock(&lock);
    return number;
}

static void open_gate(Handle queue)
{
    pthread_mutex_lock(&lock);
    int number = number_of_queue(queue);
    if (queues[number].gate) {
        REAL(clSetUserEventStatus)(queues[number].gate, SUCCESS);
        ((int (*)(Handle))real("clReleaseEvent"))(queues[number].gate);
        queues[number].gate = NULL;
    }
    pthread_mutex_unlock(&lock);
}

int clFinish(Handle queue)
{
    note("wait");
    open_gate(queue);
    RETURN_IF_FAILED(REAL(clFinish)(queue));
    return INJECTED;
}

int clWaitForEvents(unsigned count, Handle *events)
{
    note("wait");
    for (int i = 0; i < MAX_QUEUES && queues[i].queue; i++) {
        open_gate(queues[i].queue);
    }
    return REAL(clWaitForEvents)(count, events);
}

int clReleaseCommandQueue(Handle queue)
{
    open_gate(queue);
    return REAL(clReleaseCommandQueue)(queue);
}

int clGetDeviceIDs(Handle platform, uint64_t type, unsigned capacity, Handle *devices, unsigned *count)
{
    return REAL(clGetDeviceIDs)(platform, UINT32_MAX, capacity, devices, count);
}

int clGetDeviceInfo(Handle device, unsigned name, size_t bytes, void *value, size_t *written)
{
    RETURN_IF_FAILED(REAL(clGetDeviceInfo)(device, name, bytes, value, written));
    if (value && name == DEVICE_TYPE) {
        *(uint64_t *)value = GPU;
    } else if (value && name == GENERIC_ADDRESS_SPACE) {
        *(uint32_t *)value = 1;
    }
    return SUCCESS;
}

Handle clCreateContext(Handle properties, unsigned count, Handle *devices, Handle callback, Handle data, int *error)
{
    if ((*error = INJECTED)) {
        return NULL;
    }
    note("open 0");
    return REAL(clCreateContext)(properties, count, devices, callback, data, error);
}

int clReleaseContext(Handle context)
{
    note("close 0");
    return REAL(clReleaseContext)(context);
}

static int is_probe(const char *text)
{
    return strstr(text, "ILGPUTestKernel") != NULL;
}

Handle clCreateProgramWithSource(Handle context, unsigned count, const char **sources, const size_t *lengths, int *error)
{
    const char *refusal = "#error the stand-in was told to refuse this kernel\n";
    int refuses = !is_probe(sources[0]) && setting("compiler", 0, 0);
    return REAL(clCreateProgramWithSource)(context, count, refuses ? &refusal : sources, refuses ? NULL : lengths, error);
}

// PoCL has no generic address space, and the kernels use it only for global memory.
int clBuildProgram(Handle program, unsigned count, Handle *devices, const char *options, Handle callback, Handle data)
{
    return REAL(clBuildProgram)(program, count, devices, "-cl-std=CL3.0 -D__generic=global -w", callback, data);
}

Handle clCreateKernel(Handle program, const char *name, int *error)
{
    Handle kernel = REAL(clCreateKernel)(program, name, error);
    pthread_mutex_lock(&lock);
    if (!is_probe(name) && kernel_count < MAX_KERNELS) {
        kernels[kernel_count++] = kernel;
        note("compile 0");
    }
    pthread_mutex_unlock(&lock);
    return kernel;
}

Handle clCreateBuffer(Handle context, uint64_t flags, size_t bytes, void *host, int *error)
{
    if ((*error = INJECTED)) {
        return NULL;
    }
    void *poison = memset(malloc(bytes), POISON, bytes);
    Handle buffer = REAL(clCreateBuffer)(context, flags | COPY_HOST_MEMORY, bytes, poison, error);
    free(poison);
    note("allocate %zu", bytes);
    return buffer;
}

static void prepare_copy(Handle queue, unsigned is_blocking)
{
    if (is_blocking) {
        clFinish(queue);
    } else {
        close_gate(queue);
    }
}

int clEnqueueWriteBuffer(Handle queue, Handle buffer, unsigned is_blocking, size_t offset, size_t bytes, void *host,
    unsigned count, Handle *events, Handle *event)
{
    RETURN_IF_FAILED(INJECTED);
    prepare_copy(queue, is_blocking);
    note("upload %zu", bytes);
    return REAL(clEnqueueWriteBuffer)(queue, buffer, is_blocking, offset, bytes, host, count, events, event);
}

int clEnqueueReadBuffer(Handle queue, Handle buffer, unsigned is_blocking, size_t offset, size_t bytes, void *host,
    unsigned count, Handle *events, Handle *event)
{
    RETURN_IF_FAILED(INJECTED);
    prepare_copy(queue, is_blocking);
    note("download %zu", bytes);
    return REAL(clEnqueueReadBuffer)(queue, buffer, is_blocking, offset, bytes, host, count, events, event);
}

// PoCL does not tell what its threads executed, so a launch is noted with its threads alone.
int clEnqueueNDRangeKernel(Handle queue, Handle kernel, unsigned dimensions, const size_t *offsets, const size_t *threads,
    const size_t *group, unsigned count, Handle *events, Handle *event)
{
    RETURN_IF_FAILED(INJECTED);
    if (setting("idle", 0, 0)) {
        return SUCCESS;
    }
    int number = kernel_count - 1;
    while (number > 0 && kernels[number] != kernel) {
        number--;
    }
    note("launch 0 %d %d %zu", close_gate(queue), number, threads[0]);
    return REAL(clEnqueueNDRangeKernel)(queue, kernel, dimensions, offsets, threads, group, count, events, event);
}
