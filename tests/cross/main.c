#include "cross/check.h"

void add_tests(TCase *tests);

int main(int argc, char **argv)
{
    TCase tests = {0};

    add_tests(&tests);
    printf("%s: all %d ok\n", argc > 0 ? argv[0] : "tests", tests.passed);
    return tests.passed > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
