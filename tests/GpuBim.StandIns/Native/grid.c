#include "grid.h"

#include <stdlib.h>
#include <ucontext.h>

#include "ledger.h"

enum { STACK_BYTES = 1 << 16 };

typedef enum { READY, AT_WARP, AT_GROUP, DONE } State;

// The threads of a group that meet at barriers or shuffles take turns, each on a stack of its own.
typedef struct {
    Thread thread;
    State state;
    ucontext_t context;
    char stack[STACK_BYTES];
} Fiber;

static Fiber fibers[MAX_GROUP_SIZE];
static uint32_t offered[MAX_GROUP_SIZE], published[MAX_GROUP_SIZE];
static ucontext_t scheduler;

// The running grid, with a row of visits and a stretch of local memory for each thread of a group.
static const Kernel *kernel;
static uint32_t *visits;
static char *local_memory;
static int has_failed;

// How many threads each row of visits stands for. Threads that ran in lockstep have only the row of the first.
static int row_threads[MAX_GROUP_SIZE];

// What the threads that are running in lockstep have overwritten.
static struct {
    char *place;
    int bytes;
    uint64_t old;
} *stores;
static size_t store_count, store_capacity;

static uint64_t volume(Triple size)
{
    return (uint64_t)size.x * size.y * size.z;
}

static Triple position(uint64_t index, Triple size)
{
    return (Triple){ index % size.x, index / size.x % size.y, index / size.x / size.y };
}

static int warp_end(int first, int threads)
{
    return first + WARP_SIZE < threads ? first + WARP_SIZE : threads;
}

static const uint32_t *meet(Thread *thread, Meeting meeting, uint32_t offer)
{
    Fiber *fiber = (Fiber *)thread;
    int index = fiber - fibers;
    offered[index] = offer;
    fiber->state = meeting == MEET_WARP ? AT_WARP : AT_GROUP;
    swapcontext(&fiber->context, &scheduler);
    return meeting == MEET_WARP ? published + index - thread->laneid : published;
}

static void will_store(char *place, int bytes)
{
    if (store_count == store_capacity) {
        store_capacity = 2 * store_capacity + 1;
        stores = realloc(stores, store_capacity * sizeof *stores);
    }
    stores[store_count].place = place;
    stores[store_count].bytes = bytes;
    memcpy(&stores[store_count++].old, place, bytes);
}

// Returns an empty row of visits for so many threads from one on.
static uint32_t *start_row(int index, int threads)
{
    row_threads[index] = threads;
    return memset(visits + index * kernel->block_count, 0, sizeof *visits * kernel->block_count);
}

// Returns whether the threads from the first on ran to their end together. If not, it leaves no trace of them.
static int run_in_lockstep(int first)
{
    Thread *thread = &fibers[first].thread;
    if (kernel->lanes == 1 || thread->ntid.x % kernel->lanes != 0 || first % kernel->lanes != 0) {
        return 0;
    }
    store_count = 0;
    if (kernel->run_lanes(thread, start_row(first, kernel->lanes)) == 0) {
        return 1;
    }
    while (store_count-- > 0) {
        memcpy(stores[store_count].place, &stores[store_count].old, stores[store_count].bytes);
    }
    return 0;
}

static void run_thread(int index)
{
    Thread *thread = &fibers[index].thread;
    if (kernel->run(thread, start_row(index, 1)) && !has_failed) {
        uint64_t at = thread->bad_address;
        violation("thread %d of group %u touched byte %llu of a buffer of %lu bytes",
            index, thread->ctaid.x, OFFSET_OF(at), thread->regions[REGION_OF(at)].bytes);
        has_failed = 1;
    }
    fibers[index].state = DONE;
}

// Lets a range of threads go on if all that have not ended wait at the same kind of meeting, and returns whether it did.
static int release(int first, int end, State meeting)
{
    int waiting = 0;
    for (int i = first; i < end; i++) {
        if (fibers[i].state != meeting && fibers[i].state != DONE) {
            return 0;
        }
        waiting += fibers[i].state == meeting;
    }
    for (int i = first; i < end && waiting; i++) {
        published[i] = fibers[i].state == meeting ? offered[i] : 0;
        fibers[i].state = fibers[i].state == meeting ? READY : DONE;
    }
    return waiting > 0;
}

