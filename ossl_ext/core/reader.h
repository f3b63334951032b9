/* What the parts of the DER reader share: one bounds-checked way to read, and one to report. */
#ifndef CORE_READER_H
#define CORE_READER_H

#include "core/listing.h"
#include "core/set.h"
#include "core/span.h"

typedef void finding_fn(const rfc3779_error *finding, void *arg);

struct element {
    unsigned tag;
    struct cursor content;
};

struct reader {
    rfc3779_kind kind;
    unsigned flags;
    finding_fn *report; /* NULL: stop at the first fault */
    void *arg;
    struct listing *listing; /* NULL, or receives what is read */

    rfc3779_set *set; /* in the order read, so canonical only if there was no fault */
    size_t entries;
    rfc3779_error *stopped_by;
    bool meaning_lost, truncated;

    /* Where the reader is, for findings. */
    bool in_family;
    family_id family;
    size_t entry_number;          /* from 1; 0 between entries */
    const struct spelling *entry; /* once it has been read */
};

static inline bool reader_has_more(const struct reader *reader, struct cursor in)
{
    return in.at < in.end && reader->stopped_by == NULL;
}

/* `what` continues a sentence whose subject is the place: "overlaps the entry before it". */
void reader_find(struct reader *reader, rfc3779_code code, const char *rule, const char *what);

/* A fault that leaves part of the extension without a meaning. */
void reader_lose(struct reader *reader, const char *rule, const char *what);
void reader_stop(struct reader *reader, rfc3779_error *cause);

bool reader_take_unusual(struct reader *reader, struct cursor *in, struct element *out);

/* Reads the next element. If there is none, it reports why and skips the rest. */
static inline bool reader_take(struct reader *reader, struct cursor *in, struct element *out)
{
    if (cursor_size(*in) < 2 || in->at[1] >= 0x80 || in->at[1] > cursor_size(*in) - 2)
        return reader_take_unusual(reader, in, out);
    *out = (struct element){in->at[0], {in->at + 2, in->at + 2 + in->at[1]}};
    in->at = out->content.end;
    return true;
}

/* Reports anything left in a structure that is complete. */
void reader_expect_end(struct reader *reader, struct cursor rest, const char *rule);

/* Reads the current family's choice: inherit, or its entries. */
void read_choice(struct reader *reader, struct element choice);

/* Reads the longest run of entries that are plainly right, which may be none. See read_plain.c. */
size_t read_plain(struct cursor *in, family_id family, struct list *list);

#endif
