/* Candidate paths from a certificate to an anchor, the shortest first. Nothing is judged here. */
#ifndef CLI_VERIFY_PATH_BUILDING_H
#define CLI_VERIFY_PATH_BUILDING_H

#include "cli/verify/ca_index.h"

/*
 * The budget for one certificate. Cross-certificates and reissued CAs multiply the paths, so that a
 * few hundred files could otherwise keep us busy for years.
 */
enum {
    MOST_PATHS = 500,
    MOST_CANDIDATES = 100000 /* issuers that are looked at while those paths are built */
};

struct path_builder {
    struct cert_path path; /* the latest */
    bool is_over_budget;

    const struct ca_index *cas;
    int given, wanted_length, next_length;
    size_t next_candidate[MOST_ON_PATH];
    unsigned paths, candidates;
    struct dead_end *dead_ends;
    size_t dead_end_count;
};

/* Sets each CA's height and path lengths. */
void measure_heights(const struct ca_index *cas);

/* Every path starts with `leaf` and then, unless it is NULL, with `issuer`. */
void path_builder_start(struct path_builder *builder, const struct ca_index *cas,
                        const struct ca *leaf, const struct ca *issuer);
bool path_builder_next(struct path_builder *builder);
void path_builder_clear(struct path_builder *builder);

/*
 * No later path has `issuer` above `ca`: directly above it if `is_direct`, or else at any distance.
 * If `ca` is NULL, no later path has `issuer` at all. If `issuer` is NULL, nothing is ruled out.
 */
void path_builder_rule_out(struct path_builder *builder, const struct ca *ca,
                           const struct ca *issuer, bool is_direct);

#endif
