#include "cli/base/pieces.h"

static bool as_prefixes;

void print_as_prefixes(void)
{
    as_prefixes = true;
}

struct pieces pieces_of(const rfc3779_set *set)
{
    return (struct pieces){set, .end = rfc3779_set_count(set)};
}

bool next_piece(struct pieces *pieces, rfc3779_entry *piece)
{
    for (; pieces->index < pieces->end && rfc3779_set_get(pieces->set, pieces->index, piece);
         pieces->index++, pieces->within = 0) {
        bool is_split = as_prefixes && piece->kind == RFC3779_IP && !piece->inherit;
        size_t within = pieces->within++;

        if (is_split ? rfc3779_entry_prefix(piece, within, piece) : within == 0)
            return true;
    }
    return false;
}

size_t count_pieces(struct pieces pieces)
{
    rfc3779_entry piece;
    size_t count = 0;

    if (!as_prefixes)
        return pieces.end - pieces.index;
    while (next_piece(&pieces, &piece))
        count++;
    return count;
}
