#include "enforce/tls.h"

#include "core/lock.h"

#include <dlfcn.h>
#include <limits.h>
#include <link.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#define LOOK_UP(name) complete &= (out->name = (__typeof__(name) *)dlsym(library, #name)) != NULL;

/* Each copy of libcrypto returns a string of its own here. */
static bool uses_our_libcrypto(void *library)
{
    const char *(*version)(int) = (const char *(*)(int))dlsym(library, "OpenSSL_version");

    return version != NULL && version(OPENSSL_VERSION) == OpenSSL_version(OPENSSL_VERSION);
}

/* Takes ownership of `library`, which may be NULL. It stays open if we keep its functions. */
static bool look_up(void *library, struct libssl *out)
{
    bool complete = true;

    if (library == NULL)
        return false;
    LIBSSL_FUNCTIONS(LOOK_UP)
    if (complete && uses_our_libcrypto(library))
        return true;
    dlclose(library);
    return false;
}

/* A walk through the objects that are loaded, which stops at each that may be a libssl. */
struct candidates {
    uintptr_t function; /* one of libssl's as the program sees it, or 0 */
    size_t visited, passed;
    char path[PATH_MAX];
};

static bool has_address(const struct dl_phdr_info *object, uintptr_t address)
{
    for (size_t i = 0; i < object->dlpi_phnum; i++)
        if (object->dlpi_phdr[i].p_type == PT_LOAD &&
            address - object->dlpi_addr - object->dlpi_phdr[i].p_vaddr <
                object->dlpi_phdr[i].p_memsz)
            return true;
    return false;
}

/* Returns "" if there is none. A library's file may have any name, as when it is in memory. */
static const char *soname_of(const struct dl_phdr_info *object)
{
    const ElfW(Dyn) *entry = NULL;
    uintptr_t strings = 0;
    uintptr_t offset = 0;

    /* NOLINTBEGIN(performance-no-int-to-ptr): the loader gives addresses as numbers */
    for (size_t i = 0; i < object->dlpi_phnum; i++)
        if (object->dlpi_phdr[i].p_type == PT_DYNAMIC)
            entry = (const ElfW(Dyn) *)(object->dlpi_addr + object->dlpi_phdr[i].p_vaddr);
    for (; entry != NULL && entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == DT_STRTAB)
            strings = entry->d_un.d_ptr;
        else if (entry->d_tag == DT_SONAME)
            offset = entry->d_un.d_val;
    }
    /* Only some loaders relocate this address. */
    if (!has_address(object, strings))
        strings += object->dlpi_addr;
    return offset != 0 && has_address(object, strings + offset) ? (const char *)(strings + offset)
                                                                : "";
    /* NOLINTEND(performance-no-int-to-ptr) */
}

static int stop_at_candidate(struct dl_phdr_info *object, size_t size, void *walk)
{
    static const char stem[] = "libssl";
    struct candidates *candidates = walk;
    const char *path = object->dlpi_name != NULL ? object->dlpi_name : "";

    (void)size;
    if (++candidates->visited <= candidates->passed ||
        !((candidates->function != 0 && has_address(object, candidates->function)) ||
          strncmp(soname_of(object), stem, strlen(stem)) == 0))
        return 0;
    snprintf(candidates->path, sizeof candidates->path, "%s", path);
    return 1;
}

/* Our lock keeps fork() from copying the loader's while it is held. */
static bool next_candidate(struct candidates *candidates)
{
    candidates->passed = candidates->visited;
    candidates->visited = 0;
    lock(LOCK_SETTINGS);
    bool found = dl_iterate_phdr(stop_at_candidate, candidates) != 0;

    unlock(LOCK_SETTINGS);
    return found;
}

/*
 * dlopen() opens files unless it knows the name, and a program may have forbidden itself that.
 * glibc knows a library by its path, and musl by the name that it was linked under.
 */
static void *open_candidate(const struct candidates *candidates)
{
    bool is_program = candidates->visited == 1;

    if (is_program)
        return dlopen(NULL, RTLD_LAZY);
#ifndef __GLIBC__
    const char *slash = strrchr(candidates->path, '/');
    void *library = slash != NULL ? dlopen(slash + 1, RTLD_LAZY | RTLD_NOLOAD) : NULL;

    if (library != NULL)
        return library;
#endif
    return dlopen(candidates->path, RTLD_LAZY | RTLD_NOLOAD);
}

/*
 * Node has libssl in the program itself, and Python loads it RTLD_LOCAL. A process may also have
 * the libssl of another OpenSSL, which knows nothing of the verifications that we see.
 */
static bool find(struct libssl *out)
{
    struct candidates candidates = {
        .function = (uintptr_t)dlsym(RTLD_DEFAULT, "SSL_get_ex_data_X509_STORE_CTX_idx")};

    while (next_candidate(&candidates))
        if (look_up(open_candidate(&candidates), out))
            return true;
    return false;
}

const struct libssl *libssl(void)
{
    static struct libssl functions;
    static atomic_bool known;
    struct libssl found;

    if (!known && find(&found)) {
        lock(LOCK_SETTINGS);
        if (!known)
            functions = found;
        known = true;
        unlock(LOCK_SETTINGS);
    }
    return known ? &functions : NULL;
}

SSL *tls_connection(const X509_STORE_CTX *ctx)
{
    const struct libssl *tls = libssl();
    int index = tls != NULL ? tls->SSL_get_ex_data_X509_STORE_CTX_idx() : -1;

    return index >= 0 ? X509_STORE_CTX_get_ex_data(ctx, index) : NULL;
}
