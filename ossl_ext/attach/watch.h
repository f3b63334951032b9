/* Hearing from OpenSSL when stores and contexts are made, and when they and certificates go. */
#ifndef ATTACH_WATCH_H
#define ATTACH_WATCH_H

#include <openssl/crypto.h>
#include <rfc3779/error.h>

/*
 * OpenSSL tells only those who asked under the calling thread's default library context. The first
 * call asks under that one; the second under `libctx` and the global one too.
 */
bool watch_objects(rfc3779_error **error);
bool watch_objects_in(OSSL_LIB_CTX *libctx, rfc3779_error **error);

#endif
