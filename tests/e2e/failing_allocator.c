/*
 * Preloaded into a program with one thread, this fails each allocation in turn. At each it forks.
 * The allocation fails in the child, whose output goes to a file, and the parent goes on.
 *
 * The file "statuses" gets a line with each child's number and exit status. The output of a child
 * that did not end with status 2 is kept as "out.NUMBER". After its first few allocations, a place
 * in the code has only every FAIL_EVERY-th one fail, since libcrypto makes tens of thousands.
 */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    FIRST_FEW = 40,
    PLACES = 4093,
    DESCRIPTORS = 16,
    TROUBLE = 2,
    SIGNALLED = 128
};

static unsigned long stride; /* 0 while nothing is to fail */
static int statuses;

__attribute__((constructor)) static void start(void)
{
    const char *every = getenv("FAIL_EVERY");

    statuses = open("statuses", O_WRONLY | O_CREAT | O_TRUNC, 0600);
    stride = every != NULL ? strtoul(every, NULL, 10) : 1;
}

/* Returns true in the child. */
static bool fork_and_record(void)
{
    static unsigned long number;
    char name[32];
    char line[48];
    int status = 0;
    off_t offsets[DESCRIPTORS]; /* which the child shares, and may move */

    for (int file = 0; file < DESCRIPTORS; file++)
        offsets[file] = lseek(file, 0, SEEK_CUR);
    snprintf(name, sizeof name, "out.%lu", ++number);
    /* The library's handler for fork() would wait for a lock that this very thread may hold. */
    pid_t child = _Fork();

    if (child == 0) {
        dup2(open(name, O_WRONLY | O_CREAT | O_TRUNC, 0600), STDOUT_FILENO);
        dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
        return true;
    }
    if (child < 0 || waitpid(child, &status, 0) != child)
        abort();
    for (int file = 0; file < DESCRIPTORS; file++)
        if (offsets[file] >= 0 && lseek(file, 0, SEEK_CUR) != offsets[file])
            lseek(file, offsets[file], SEEK_SET);
    status = WIFEXITED(status) ? WEXITSTATUS(status) : SIGNALLED + WTERMSIG(status);
    if (status == TROUBLE)
        unlink(name);
    if (write(statuses, line, (size_t)snprintf(line, sizeof line, "%lu %d\n", number, status)) < 0)
        abort();
    return false;
}

static bool fails_at(const void *place)
{
    static unsigned long counts[PLACES];
    unsigned long count = counts[(uintptr_t)place % PLACES]++;
    unsigned long every = stride;
    int error = errno;

    if (every == 0 || (count >= FIRST_FEW && count % every != 0))
        return false;
    stride = 0;
    bool fails = fork_and_record();

    stride = fails ? 0 : every;
    errno = fails ? ENOMEM : error;
    return fails;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */
void *malloc(size_t size)
{
    static void *(*next)(size_t);

    if (next == NULL)
        *(void **)&next = dlsym(RTLD_NEXT, "malloc");
    return fails_at(__builtin_return_address(0)) ? NULL : next(size);
}

void *calloc(size_t count, size_t size)
{
    static void *(*next)(size_t, size_t);

    if (next == NULL)
        *(void **)&next = dlsym(RTLD_NEXT, "calloc");
    return fails_at(__builtin_return_address(0)) ? NULL : next(count, size);
}

void *realloc(void *block, size_t size)
{
    static void *(*next)(void *, size_t);

    if (next == NULL)
        *(void **)&next = dlsym(RTLD_NEXT, "realloc");
    return fails_at(__builtin_return_address(0)) ? NULL : next(block, size);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
