// The parts of the CUDA stand-in. It offers the functions of the driver that ILGPU calls, and is stricter than a real one:
// nothing runs until the host waits, new memory is poisoned, and every access is checked.
//
// Besides the names of its functions, its settings are:
//   cards     the number of cards; 1 by default
//   version   the driver's version; 12060 by default
//   taken     the MiB of a card that other programs hold
//   idle      kernels compute nothing
//   fault     the error with which a kernel fails as it runs, after which the context refuses every call
#pragma once

#include <pthread.h>
#include <stddef.h>

#include "grid.h"
#include "ledger.h"

enum {
    SUCCESS = 0,
    INVALID_VALUE = 1,
    OUT_OF_MEMORY = 2,
    INVALID_DEVICE = 101,
    INVALID_CONTEXT = 201,
    INVALID_PTX = 218,
    INVALID_HANDLE = 400,
    NOT_FOUND = 500,
    ILLEGAL_ADDRESS = 700,
};

#define CARD_BYTES (8l << 30)

typedef struct Context Context;

typedef struct {
    Context *context;
    const Kernel *kernel;
    int number;
} Module;

// A launch, or else a copy, or else the filling of the target with a byte.
typedef struct Command {
    struct Command *next;
    Module *module;
    Grid *grid;
    uint64_t target, source, bytes;
    int filling;
} Command;

typedef struct Stream {
    struct Stream *next;
    Context *context;
    Command *first, *last;
    int number;
} Stream;

struct Context {
    int card, is_destroyed, fault, module_count, stream_count;

    // This is the default stream, which heads the list of them all.
    Stream streams;
};

extern __thread Context *current;
extern Region regions[REGIONS];

// Every function holds one lock until it returns. ENTER also returns any error that the settings inject, and IN_CONTEXT any
// fault of the calling thread's context.
int lock_driver(void);
void unlock_driver(int *unused);
int context_error(const char *function);
#define RETURN_IF_FAILED(call) do { int failure = (call); if (failure) return failure; } while (0)
#define ENTER(card)                                                   \
    __attribute__((cleanup(unlock_driver))) int held = lock_driver(); \
    RETURN_IF_FAILED(setting(__func__, card, SUCCESS))
#define IN_CONTEXT()                    \
    ENTER(current ? current->card : 0); \
    RETURN_IF_FAILED(context_error(__func__))

// The processor time of this thread. What a card would do is noted in the ledger, so that it is not held against the host.
long cpu_nanoseconds(void);

// Runs all that the current context has queued, as one wait, and returns its fault.
int finish_context(void);

// Drops what a context has queued, and frees its memory.
void discard_commands(Context *context);
void free_memory_of(const Context *context);

// The place on the host of a range of either memory, or NULL after a violation.
char *checked_range(uint64_t address, uint64_t bytes);

// Whether a range is on the device or page-locked, so that a card can copy it without the host's help.
int is_reachable(uint64_t address, uint64_t bytes);
