#include "cli/base/parallel.h"

#include "cli/base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <stdbool.h>
#include <stdlib.h>

enum {
    SLOTS_PER_JOB = 16, /* So many items may wait, so that a slow one holds up no thread. */
    STACK_SIZE = 512 * 1024
};

struct slot {
    void *item;
    bool done;
};

/* Items are counted as they are added, taken by a thread, and finished. */
struct pipeline {
    item_fn *work, *finish;
    void *arg;
    pthread_mutex_t lock;
    pthread_cond_t has_work, has_result;
    size_t added, taken, finished, window;
    bool ending;
    unsigned thread_count, most_threads;
    pthread_t *threads;
    struct slot slots[];
};

/* The caller holds the lock, before and after. That is true of the next function too. */
static void work_on_next(struct pipeline *pipeline)
{
    struct slot *slot = &pipeline->slots[pipeline->taken++ % pipeline->window];

    pthread_mutex_unlock(&pipeline->lock);
    pipeline->work(slot->item, pipeline->arg);
    pthread_mutex_lock(&pipeline->lock);
    slot->done = true;
    pthread_cond_signal(&pipeline->has_result);
}

static void finish_oldest(struct pipeline *pipeline)
{
    struct slot *slot = &pipeline->slots[pipeline->finished % pipeline->window];

    while (!slot->done) {
        if (pipeline->taken < pipeline->added)
            work_on_next(pipeline);
        else
            pthread_cond_wait(&pipeline->has_result, &pipeline->lock);
    }
    pipeline->finished++;
    pthread_mutex_unlock(&pipeline->lock);
    pipeline->finish(slot->item, pipeline->arg);
    pthread_mutex_lock(&pipeline->lock);
}

static void *run_worker(void *arg)
{
    struct pipeline *pipeline = arg;

    pthread_mutex_lock(&pipeline->lock);
    while (pipeline->taken < pipeline->added || !pipeline->ending) {
        if (pipeline->taken < pipeline->added)
            work_on_next(pipeline);
        else
            pthread_cond_wait(&pipeline->has_work, &pipeline->lock);
    }
    pthread_mutex_unlock(&pipeline->lock);
    return NULL;
}

static void add_thread(struct pipeline *pipeline)
{
    pthread_attr_t attributes;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    if (pthread_create(&pipeline->threads[pipeline->thread_count], &attributes, run_worker,
                       pipeline) == 0)
        pipeline->thread_count++;
    else
        pipeline->most_threads = pipeline->thread_count;
    pthread_attr_destroy(&attributes);
}

struct pipeline *pipeline_start(unsigned jobs, item_fn *work, item_fn *finish, void *arg)
{
    size_t window = jobs > 1 ? (size_t)jobs * SLOTS_PER_JOB : 1;
    struct pipeline *pipeline = or_exit(calloc(1, sizeof *pipeline + window * sizeof(struct slot)));

    *pipeline = (struct pipeline){work,
                                  finish,
                                  arg,
                                  .window = window,
                                  .most_threads = jobs - 1,
                                  .threads = or_exit(calloc(jobs, sizeof(pthread_t)))};
    pthread_mutex_init(&pipeline->lock, NULL);
    pthread_cond_init(&pipeline->has_work, NULL);
    pthread_cond_init(&pipeline->has_result, NULL);
    return pipeline;
}

void pipeline_add(struct pipeline *pipeline, void *item)
{
    pthread_mutex_lock(&pipeline->lock);
    pipeline->slots[pipeline->added++ % pipeline->window] = (struct slot){item, false};
    pthread_cond_signal(&pipeline->has_work);
    if (pipeline->added - pipeline->taken > 1 && pipeline->thread_count < pipeline->most_threads)
        add_thread(pipeline);
    if (pipeline->added - pipeline->finished == pipeline->window)
        finish_oldest(pipeline);
    pthread_mutex_unlock(&pipeline->lock);
}

void pipeline_end(struct pipeline *pipeline)
{
    pthread_mutex_lock(&pipeline->lock);
    pipeline->ending = true;
    pthread_cond_broadcast(&pipeline->has_work);
    while (pipeline->finished < pipeline->added)
        finish_oldest(pipeline);
    pthread_mutex_unlock(&pipeline->lock);
    for (unsigned i = 0; i < pipeline->thread_count; i++)
        pthread_join(pipeline->threads[i], NULL);
    pthread_cond_destroy(&pipeline->has_work);
    pthread_cond_destroy(&pipeline->has_result);
    pthread_mutex_destroy(&pipeline->lock);
    free(pipeline->threads);
    free(pipeline);
}

unsigned usable_cores(void)
{
    cpu_set_t cores;

    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? (unsigned)CPU_COUNT(&cores) : 1;
}
