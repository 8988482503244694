// The memory of the cards, and the page-locked memory of the host.
#include <stdlib.h>

#include "cuda.h"

enum { MAX_LOCKED_RANGES = 256 };

Region regions[REGIONS];
static const Context *owners[REGIONS];

// Regions are numbered in rotation, so that an address stays invalid for long after it is freed.
static int last_region = REGIONS - 1;

static struct {
    const Context *owner;
    uint64_t start, bytes;
} locked[MAX_LOCKED_RANGES];

static long free_bytes(int card)
{
    long bytes = CARD_BYTES - (setting("taken", card, 0) << 20);
    for (int i = FIRST_ALLOCATION; i < REGIONS; i++) {
        bytes -= owners[i] && owners[i]->card == card ? regions[i].bytes : 0;
    }
    return bytes > 0 ? bytes : 0;
}

static void free_region(int number)
{
    free(regions[number].start);
    regions[number] = (Region){ 0 };
    owners[number] = NULL;
}

void free_memory_of(const Context *context)
{
    for (int i = FIRST_ALLOCATION; i < REGIONS; i++) {
        if (owners[i] == context) {
            free_region(i);
        }
    }
    for (int i = 0; i < MAX_LOCKED_RANGES; i++) {
        locked[i].owner = locked[i].owner == context ? NULL : locked[i].owner;
    }
}

char *checked_range(uint64_t address, uint64_t bytes)
{
    int number = REGION_OF(address);
    if (number == 0) {
        return (char *)address;
    }
    if (owners[number] != current || OFFSET_OF(address) + bytes > regions[number].bytes) {
        violation("a copy of %lu bytes starts at byte %llu of a buffer of %lu bytes%s",
            bytes, OFFSET_OF(address), regions[number].bytes, owners[number] == current ? "" : " that is not this context's");
        return NULL;
    }
    return regions[number].start + OFFSET_OF(address);
}

int is_reachable(uint64_t address, uint64_t bytes)
{
    for (int i = 0; i < MAX_LOCKED_RANGES; i++) {
        if (locked[i].owner == current && locked[i].start <= address && address + bytes <= locked[i].start + locked[i].bytes) {
            return 1;
        }
    }
    return REGION_OF(address) != 0;
}

int cuMemGetInfo_v2(size_t *available, size_t *total)
{
    IN_CONTEXT();
    *available = free_bytes(current->card);
    *total = CARD_BYTES;
    return SUCCESS;
}

int cuMemAlloc_v2(uint64_t *address, size_t bytes)
{
    IN_CONTEXT();
    long start = cpu_nanoseconds();
    if (bytes == 0 || (long)bytes > free_bytes(current->card)) {
        return bytes == 0 ? INVALID_VALUE : OUT_OF_MEMORY;
    }
    do {
        last_region = last_region + 1 < REGIONS ? last_region + 1 : FIRST_ALLOCATION;
    } while (owners[last_region]);
    regions[last_region] = (Region){ memset(malloc(bytes), POISON, bytes), bytes };
    owners[last_region] = current;
    *address = START_OF(last_region);
    note("allocate %zu", bytes);
    note("busy %ld", cpu_nanoseconds() - start);
    return SUCCESS;
}

// As on a real card, this waits for everything that is queued.
int cuMemFree_v2(uint64_t address)
{
    IN_CONTEXT();
    if (address == 0) {
        return SUCCESS;
    }
    if (owners[REGION_OF(address)] != current || OFFSET_OF(address) != 0) {
        violation("memory was freed that is no allocation of this context");
        return INVALID_VALUE;
    }
    RETURN_IF_FAILED(finish_context());
    long start = cpu_nanoseconds();
    free_region(REGION_OF(address));
    note("busy %ld", cpu_nanoseconds() - start);
    return SUCCESS;
}

int cuMemHostRegister_v2(uint64_t start, size_t bytes, int flags)
{
    IN_CONTEXT();
    for (int i = 0; i < MAX_LOCKED_RANGES; i++) {
        if (!locked[i].owner) {
            locked[i].owner = current;
            locked[i].start = start;
            locked[i].bytes = bytes;
            return SUCCESS;
        }
    }
    return OUT_OF_MEMORY;
}

int cuMemHostGetDevicePointer_v2(uint64_t *address, uint64_t start, int flags)
{
    IN_CONTEXT();
    *address = start;
    return is_reachable(start, 1) ? SUCCESS : INVALID_VALUE;
}

int cuMemHostUnregister(uint64_t start)
{
    IN_CONTEXT();
    for (int i = 0; i < MAX_LOCKED_RANGES; i++) {
        if (locked[i].owner == current && locked[i].start == start) {
            RETURN_IF_FAILED(finish_context());
            locked[i].owner = NULL;
            return SUCCESS;
        }
    }
    violation("memory was unlocked that this context had not locked");
    return INVALID_VALUE;
}
