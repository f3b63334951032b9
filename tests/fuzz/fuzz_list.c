/* The command's list reader, from bytes, with and without a column. */
#include "cli/base/text.h"
#include "cli/lists/list.h"
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {NULL, "1", "2", "prefix"};
    char *text = text_from_bytes(data, size);

    for (int i = 0; text != NULL && i < COUNT(columns); i++) {
        struct list_result list = list_read(text, columns[i]);

        NEED((list.set != NULL) != (list.problem != NULL));
        if (list.set != NULL) {
            NEED(rfc3779_set_count(list.set) > 0);
            check_round_trips(list.set);
        }
        rfc3779_set_free(list.set);
        free(list.problem);
    }
    free(text);
    return 0;
}
