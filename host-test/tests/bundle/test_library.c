/* The files of the bundle, as LV2's validator and the dynamic linker see them. */
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/rig.h"

#include <string.h>

START_TEST(the_turtle_is_valid)
{
    const char* verdict = shell("lv2_validate \"$QUELL_BUNDLE\"/*.ttl");
    ck_assert_msg(strstr(verdict, "Found 0 errors"), "%s", verdict);
}
END_TEST

START_TEST(exports_only_its_descriptor)
{
    ck_assert_str_eq(shell("nm -D --defined-only \"$QUELL_BUNDLE\"/quell.so | cut -d' ' -f3"),
                     "lv2_descriptor\n");
    ck_assert_str_eq(
        shell("nm -D --defined-only \"$QUELL_BUNDLE\"/quell-window.so | cut -d' ' -f3"),
        "lv2ui_descriptor\n");
}
END_TEST

/* Older C libraries keep their threads apart, and thread-local data needs the dynamic linker. */
START_TEST(links_only_libc_libm_and_fftw)
{
    ck_assert_str_eq(shell("objdump -p \"$QUELL_BUNDLE\"/quell.so | awk '$1 == \"NEEDED\" && "
                           "$2 !~ /^(libm\\.|libpthread\\.|libfftw3f|ld-)/ { print $2 }'"),
                     "libc.so.6\n");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, the_turtle_is_valid);
    tcase_add_test(tests, exports_only_its_descriptor);
    tcase_add_test(tests, links_only_libc_libm_and_fftw);
    return "library";
}
