/*
 * Preloaded into a program with one thread, this counts the bytes that it allocates and compares,
 * and writes the sum to the file "work". libcrypto copies all that it is going to hash, and
 * compares each entry of a list that it checks. Unlike time, the sum does not depend on the
 * machine.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned long long work;

__attribute__((destructor)) static void write_sum(void)
{
    FILE *file = fopen("work", "w");

    if (file == NULL || fprintf(file, "%llu\n", work) < 0 || fclose(file) != 0)
        abort();
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): libc's names are reserved */
void *malloc(size_t size)
{
    static void *(*next)(size_t);

    if (next == NULL)
        *(void **)&next = dlsym(RTLD_NEXT, "malloc");
    work += size;
    return next(size);
}

void *realloc(void *block, size_t size)
{
    static void *(*next)(void *, size_t);

    if (next == NULL)
        *(void **)&next = dlsym(RTLD_NEXT, "realloc");
    work += size;
    return next(block, size);
}

int memcmp(const void *a, const void *b, size_t size)
{
    const unsigned char *first = a;
    const unsigned char *second = b;

    for (size_t i = 0; i < size; i++, work++)
        if (first[i] != second[i])
            return first[i] - second[i];
    return 0;
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
