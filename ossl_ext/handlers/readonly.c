#include "handlers/readonly.h"

#include "core/error.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* A line of /proc/self/maps starts "7f3c1000-7f3c4000 r--p". Returns -1 for another mapping. */
static int protection_in_line(const char *line, uintptr_t address)
{
    char *at;
    uintmax_t start = strtoumax(line, &at, 16);
    uintmax_t end = *at == '-' ? strtoumax(at + 1, &at, 16) : 0;

    if (address < start || address >= end || strlen(at) < sizeof " rwx")
        return -1;
    return (at[1] == 'r' ? PROT_READ : 0) | (at[2] == 'w' ? PROT_WRITE : 0) |
           (at[3] == 'x' ? PROT_EXEC : 0);
}

/* No system call reads a protection, and ELF headers say only what it was when loaded. */
static int protection_of(const void *address)
{
    FILE *maps = fopen("/proc/self/maps", "re");
    char *line = NULL;
    size_t capacity = 0;
    int protection = -1;

    if (maps == NULL)
        return -1;
    while (protection < 0 && getline(&line, &capacity, maps) > 0)
        protection = protection_in_line(line, (uintptr_t)address);
    free(line);
    fclose(maps);
    return protection;
}

static bool fail_to(const char *action, rfc3779_error **error)
{
    return FAIL(error, RFC3779_ERR_SYSTEM, "replace-builtin: cannot %s: %s", action,
                strerror(errno));
}

bool readonly_write(const void *target, const void *value, size_t size, rfc3779_error **error)
{
    size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
    char *page = (char *)target - (uintptr_t)target % page_size;
    int protection = protection_of(target);

    if (protection < 0)
        return fail_to("find libcrypto in /proc/self/maps", error);
    bool locked = !(protection & PROT_WRITE);

    if (locked && mprotect(page, page_size, protection | PROT_WRITE) != 0)
        return fail_to("make libcrypto's table writable", error);
    memcpy((void *)target, value, size);
    if (locked && mprotect(page, page_size, protection) != 0)
        return fail_to("make libcrypto's table read-only again", error);
    return true;
}
