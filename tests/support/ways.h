/* The ways in which a program can have resources enforced, and a program's own callback. */
#ifndef SUPPORT_WAYS_H
#define SUPPORT_WAYS_H

#include "support/verifying.h"

/* A loop test from 1 up to WAYS covers every combination. */
enum {
    BY_PROVIDER = 1,
    BY_STORE = 2,
    BY_CALLBACK = 4,
    WAYS = 8
};

#define ADD_EVERY_WAY(tests, test) tcase_add_loop_test(tests, test, 1, WAYS)

extern struct program {
    int way;
    int overrides;   /* the error that its callback lets pass */
    char seen[256];  /* "error@depth " for each error that reached it */
    char fault[512]; /* our message for the last of them */
    int good_calls;  /* with ok set */
} program;

/* Loads the provider if that is among the ways; provider_stop() undoes it. */
void program_start(int way);
void program_set_up(X509_STORE *store);
int program_callback(int ok, X509_STORE_CTX *ctx);

/* Verifies with the program's store and callback, after forgetting what it has seen. */
struct result program_verify(const char *specs);

#endif
