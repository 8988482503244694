// Modules, whose PTX the command in STAND_IN_COMPILER turns into a library for the host.
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cuda.h"

// The compiler prints the path of the library, or else its errors. Either ends up in the text.
static const Kernel *compile(const char *ptx, char *text, size_t capacity)
{
    char path[] = "/tmp/stand-in-XXXXXX", command[128];
    FILE *file = fdopen(mkstemp(path), "w");
    fputs(ptx, file);
    fclose(file);
    snprintf(command, sizeof command, "eval \"$STAND_IN_COMPILER\" <%s 2>&1", path);
    FILE *compiler = popen(command, "re");
    text[fread(text, 1, capacity - 1, compiler)] = '\0';
    pclose(compiler);
    unlink(path);
    void *library = dlopen(text, RTLD_NOW);
    return library ? dlsym(library, "kernel") : NULL;
}

static void write_log(const char *text, int option_count, const int *options, void **values)
{
    enum { ERROR_LOG = 5, ERROR_LOG_BYTES = 6 };
    char *log = NULL;
    size_t capacity = 0;
    for (int i = 0; i < option_count; i++) {
        log = options[i] == ERROR_LOG ? values[i] : log;
        capacity = options[i] == ERROR_LOG_BYTES ? (size_t)values[i] : capacity;
    }
    snprintf(log, log ? capacity : 0, "%s", text);
}

// The setting `compiler` is the error with which it refuses the PTX, and leaves a log.
int cuModuleLoadDataEx(Module **module, const char *ptx, int option_count, const int *options, void **values)
{
    IN_CONTEXT();
    int refusal = setting("compiler", current->card, SUCCESS);
    if (refusal) {
        write_log("line 7: the stand-in was told\nto refuse this kernel", option_count, options, values);
        return refusal;
    }
    char text[4096];
    const Kernel *kernel = compile(ptx, text, sizeof text);
    if (!kernel) {
        violation("a kernel cannot be translated: %.*s", (int)strcspn(text, "\n"), text);
        write_log(text, option_count, options, values);
        return INVALID_PTX;
    }
    *module = malloc(sizeof **module);
    **module = (Module){ current, kernel, current->module_count++ };
    note("compile %d", current->card);
    return SUCCESS;
}

int cuModuleGetFunction(Module **function, Module *module, const char *name)
{
    IN_CONTEXT();
    *function = module;
    return strcmp(name, module->kernel->name) == 0 ? SUCCESS : NOT_FOUND;
}

int cuModuleUnload(Module *module)
{
    IN_CONTEXT();
    if (!module) {
        return INVALID_HANDLE;
    }
    module->context = NULL;
    return SUCCESS;
}

// A real driver answers by the kernel's registers. This is its answer for a kernel that has 80.
int cuOccupancyMaxPotentialBlockSize(int *groups, int *group_size, Module *module, void *shared_for, size_t shared, int limit)
{
    IN_CONTEXT();
    *group_size = limit > 0 && limit < 768 ? limit : 768;
    *groups = 128;
    return SUCCESS;
}
