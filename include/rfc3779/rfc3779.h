/*
 * Conventions
 *
 * Include <rfc3779/rfc3779.h> and link with `pkg-config --libs rfc3779`.
 *
 * A function that returns a pointer gives it to the caller, who releases it: a set, a path or an
 * error with its _free function, text and DER with free(), an OpenSSL object as OpenSSL says. A
 * pointer to const is only lent, and lasts as long as the object it came from. Arguments are never
 * taken over. Every _free function accepts NULL.
 *
 * A function that can fail returns NULL or false and takes `error` last. On failure it stores a
 * new error there, unless `error` is NULL; on success it leaves it alone. A NULL where an object is
 * needed is such a failure, and the answer to any question about NULL is "no".
 *
 * Sets, paths and errors never change once made, so threads may share them.
 */
#ifndef RFC3779_RFC3779_H
#define RFC3779_RFC3779_H

#include <rfc3779/builder.h>
#include <rfc3779/error.h>
#include <rfc3779/set.h>
#include <rfc3779/verify.h>
#include <rfc3779/x509.h>

#endif
