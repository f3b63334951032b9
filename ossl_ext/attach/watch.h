/*
 * Hearing from OpenSSL when objects come and go, so that their attachments go with them.
 *
 * Its ex_data callbacks reach only those who asked under the calling thread's default library
 * context. So a certificate or a context can go unheard, and its attachment then meets the next
 * object at that address. Whoever attaches to those must be able to tell.
 */
#ifndef ATTACH_WATCH_H
#define ATTACH_WATCH_H

#include <openssl/x509.h>

#include <stdbool.h>

/* Hears of each new store and each initialised context; `class` is a CRYPTO_EX_INDEX_ value. */
typedef void watcher_fn(int class, void *object);
void watch_with(watcher_fn *watcher);

/*
 * The first asks under the thread's default library context; the second under `libctx` and the
 * global one too. Like the next function, they fail only for memory.
 */
bool watch_objects(void);
bool watch_objects_in(OSSL_LIB_CTX *libctx);

/* Makes sure that this store never goes unheard. Nobody else may be using it. */
bool watch_store(X509_STORE *store);

#endif
