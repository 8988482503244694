// The contract between the CUDA stand-in and a kernel that has been translated from PTX to C.
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

// An address on the device is the number of a region in its top bits, and an offset into that region below them. An address on
// the host has region 0, which is empty, so a kernel can reach nothing but live allocations.
enum { OFFSET_BITS = 48, REGIONS = 1 << 16, SHARED_REGION = 1, LOCAL_REGION = 2, FIRST_ALLOCATION = 3 };
#define REGION_OF(address) ((uint64_t)(address) >> OFFSET_BITS)
#define OFFSET_OF(address) ((uint64_t)(address) & ((1ull << OFFSET_BITS) - 1))
#define START_OF(region) ((uint64_t)(region) << OFFSET_BITS)

enum { WARP_SIZE = 32 };

typedef struct {
    char *start;
    uint64_t bytes;
} Region;

typedef struct {
    uint32_t x, y, z;
} Triple;

// With whom a thread meets: the rest of its warp, or of its group.
typedef enum { MEET_WARP, MEET_GROUP } Meeting;

typedef struct Thread {
    Triple tid, ntid, ctaid, nctaid;
    uint32_t laneid;
    const char *parameters;
    const Region *regions;
    uint64_t bad_address;

    // Waits for the others, and returns what each of them offered, by its lane in the warp or its place in the group.
    const uint32_t *(*meet)(struct Thread *thread, Meeting meeting, uint32_t offer);

    // Keeps the bytes that threads in lockstep are about to overwrite.
    void (*will_store)(char *place, int bytes);
} Thread;

// The instructions of a basic block: all of them, and those that compute in each precision.
typedef struct {
    uint32_t instructions, doubles, floats;
} BlockCost;

typedef struct {
    const char *name;
    uint32_t parameter_bytes, shared_bytes, local_bytes, threads_meet, block_count, lanes;
    const BlockCost *costs;

    // Runs one thread and counts its visits to each basic block. It returns 0, or 1 after an access to a bad address.
    int (*run)(Thread *restrict thread, uint32_t *restrict visits);

    // Does the same for so many lanes at once, from this thread on. It also returns 1 if they would part ways.
    int (*run_lanes)(Thread *restrict thread, uint32_t *restrict visits);
} Kernel;

// The place on the host of so many bytes on the device. It leaves the kernel if they are out of bounds or misaligned.
#define CHECKED(address, size)                                                             \
    ({                                                                                     \
        uint64_t at = (address);                                                           \
        const Region *region = regions + REGION_OF(at);                                    \
        if (__builtin_expect(OFFSET_OF(at) + (size) > region->bytes || at % (size), 0)) { \
            thread->bad_address = at;                                                      \
            return 1;                                                                      \
        }                                                                                  \
        region->start + OFFSET_OF(at);                                                     \
    })

#define READ(type, place) ({ type read; memcpy(&read, place, sizeof read); read; })
#define WRITE(type, place, value) ({ type written = (value); memcpy(place, &written, sizeof written); })
#define STORE WRITE
#define REINTERPRET(to, from, value) ({ from original = (value); READ(to, &original); })

// PTX converts to an integer with saturation, and takes NaN to 0.
#define SATURATED(type, least, most, value) \
    ({ double real = (value); real != real ? (type)0 : real <= (least) ? (least) : real >= (most) ? (most) : (type)real; })

typedef enum { SHUFFLE_up, SHUFFLE_down, SHUFFLE_bfly, SHUFFLE_idx } Shuffle;

// The instruction shfl.sync. Its control word has the last lane of a segment in bits 0 to 4, and the segment's mask in 8 to 12.
static inline uint32_t shuffle(Thread *thread, Shuffle mode, uint32_t value, uint32_t operand, uint32_t control)
{
    int lane = thread->laneid, step = operand % WARP_SIZE, mask = (control >> 8) % WARP_SIZE;
    int first = lane & mask, limit = first | (control % WARP_SIZE & ~mask);
    int source = mode == SHUFFLE_up ? lane - step
        : mode == SHUFFLE_down      ? lane + step
        : mode == SHUFFLE_bfly      ? lane ^ step
                                    : first | (step & ~mask);
    int is_valid = mode == SHUFFLE_up ? source >= limit : source <= limit;
    return thread->meet(thread, MEET_WARP, value)[is_valid ? source : lane];
}

static inline uint32_t group_size(const Thread *thread)
{
    return thread->ntid.x * thread->ntid.y * thread->ntid.z;
}

// A barrier that returns how many threads of the group voted true.
static inline uint32_t vote(Thread *thread, uint32_t predicate)
{
    const uint32_t *votes = thread->meet(thread, MEET_GROUP, predicate);
    uint32_t count = 0;
    for (uint32_t i = 0; i < group_size(thread); i++) {
        count += votes[i];
    }
    return count;
}
