#include "host-test/tests/support/suite.h"

#include <stdlib.h>

enum {
    TIMEOUT_S = 300, /* only catches a hang: sanitizers and emulators are slow */
};

int main(void)
{
    TCase* tests = tcase_create("all");
    tcase_set_timeout(tests, TIMEOUT_S);
    Suite* suite = suite_create(add_tests(tests));
    suite_add_tcase(suite, tests);

    SRunner* runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    const int ran = srunner_ntests_run(runner);
    srunner_free(runner);
    return failed == 0 && ran > 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
