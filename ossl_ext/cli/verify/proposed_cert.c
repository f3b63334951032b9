#include "cli/verify/proposed_cert.h"

#include "cli/base/memory.h"
#include "cli/input/list_or_cert.h"
#include "cli/print/resources.h"

#include <openssl/x509v3.h>

static X509_NAME *name_of(const char *common_name)
{
    X509_NAME *name = or_exit(X509_NAME_new());

    succeed_or_exit(
        X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC, (const void *)common_name, -1, -1, 0));
    return name;
}

static X509 *unsigned_cert(const X509_NAME *subject)
{
    X509 *cert = or_exit(X509_new());

    succeed_or_exit(X509_set_version(cert, X509_VERSION_3) && X509_set_subject_name(cert, subject));
    return cert;
}

/* RFC 8360 would let an excess pass, and it is just what we are asked to find. */
static int original_nid(int nid)
{
    if (nid == NID_sbgp_ipAddrBlockv2)
        return NID_sbgp_ipAddrBlock;
    return nid == NID_sbgp_autonomousSysNumv2 ? NID_sbgp_autonomousSysNum : nid;
}

/* The extensions are copied unchanged, so that faults in their encoding are found too. */
static void copy_extensions(X509 *cert, const STACK_OF(X509_EXTENSION) *extensions)
{
    for (int i = 0; i < sk_X509_EXTENSION_num(extensions); i++) {
        X509_EXTENSION *copy = or_exit(X509_EXTENSION_dup(sk_X509_EXTENSION_value(extensions, i)));
        int nid = OBJ_obj2nid(X509_EXTENSION_get_object(copy));

        succeed_or_exit((nid == original_nid(nid) ||
                         X509_EXTENSION_set_object(copy, OBJ_nid2obj(original_nid(nid)))) &&
                        X509_add_ext(cert, copy, -1));
        X509_EXTENSION_free(copy);
    }
}

/* Takes ownership of `set`. */
static void propose_list(struct document *document, rfc3779_set *set)
{
    X509_NAME *name = name_of("proposed");
    char *problem = NULL;

    document_drop_objects(document);
    document_add(document, (struct object){.cert = unsigned_cert(name)});
    if (!add_resources(document->objects[0].cert, set, false))
        problem = text_new("cannot be encoded");
    free(document->problem);
    document->problem = problem;
    document->content = problem == NULL ? CONTENT_OBJECTS : CONTENT_DAMAGED;
    rfc3779_set_free(set);
    X509_NAME_free(name);
}

void document_propose(struct document *document, const char *path, const struct columns *columns)
{
    rfc3779_set *list = source_list(document, path, columns);

    if (list != NULL) {
        propose_list(document, list);
        return;
    }
    for (size_t i = 0; i < document->count; i++) {
        struct object *object = &document->objects[i];
        X509 *cert = unsigned_cert(object_subject(object));

        copy_extensions(cert, object_extensions(object));
        X509_free(object->cert);
        object->cert = cert;
    }
}

X509 *stand_in_for(const struct object *object)
{
    /* Under the CA's own name, libcrypto could take it for a self-signed certificate. */
    X509_NAME *issuer = name_of("the stand-in's issuer");
    X509_NAME *nobody = or_exit(X509_NAME_new());
    X509 *cert = unsigned_cert(object->request != NULL ? object_subject(object) : nobody);
    GENERAL_NAMES *names = X509V3_get_d2i(object->requested, NID_subject_alt_name, NULL, NULL);
    EVP_PKEY *key = EVP_EC_gen("P-256");

    succeed_or_exit(key != NULL && X509_set_issuer_name(cert, issuer) &&
                    X509_gmtime_adj(X509_getm_notBefore(cert), 0) &&
                    X509_gmtime_adj(X509_getm_notAfter(cert), 0) && X509_set_pubkey(cert, key) &&
                    (names == NULL ||
                     X509_add1_ext_i2d(cert, NID_subject_alt_name, names, 0, X509V3_ADD_DEFAULT)) &&
                    X509_sign(cert, key, EVP_sha256()) > 0);
    EVP_PKEY_free(key);
    GENERAL_NAMES_free(names);
    X509_NAME_free(nobody);
    X509_NAME_free(issuer);
    return cert;
}

bool asks_to_be_ca(const struct object *object)
{
    int found;
    BASIC_CONSTRAINTS *basic =
        X509V3_get_d2i(object->requested, NID_basic_constraints, &found, NULL);
    /* What is there twice, or cannot be read, could mean anything. */
    bool asks = basic != NULL ? basic->ca != 0 : found != -1;

    BASIC_CONSTRAINTS_free(basic);
    return asks || (object->request != NULL && X509_check_ca(object->cert) != 0);
}
