/* Our check inside a verification, and how its faults reach the program. */
#ifndef X509_CHECK_H
#define X509_CHECK_H

#include "x509/context.h"

/* These return what a verify function would: 1 to go on, 0 to end verification. */

/* Offers every fault of the chain to the verify callback, the one nearest the anchor first. */
int check_chain(struct context *context, X509_STORE_CTX *ctx);

/* From inside the callback: sets the error if the certificate at the current depth is at fault. */
int check_current_depth(struct context *context, X509_STORE_CTX *ctx);

/* Ends verification for want of memory. No callback is asked, so none can override it. */
int check_out_of_memory(X509_STORE_CTX *ctx);

#endif
