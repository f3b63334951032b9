/*
 * Learning from OpenSSL when objects are made and freed, so that their attachments are freed too.
 * Its ex_data callbacks reach only those who registered under the calling thread's default library
 * context. So a certificate or a context can be freed without our being told, and its attachment
 * then meets the next object at that address. Whoever attaches to those must be able to tell.
 */
#ifndef ATTACH_WATCH_H
#define ATTACH_WATCH_H

#include <openssl/x509.h>

#include <stdbool.h>

/*
 * A watcher is called for each new store and each initialised context. `class` is a
 * CRYPTO_EX_INDEX_ value.
 */
typedef void watcher_fn(int class, void *object);
void watch_with(watcher_fn *watcher);

/*
 * watch_objects() registers with the thread's default library context. watch_objects_in() registers
 * with `libctx` and the global context. Both return false if memory runs out, as does
 * watch_store().
 */
bool watch_objects(void);
bool watch_objects_in(OSSL_LIB_CTX *libctx);

/*
 * Makes sure that we are told when this store is freed. No other thread may be using the store, and
 * the caller holds LOCK_INSTALL.
 */
bool watch_store(X509_STORE *store);

#endif
