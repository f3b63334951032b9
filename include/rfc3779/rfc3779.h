/*
 * Conventions
 *
 * Include <rfc3779/rfc3779.h> and link with `pkg-config --libs rfc3779`.
 *
 * If a function returns a pointer, the caller frees the result. Free a set, a builder, a path or an
 * error with its _free function, text and DER with free(), and an OpenSSL object with OpenSSL's
 * function for it. Do not free a pointer to const: it stays valid as long as the object that it
 * came from. Only the _free functions take ownership of an argument, and they accept NULL.
 *
 * A function that can fail returns NULL or false. Except for those that fill a builder, it has
 * `error` as its last argument. On failure it stores a new error there, unless `error` is NULL, and
 * the caller frees that error. On success it does not change `error`. Passing NULL where an object
 * is needed is such a failure. A function that asks what a set holds returns false for a NULL set.
 *
 * Sets, paths and errors are immutable, so threads may share them. They may also share certificates
 * and stores. A builder, a verification context or a connection is for one thread at a time. Any
 * call is safe beside running threads, except rfc3779_register_handlers(), the first load of the
 * provider, and a store's first call of rfc3779_store_enforce() or rfc3779_store_constrain().
 */
#ifndef RFC3779_RFC3779_H
#define RFC3779_RFC3779_H

#include <rfc3779/builder.h>
#include <rfc3779/error.h>
#include <rfc3779/set.h>
#include <rfc3779/verify.h>
#include <rfc3779/x509.h>

#endif
