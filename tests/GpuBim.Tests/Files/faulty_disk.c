/* A library for LD_PRELOAD that makes one system call fail, as a network file system does when a quota is full.

   FAULT_CALL   write, fsync or close
   FAULT_PATH   a pattern for fnmatch: the first such call on a file or folder that matches it fails
   FAULT_ERRNO  the number of the error
   FAULT_LOG    a file that gets a line for each fsync and each rename */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define REAL(function) ((typeof(&function))dlsym(RTLD_NEXT, #function))

static void find_path(int descriptor, char path[PATH_MAX])
{
    char link[64];
    snprintf(link, sizeof link, "/proc/self/fd/%d", descriptor);
    ssize_t length = readlink(link, path, PATH_MAX - 1);
    path[length < 0 ? 0 : length] = 0;
}

static bool is_due(const char *call, int descriptor)
{
    static atomic_int matches;
    const char *wanted = getenv("FAULT_CALL");
    if (!wanted || strcmp(wanted, call) != 0)
    {
        return false;
    }

    char path[PATH_MAX];
    find_path(descriptor, path);
    return fnmatch(getenv("FAULT_PATH"), path, 0) == 0 && ++matches == 1;
}

static int fail(void)
{
    errno = atoi(getenv("FAULT_ERRNO"));
    return -1;
}

static void note(const char *call, const char *path)
{
    const char *name = getenv("FAULT_LOG");
    if (name)
    {
        int log = open(name, O_WRONLY | O_CREAT | O_APPEND, 0600);
        dprintf(log, "%s %s\n", call, path);
        syscall(SYS_close, log);
    }
}

ssize_t pwrite64(int descriptor, const void *bytes, size_t count, off64_t offset)
{
    return is_due("write", descriptor) ? fail() : REAL(pwrite64)(descriptor, bytes, count, offset);
}

ssize_t pwrite(int descriptor, const void *bytes, size_t count, off_t offset)
{
    return pwrite64(descriptor, bytes, count, offset);
}

int fsync(int descriptor)
{
    char path[PATH_MAX];
    find_path(descriptor, path);
    note("fsync", path);
    return is_due("fsync", descriptor) ? fail() : REAL(fsync)(descriptor);
}

/* The descriptor is released even if the call fails, as it is by the kernel. */
int close(int descriptor)
{
    bool fails = is_due("close", descriptor);
    int result = syscall(SYS_close, descriptor);
    return fails ? fail() : result;
}

int rename(const char *from, const char *to)
{
    note("rename", to);
    return REAL(rename)(from, to);
}
