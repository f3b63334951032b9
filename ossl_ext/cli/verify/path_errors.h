/* libcrypto's errors as problems, with the date, serial number and CRL that each is about. */
#ifndef CLI_VERIFY_PATH_ERRORS_H
#define CLI_VERIFY_PATH_ERRORS_H

#include "cli/verify/ca_index.h"
#include "cli/verify/problem.h"

/* Fills in only the cause, and where the problem recurs. */
struct problem classify(int error);

/* `crl` is the one that was being checked, or NULL. */
struct problem problem_from(int error, const struct cert_path *path, int depth,
                            const struct crl_file *crl);

#endif
