/* Policies attached to stores. */
#ifndef ENFORCE_POLICY_H
#define ENFORCE_POLICY_H

#include <openssl/x509.h>

/* The store's policy, else the process's. It has ENFORCING unless there is neither. */
unsigned store_policy(const X509_STORE *store);

/* For a store that is being made, and one that is being freed. */
void store_adopt(X509_STORE *store);
void store_forget(const X509_STORE *store);

#endif
