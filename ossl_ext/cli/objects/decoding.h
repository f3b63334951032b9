/* Decoding each object in the fastest library context that knows its keys and signatures. */
#ifndef CLI_OBJECTS_DECODING_H
#define CLI_OBJECTS_DECODING_H

#include <openssl/cms.h>

/* Each moves `*at` past what it decodes, or returns NULL. */
X509 *decode_cert(const unsigned char **at, long size);
X509_CRL *decode_crl(const unsigned char **at, long size);
CMS_ContentInfo *decode_cms(const unsigned char **at, long size);

#endif
