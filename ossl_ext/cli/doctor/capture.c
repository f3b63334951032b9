#include "cli/doctor/capture.h"

#include "cli/base/memory.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <syslog.h>
#include <unistd.h>

enum {
    MOST_KEPT = 8192
};

struct capture capture_start(void)
{
    struct capture capture = {dup(STDERR_FILENO), memfd_create("captured", MFD_CLOEXEC)};

    openlog(SYSLOG_MARK, LOG_PERROR, LOG_USER);
    if (capture.real_stderr >= 0 && capture.file >= 0)
        dup2(capture.file, STDERR_FILENO);
    return capture;
}

char *capture_finish(struct capture capture)
{
    char *text = or_exit(calloc(MOST_KEPT + 1, 1));

    if (capture.real_stderr >= 0) {
        dup2(capture.real_stderr, STDERR_FILENO);
        close(capture.real_stderr);
    }
    if (capture.file >= 0) {
        if (pread(capture.file, text, MOST_KEPT, 0) < 0)
            text[0] = '\0';
        close(capture.file);
    }
    return text;
}
