#include "cli/verify/ca_loading.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"
#include "cli/input/each_file.h"
#include "cli/input/file_names.h"
#include "cli/objects/load.h"
#include "cli/verify/issuing_ca.h"
#include "cli/verify/locators.h"

#include <openssl/x509v3.h>

struct source {
    struct verifier *verifier;
    enum option option; /* It is OPTIONS for the files that are to be verified. */
    size_t found;       /* certificates, or for -CRLfile CRLs */
    bool has_damage;
    struct ca_list *certs; /* gets the certificates, unless it is NULL */
};

struct loaded_file {
    struct document document;
    char *path;
    bool in_folder, is_folder;
};

static void *examine(const struct visit *visit, void *arg)
{
    const struct source *source = arg;
    struct loaded_file *file = or_exit(calloc(1, sizeof *file));

    file->path = text_new("%s", visit->path);
    file->in_folder = visit->in_folder;
    file->is_folder = visit->error != 0 && is_folder(visit->path);
    if (visit->error != 0)
        document_fail(&file->document, visit->error);
    else if (source->option == OPTIONS || visit->in_folder)
        document_load_issuers(&file->document, visit->path);
    else
        document_load(&file->document, visit->path);
    /* Has OpenSSL fill its caches here, rather than on the one thread that keeps the results. */
    for (int i = 0; i < sk_X509_num(file->document.issuers); i++)
        X509_check_ca(sk_X509_value(file->document.issuers, i));
    return file;
}

/* As in OpenSSL, a trusted certificate ends a chain only if it is a root or has trust settings. */
static void trust(struct verifier *verifier, struct ca *ca, X509 *with_settings)
{
    int setting = X509_check_trust(with_settings, X509_TRUST_DEFAULT, 0);
    STACK_OF(X509) **rejected = &verifier->cas.rejected;

    ca->is_trusted = true;
    if (setting == X509_TRUST_REJECTED) {
        ca->is_rejected = true;
        *rejected = *rejected != NULL ? *rejected : or_exit(sk_X509_new_null());
        succeed_or_exit(X509_add_cert(*rejected, with_settings, X509_ADD_FLAG_UP_REF));
    } else if (ca->anchor == NULL && (setting == X509_TRUST_TRUSTED || verifier->partial_chain)) {
        ca->anchor = or_exit(X509_up_ref(with_settings) ? with_settings : NULL);
    }
    if (verifier->has_constraints)
        succeed_or_exit(X509_STORE_add_cert(verifier->store, ca->cert));
}

/* A folder of anchors may hold signed objects, whose signers nobody meant to trust. */
static void add_named_certs(struct source *source, const struct loaded_file *file)
{
    const struct document *document = &file->document;

    for (size_t i = 0; i < document->count; i++) {
        const struct object *object = &document->objects[i];

        if (object->cert == NULL || (file->in_folder && object->signed_object != NULL))
            continue;
        struct ca *ca = ca_index_add_cert(&source->verifier->cas, object->cert, file->path);

        if (source->option == OPT_CAFILE)
            trust(source->verifier, ca, object->cert);
        if (source->certs != NULL)
            ca_list_append(source->certs, ca);
        source->found++;
    }
}

static void add_file(struct source *source, const struct loaded_file *file)
{
    const struct document *document = &file->document;
    struct ca_index *cas = &source->verifier->cas;

    source->verifier->has_seen_crls |= sk_X509_CRL_num(document->crls) > 0;
    for (int i = 0;
         source->verifier->revocation != CHECK_NONE && i < sk_X509_CRL_num(document->crls); i++)
        ca_index_add_crl(cas, sk_X509_CRL_value(document->crls, i), file->path);
    if (source->option == OPT_CRLFILE)
        source->found += (size_t)sk_X509_CRL_num(document->crls);
    else if (source->option != OPTIONS)
        add_named_certs(source, file);
    for (int i = 0; source->option != OPT_CRLFILE && i < sk_X509_num(document->issuers); i++)
        ca_index_add_cert(cas, sk_X509_value(document->issuers, i), file->path);
}

static bool is_damaged(const struct loaded_file *file)
{
    const struct document *document = &file->document;

    if (document->content == CONTENT_UNKNOWN)
        return is_meant_as_object(file->path, document, NULL) || is_named_as_pem(file->path) ||
               ((document->is_unfinished || document->too_large) &&
                hint_of_name(file->path) >= NAME_OF_CERT);
    return document->content == CONTENT_DAMAGED || lacks_its_crl(file->path, document);
}

