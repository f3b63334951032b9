#include "cli/base/progress.h"

#include <stdint.h>
#include <stdio.h>

enum {
    BAR_WIDTH = 30,
    STEPS = 1000
};

static int shown_width;
static unsigned shown_step;

void progress_show(size_t done, size_t total, const char *noun)
{
    unsigned step = done < total ? (unsigned)((uint64_t)done * STEPS / total) : STEPS;
    char bar[BAR_WIDTH + 1] = "";

    if (shown_width > 0 && step == shown_step)
        return;
    for (unsigned i = 0; i < BAR_WIDTH; i++)
        bar[i] = i < step * BAR_WIDTH / STEPS ? '#' : '.';
    shown_width = fprintf(stderr, "\r[%s] %zu/%zu %s", bar, done, total, noun);
    shown_step = step;
}

void progress_hide(void)
{
    if (shown_width > 0)
        fprintf(stderr, "\r%*s\r", shown_width - 1, "");
    shown_width = 0;
}
