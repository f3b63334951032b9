/* Lines to paste, naming the files that came with this copy of the command. */
#ifndef CLI_DOCTOR_REMEDIES_H
#define CLI_DOCTOR_REMEDIES_H

#include "cli/doctor/config.h"

/* The caller frees each result. The first is NULL if the command's own module is missing too. */
char *line_for_module(const char *section);

/* `role` is "ca" or "verify". */
char *line_to_include(const char *role);

/*
 * Returns the line that loads the provider for a program that starts from the section `start`,
 * which may be NULL.
 */
char *line_to_load(const struct config *config, const char *start, const char *role);

/*
 * Returns the lines that keep the included fragments from adding the default provider, or NULL if
 * no fragment is included.
 */
char *lines_to_load_alone(const struct config *config, const char *start_key);

#endif
