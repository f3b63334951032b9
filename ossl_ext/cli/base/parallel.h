/* Doing items on several threads, and finishing them in order on the caller's. */
#ifndef CLI_BASE_PARALLEL_H
#define CLI_BASE_PARALLEL_H

typedef void item_fn(void *item, void *arg);

/* `jobs` counts the caller's thread. If the system gives fewer, those do the work. */
struct pipeline *pipeline_start(unsigned jobs, item_fn *work, item_fn *finish, void *arg);

/* Keeps a bounded number of items waiting, so it may work on and finish earlier ones. */
void pipeline_add(struct pipeline *line, void *item);

/* Finishes the rest, and releases the pipeline. */
void pipeline_end(struct pipeline *line);

unsigned usable_cores(void);

#endif
