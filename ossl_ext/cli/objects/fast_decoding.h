/*
 * Library contexts in which certificates are decoded faster.
 *
 * Before 3.2, OpenSSL tries all its decoders against each other for every public key, which is a
 * third of the work on a repository. Here it has the default provider's algorithms as they are, and
 * of its decoders and key types only those for a SubjectPublicKeyInfo, or only that for RSA's.
 */
#ifndef CLI_OBJECTS_FAST_DECODING_H
#define CLI_OBJECTS_FAST_DECODING_H

#include <openssl/crypto.h>

enum key_kinds {
    ONLY_RSA, /* for objects in which every key and signature is plain RSA, as in the RPKI */
    ALL_KINDS
};

/*
 * Returns NULL, which means the default context, if OpenSSL is fast already or the config has other
 * providers.
 */
OSSL_LIB_CTX *fast_decoding_context(enum key_kinds kinds);

#endif
