/* The command's list readers, from bytes, with and without columns. */
#include "cli/base/text.h"
#include "cli/lists/harmless_lines.h"
#include "cli/lists/list.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {"1", "2", "prefix"};
    static const struct columns columns[] = {{0},
                                             {.single = true},
                                             {names, .count = 1},
                                             {names + 1, .count = 2},
                                             {names + 2, .count = 1},
                                             {names, 1, "2", BOUND_END, false},
                                             {names, 1, "2", BOUND_MASK, false},
                                             {names + 2, 1, "1", BOUND_COUNT, false}};
    char *text = text_from_bytes(data, size);

    for (int i = 0; text != NULL && i < COUNT(columns); i++) {
        struct list_result list = list_read(text, &columns[i]);

        NEED((list.set != NULL) != (list.problem != NULL));
        if (list.set != NULL) {
            check_round_trips(list.set);
        }
        list_result_clear(&list);
    }
    const char *rest = text != NULL ? text : "";
    struct line_context context = {0};

    for (struct span line; next_line(&rest, &line);)
        is_harmless_line(&context, line);
    free(text);
    return 0;
}
