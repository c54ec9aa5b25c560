/* The manual's links lead to files and headings that exist. */
#include "host-test/tests/cli/support/command.h"

START_TEST(every_link_leads_somewhere)
{
    enter_scratch_folder();
    shell("cd \"$SOURCE\"; grep -o ']([^): ]*[.#][^): ]*)' README.md docs/*/*.md > ~/links");
    ck_assert_int_gt(strtol(shell("wc -l < links"), NULL, 10), 100);
    const char* broken = shell(
        "cd \"$SOURCE\"; sed 's/:](/ /; s/)$//' ~/links | while read -r page link; do "
        "file=${link%%%%#*}; file=$(dirname $page)/${file:-$(basename $page)}; "
        "case $link in *#*) sed -n 's/^#\\+ //p' $file | tr 'A-Z ' a-z- | tr -cd 'a-z0-9\\n-' "
        "| grep -qx \"${link#*#}\";; *) test -e $file;; esac || echo $page $link; done");
    ck_assert_str_eq(broken, "");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, every_link_leads_somewhere);
    return "docs";
}