static void run_in_turns(int threads, Region *regions)
{
    for (int i = 0; i < threads; i++) {
        getcontext(&fibers[i].context);
        fibers[i].context.uc_stack = (stack_t){ .ss_sp = fibers[i].stack, .ss_size = STACK_BYTES };
        fibers[i].context.uc_link = &scheduler;
        makecontext(&fibers[i].context, (void (*)(void))run_thread, 1, i);
        fibers[i].state = READY;
    }
    for (int released = 1; released && !has_failed;) {
        for (int i = 0; i < threads; i++) {
            if (fibers[i].state == READY) {
                regions[LOCAL_REGION].start = local_memory + i * kernel->local_bytes;
                swapcontext(&scheduler, &fibers[i].context);
            }
        }
        released = release(0, threads, AT_GROUP);
        for (int first = 0; first < threads; first += WARP_SIZE) {
            released |= release(first, warp_end(first, threads), AT_WARP);
        }
    }
    for (int i = 0; i < threads && !has_failed; i++) {
        if (fibers[i].state != DONE) {
            violation("the threads of a group wait for each other at different barriers");
            has_failed = 1;
        }
    }
}

static void run_in_sequence(int threads, Region *regions)
{
    for (int i = 0; i < threads; i += row_threads[i]) {
        regions[LOCAL_REGION].start = local_memory + i * kernel->local_bytes;
        if (!run_in_lockstep(i)) {
            run_thread(i);
        }
    }
}

// Adds the visits of one warp's threads to the counts, and returns its length.
static uint64_t count_warp(int first, int end, GridCounts *counts)
{
    uint64_t length = 0;
    for (uint32_t block = 0; block < kernel->block_count; block++) {
        uint64_t most = 0, all = 0;
        for (int i = first; i < end; i += row_threads[i]) {
            uint64_t times = visits[i * kernel->block_count + block];
            most = times > most ? times : most;
            all += times * row_threads[i];
        }
        BlockCost cost = kernel->costs[block];
        length += most * cost.instructions;
        counts->lane_instructions += all * cost.instructions;
        counts->doubles += all * cost.doubles;
        counts->floats += all * cost.floats;
    }
    counts->warp_instructions += length;
    return length;
}

static int ascending(const void *left, const void *right)
{
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

int run_grid(const Grid *grid, Region *regions, GridCounts *counts)
{
    kernel = grid->kernel;
    has_failed = 0;
    int threads = volume(grid->group);
    uint64_t groups = volume(grid->groups), warps = 0;
    size_t shared_bytes = kernel->shared_bytes + grid->dynamic_shared_bytes;
    uint64_t *lengths = calloc(groups * ((threads + WARP_SIZE - 1) / WARP_SIZE), sizeof *lengths);
    visits = malloc(sizeof *visits * threads * kernel->block_count);
    local_memory = malloc(threads * kernel->local_bytes + 1);
    regions[SHARED_REGION] = (Region){ malloc(shared_bytes + 1), shared_bytes };
    regions[LOCAL_REGION].bytes = kernel->local_bytes;
    *counts = (GridCounts){ .threads = groups * threads };
    for (int i = 0; i < threads; i++) {
        fibers[i].thread = (Thread){ .tid = position(i, grid->group), .ntid = grid->group, .nctaid = grid->groups,
            .laneid = i % WARP_SIZE, .parameters = grid->parameters, .regions = regions, .meet = meet,
            .will_store = will_store };
    }

    for (uint64_t group = 0; group < groups && !has_failed; group++) {
        Triple place = position(group, grid->groups);
        for (int i = 0; i < threads; i++) {
            fibers[i].thread.ctaid = place;
        }
        memset(local_memory, POISON, threads * kernel->local_bytes);
        memset(regions[SHARED_REGION].start, POISON, shared_bytes);
        (kernel->threads_meet ? run_in_turns : run_in_sequence)(threads, regions);
        for (int first = 0; first < threads; first += WARP_SIZE) {
            lengths[warps++] = count_warp(first, warp_end(first, threads), counts);
        }
    }

    qsort(lengths, warps, sizeof *lengths, ascending);
    counts->longest_warp = lengths[warps - 1];
    counts->median_warp = lengths[warps / 2];
    free(regions[SHARED_REGION].start);
    free(local_memory);
    free(visits);
    free(lengths);
    return has_failed;
}
