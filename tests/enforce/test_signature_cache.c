/* The cache of signers keeps the newest answers, and no more than the manual says. */
#include "enforce/signature_cache.h"
#include "support/suite.h"

enum {
    MOST_ANSWERS = 16384,
    QUESTIONS = 3 * MOST_ANSWERS
};

static struct signature_question numbered(unsigned number)
{
    return (struct signature_question){
        .cert = {(unsigned char)(number >> 8), (unsigned char)number}};
}

START_TEST(the_oldest_answers_give_way)
{
    struct signature_cache *cache = signature_cache_new();
    int wrong = 0;

    for (unsigned number = 0; number < QUESTIONS; number++) {
        struct signature_question question = numbered(number);

        signature_cache_put(cache, &question, &(key_marks){number}, 1);
    }
    for (unsigned number = 0; number < QUESTIONS; number++) {
        struct signature_question question = numbered(number);
        key_marks signers = 0;
        bool is_kept = signature_cache_get(cache, &question, &signers, 1);

        wrong += is_kept != (number >= QUESTIONS - MOST_ANSWERS) || (is_kept && signers != number);
    }
    ck_assert_int_eq(wrong, 0);
    signature_cache_free(cache);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_oldest_answers_give_way);
}
