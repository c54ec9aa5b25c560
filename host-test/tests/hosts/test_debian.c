/* lintian, Debian's checker of packages, accepts what `make deb` builds. */
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/support/suite.h"

START_TEST(lintian_has_no_error_or_warning)
{
    enter_scratch_folder();
    shell("lintian --fail-on error,warning \"$QUELL_PACKAGES\"/*quell*_" QUELL_VERSION "_*.deb");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, lintian_has_no_error_or_warning);
    return "Debian package";
}
