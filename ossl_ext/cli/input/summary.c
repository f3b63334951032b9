#include "cli/input/summary.h"

#include "cli/base/output.h"

#include <stdlib.h>
#include <string.h>

static void add_count(struct label_count *counts, struct label_count more)
{
    for (struct label_count *each = counts; more.label != NULL && each < counts + MOST_LABELS;
         each++) {
        if (each->label == NULL || strcmp(each->label, more.label) == 0) {
            *each = (struct label_count){more.label, each->count + more.count};
            return;
        }
    }
}

void summary_count(struct summary *summary, enum status status, const char *cause)
{
    summary->by_status[status]++;
    add_count(summary->by_cause, (struct label_count){cause, 1});
}

void summary_count_type(struct summary *summary, const char *type)
{
    add_count(summary->by_type, (struct label_count){type, 1});
}

void summary_add(struct summary *summary, const struct summary *part)
{
    for (enum status status = EXIT_GOOD; status <= EXIT_TROUBLE; status++)
        summary->by_status[status] += part->by_status[status];
    summary->passed_over += part->passed_over;
    summary->not_selected += part->not_selected;
    for (size_t i = 0; i < MOST_LABELS; i++) {
        add_count(summary->by_cause, part->by_cause[i]);
        add_count(summary->by_type, part->by_type[i]);
    }
}

static int commonest_first(const void *a, const void *b)
{
    const struct label_count *first = a;
    const struct label_count *second = b;

    if (first->count != second->count)
        return first->count > second->count ? -1 : 1;
    return first->count > 0 ? strcmp(first->label, second->label) : 0;
}

static void put_counts(const char *heading, struct label_count *counts)
{
    qsort(counts, MOST_LABELS, sizeof *counts, commonest_first);
    for (size_t i = 0; i < MOST_LABELS && counts[i].count > 0; i++)
        out_print("%s%zu %s", i == 0 ? heading : ", ", counts[i].count, counts[i].label);
    if (counts[0].count > 0)
        out_print("\n");
}

void summary_print(struct summary *summary, const char *lead)
{
    const size_t *counts = summary->by_status;

    put_counts("ok by type: ", summary->by_type);
    put_counts("invalid by cause: ", summary->by_cause);
    out_print("%s%zu ok, %zu invalid, %zu unreadable, %zu passed over\n", lead, counts[EXIT_GOOD],
              counts[EXIT_NEGATIVE], counts[EXIT_TROUBLE],
              summary->passed_over + summary->not_selected);
}

enum status summary_status(const struct summary *summary)
{
    for (int status = EXIT_TROUBLE; status >= EXIT_GOOD; status--)
        if (summary->by_status[status] > 0)
            return (enum status)status;
    if (summary->not_selected > 0)
        return EXIT_NEGATIVE;
    complain("no certificate was found");
    return EXIT_TROUBLE;
}
