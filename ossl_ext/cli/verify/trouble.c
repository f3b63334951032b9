#include "cli/verify/trouble.h"

#include "cli/base/memory.h"
#include "cli/base/output.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

static int by_path(const void *a, const void *b)
{
    return strcmp(a, b);
}

bool trouble_has_named(const struct trouble *trouble, const char *path)
{
    return tfind(path, &trouble->named, by_path) != NULL;
}

void trouble_add(struct trouble *trouble, const char *path, const char *problem,
                 enum verdicts_in_doubt in_doubt)
{
    if (in_doubt > trouble->in_doubt)
        trouble->in_doubt = in_doubt;
    if (trouble_has_named(trouble, path))
        return;
    complain("%s: %s", path, problem);
    or_exit(tsearch(text_new("%s", path), &trouble->named, by_path));
}

enum status trouble_status(const struct trouble *trouble, enum status status)
{
    enum verdicts_in_doubt enough = status == EXIT_GOOD ? ANY_VERDICT : FAILED_VERDICTS;

    return trouble->in_doubt >= enough ? EXIT_TROUBLE : status;
}

void trouble_clear(struct trouble *trouble)
{
    tdestroy(trouble->named, free);
}
