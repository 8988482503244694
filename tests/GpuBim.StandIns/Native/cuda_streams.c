// Streams, which keep their copies and launches until the host waits for them.
#include <stdlib.h>

#include "cuda.h"

static Stream *or_default(Stream *stream)
{
    return stream ? stream : &current->streams;
}

static int enqueue(Stream *stream, Command command)
{
    stream = or_default(stream);
    if (stream->context != current) {
        violation("a stream was used that is destroyed, or belongs to another context");
        return INVALID_HANDLE;
    }
    Command *queued = malloc(sizeof *queued);
    *queued = command;
    *(stream->first ? &stream->last->next : &stream->first) = queued;
    stream->last = queued;
    return SUCCESS;
}

static int launch(const Command *command, const Stream *stream)
{
    RETURN_IF_FAILED(setting("fault", current->card, SUCCESS));
    if (setting("idle", current->card, 0)) {
        return SUCCESS;
    }
    GridCounts counts;
    long start = cpu_nanoseconds();
    int has_failed = run_grid(command->grid, regions, &counts);
    note("busy %ld", cpu_nanoseconds() - start);
    note("launch %d %d %d %lu %lu %lu %lu %lu %lu %lu", current->card, stream->number, command->module->number, counts.threads,
        counts.lane_instructions, counts.warp_instructions, counts.longest_warp, counts.median_warp, counts.doubles,
        counts.floats);
    return has_failed ? ILLEGAL_ADDRESS : SUCCESS;
}

// The host's memory is read or written only now, so a caller that has reused it in the meantime gets wrong numbers.
static int copy(const Command *command)
{
    char *target = checked_range(command->target, command->bytes);
    char *source = command->source ? checked_range(command->source, command->bytes) : NULL;
    if (!target || (command->source && !source)) {
        return ILLEGAL_ADDRESS;
    }
    long start = cpu_nanoseconds();
    if (source) {
        memmove(target, source, command->bytes);
    } else {
        memset(target, command->filling, command->bytes);
    }
    if (is_reachable(command->target, command->bytes) && (!source || is_reachable(command->source, command->bytes))) {
        note("busy %ld", cpu_nanoseconds() - start);
    }
    return SUCCESS;
}

static void drop_first(Stream *stream)
{
    Command *command = stream->first;
    stream->first = command->next;
    free(command->grid);
    free(command);
}

static void drain(Stream *stream)
{
    while (stream->first && !current->fault) {
        current->fault = stream->first->grid ? launch(stream->first, stream) : copy(stream->first);
        drop_first(stream);
    }
}

void discard_commands(Context *context)
{
    for (Stream *stream = &context->streams; stream; stream = stream->next) {
        while (stream->first) {
            drop_first(stream);
        }
    }
}

int finish_context(void)
{
    note("wait");
    for (Stream *stream = &current->streams; stream; stream = stream->next) {
        drain(stream);
    }
    return current->fault;
}

int cuCtxSynchronize(void)
{
    IN_CONTEXT();
    return finish_context();
}

int cuStreamSynchronize(Stream *stream)
{
    IN_CONTEXT();
    note("wait");
    drain(or_default(stream));
    return current->fault;
}

int cuStreamCreate(Stream **stream, int flags)
{
    IN_CONTEXT();
    *stream = malloc(sizeof **stream);
    **stream = (Stream){ .next = current->streams.next, .context = current, .number = ++current->stream_count };
    current->streams.next = *stream;
    return SUCCESS;
}

// What is still queued runs at the context's next wait.
int cuStreamDestroy_v2(Stream *stream)
{
    IN_CONTEXT();
    stream->context = NULL;
    return SUCCESS;
}

int cuMemcpyAsync(uint64_t target, uint64_t source, size_t bytes, Stream *stream)
{
    IN_CONTEXT();
    if (!checked_range(target, bytes) || !checked_range(source, bytes)) {
        return INVALID_VALUE;
    }
    if (REGION_OF(source) == 0 || REGION_OF(target) == 0) {
        note("%s %zu", REGION_OF(source) == 0 ? "upload" : "download", bytes);
    }

    // A real driver may wait for the stream before it takes data from memory that is not page-locked.
    if (!is_reachable(source, bytes)) {
        note("wait");
    }
    return enqueue(stream, (Command){ .target = target, .source = source, .bytes = bytes });
}

int cuMemsetD8Async(uint64_t target, unsigned char value, size_t bytes, Stream *stream)
{
    IN_CONTEXT();
    Command command = { .target = target, .bytes = bytes, .filling = value };
    return checked_range(target, bytes) ? enqueue(stream, command) : INVALID_VALUE;
}

// ILGPU passes the parameters as one buffer, in a list of five words: a tag, the buffer, a tag, its size and an end.
int cuLaunchKernel(Module *module, unsigned groups_x, unsigned groups_y, unsigned groups_z, unsigned x, unsigned y, unsigned z,
    unsigned shared_bytes, Stream *stream, void **separate_parameters, void **list)
{
    IN_CONTEXT();
    size_t bytes = *(size_t *)list[3];
    if (module->context != current) {
        violation("a kernel was launched that is unloaded, or belongs to another context");
        return INVALID_HANDLE;
    }
    if (bytes != module->kernel->parameter_bytes || bytes > MAX_PARAMETER_BYTES) {
        violation("a kernel with %u bytes of parameters was given %zu", module->kernel->parameter_bytes, bytes);
        return INVALID_VALUE;
    }
    if (!groups_x || !groups_y || !groups_z || !(x && y && z) || x * y * z > MAX_GROUP_SIZE) {
        violation("a launch has %u groups of %u threads", groups_x * groups_y * groups_z, x * y * z);
        return INVALID_VALUE;
    }
    Grid *grid = malloc(sizeof *grid + bytes);
    *grid = (Grid){ module->kernel, { groups_x, groups_y, groups_z }, { x, y, z }, shared_bytes };
    memcpy(grid->parameters, list[1], bytes);
    return enqueue(stream, (Command){ .module = module, .grid = grid });
}
