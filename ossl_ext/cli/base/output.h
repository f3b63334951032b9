/* Text for people. Names come from strangers, so no control character gets through. */
#ifndef CLI_BASE_OUTPUT_H
#define CLI_BASE_OUTPUT_H

#include "core/buffer.h"

enum colour {
    RED = 31,
    GREEN = 32,
    YELLOW = 33
};

/* A copy in valid UTF-8, with other bytes as \xNN; likewise control characters, unless kept. */
char *escaped(const char *text, bool keep_controls);

/* These functions print to standard output. */
void out_print(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
void out_escaped(const char *pattern, ...) __attribute__((format(printf, 1, 2)));
void out_coloured(enum colour colour, const char *text);

/* Prints one line on standard error. Returns false, so that a function can end with it. */
bool complain(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* From now on, nothing at all is printed. */
void silence_output(void);

/* Whether standard error is a terminal, on which a progress bar can be shown. */
bool wants_progress(void);

/* What one thread has printed to standard output and to standard error. It starts as zeros. */
struct held_output {
    struct buffer out, err;
};

/* Keeps the calling thread's output there, until it is called with NULL. */
void hold_output(struct held_output *held);

/* Prints what was kept, and releases it. */
void release_output(struct held_output *held);

#endif
