/* Lines to paste, naming the files that came with this copy of the command. */
#ifndef CLI_DOCTOR_REMEDIES_H
#define CLI_DOCTOR_REMEDIES_H

char *line_for_module(const char *section);

/* `role` is "ca" or "verify". */
char *line_to_include(const char *role);

#endif
