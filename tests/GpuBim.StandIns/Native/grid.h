// Runs the threads of a launch on the host, and measures how well they would use a GPU.
#pragma once

#include "kernel.h"

enum { MAX_GROUP_SIZE = 1024, MAX_PARAMETER_BYTES = 4096 };

// A new buffer is filled with this byte, which reads as NaN in both precisions and as -1 in integers.
enum { POISON = 0xff };

typedef struct {
    const Kernel *kernel;
    Triple groups, group;
    uint32_t dynamic_shared_bytes;
    char parameters[];
} Grid;

// A warp issues a basic block at least as often as the lane that visits it most. Its length is the instructions so issued.
typedef struct {
    uint64_t threads, lane_instructions, warp_instructions, longest_warp, median_warp, doubles, floats;
} GridCounts;

// Returns 0, or 1 after noting a violation. Only one grid may run at a time.
int run_grid(const Grid *grid, Region *regions, GridCounts *counts);