/*
 * Without a CRL, an older one could take its place. A file of anchors may have had trust settings
 * that reject a CA. Any other certificate can only give a path to an object that has none.
 */
static enum verdicts_in_doubt put_in_doubt_by(const struct source *source,
                                              const struct loaded_file *file)
{
    enum name_hint hint = file->is_folder ? NAME_SAYS_NOTHING : hint_of_name(file->path);
    bool may_have_had_crl =
        file->document.may_have_lost_crl || hint == NAME_ALLOWS_CRL || hint == NAME_SAYS_NOTHING;

    if (!file->in_folder || (may_have_had_crl && source->verifier->revocation != CHECK_NONE))
        return ANY_VERDICT;
    if (hint == NAME_OF_SIGNED_OBJECT || source->option == OPT_CRLFILE)
        return NO_VERDICT;
    return source->option == OPT_CAFILE || source->option == OPT_ISSUER ? ANY_VERDICT
                                                                        : FAILED_VERDICTS;
}

/*
 * A file among the paths is read again for its verdict, but in a live cache it may be whole or gone
 * by then. So it is named now, unless it is a signed object or is going to be passed over.
 */
static bool is_to_be_named(const struct source *source, const struct loaded_file *file)
{
    if (source->option != OPTIONS)
        return true;
    return hint_of_name(file->path) != NAME_OF_SIGNED_OBJECT &&
           (is_meant_as_object(file->path, &file->document, NULL) ||
            (file->in_folder && put_in_doubt_by(source, file) == ANY_VERDICT));
}

/* What is sound in a damaged file is used. */
static void conclude(void *result, void *arg)
{
    struct source *source = arg;
    struct loaded_file *file = result;
    struct document *document = &file->document;

    add_file(source, file);
    bool is_useless = !file->in_folder && source->found == 0 && source->option != OPTIONS &&
                      source->option != OPT_CRLFILE && document->problem != NULL;

    if (is_useless || (is_damaged(file) && is_to_be_named(source, file))) {
        source->has_damage = true;
        trouble_add(&source->verifier->trouble, file->path, document->problem,
                    put_in_doubt_by(source, file));
    }
    document_clear(document);
    free(file->path);
    free(file);
}

static void gather(struct source *source, const char *const *paths, size_t count, unsigned jobs)
{
    for_each_file(&(struct file_loop){paths, count, jobs, "files searched for CAs", examine,
                                      conclude, source});
}

/* Returns whether all that the option names is of use, and sound. */
static bool gather_option(struct verifier *verifier, const struct arguments *arguments,
                          enum option which, struct ca_list *certs)
{
    bool is_sound = true;

    for (size_t i = 0; i < arguments->given[which].count; i++) {
        const char *const *path = &arguments->given[which].items[i];
        struct source source = {verifier, which, .certs = certs};

        gather(&source, path, 1, arguments->jobs);
        if (source.found == 0)
            trouble_add(&verifier->trouble, *path,
                        which == OPT_CRLFILE ? "holds no CRL" : "holds no certificate",
                        ANY_VERDICT);
        is_sound &= source.found > 0 && !source.has_damage;
    }
    return is_sound;
}

/* The answer is about one CA, so it cannot be given if that CA is in doubt. */
static bool gather_issuing_ca(struct verifier *verifier, const struct arguments *arguments)
{
    struct ca_list given = {0};

    if (gather_option(verifier, arguments, OPT_ISSUER, &given))
        verifier->issuing_ca =
            issuing_ca_among(&verifier->cas, &given, option(arguments, OPT_ISSUER));
    free(given.items);
    return verifier->issuing_ca != NULL;
}

bool load_cas(struct verifier *verifier, const struct arguments *arguments)
{
    const struct words *tals = &arguments->given[OPT_TAL];

    gather_option(verifier, arguments, OPT_CAFILE, NULL);
    bool has_anchor = verifier->cas.all.count > 0;

    gather_option(verifier, arguments, OPT_UNTRUSTED, NULL);
    gather_option(verifier, arguments, OPT_CRLFILE, NULL);
    if (!option(arguments, OPT_ISSUER))
        gather(&(struct source){verifier, .option = OPTIONS}, arguments->paths.items,
               arguments->paths.count, arguments->jobs);
    else if (!gather_issuing_ca(verifier, arguments))
        return false;
    for (size_t i = 0; i < tals->count; i++)
        has_anchor |= trust_by_key(verifier, tals->items[i]);
    ca_index_complete(&verifier->cas);
    return has_anchor;
}
