/* Every way to install, from a source archive whose tree is then deleted. */
#include "host-test/tests/cli/support/command.h"

#include <stdlib.h>

#define TREE "quell-" QUELL_VERSION
#define MAKE "make -s -j2 -C " TREE " OPTIMIZATIONS=-O0 "
#define APART "PREFIX=\"$PWD/my tools\" LV2DIR=\"$PWD/my plugins\""

static const char* const PROGRAMS[] = {"'my tools/bin/quell'", "stage/opt/quell/bin/quell",
                                       ".local/bin/quell", "unpacked/usr/bin/quell", "./link"};

/* Nothing but the installed files may lead the command to its bundle. */
static void forget_the_build(void)
{
    static const char* const names[] = {"QUELL_BUNDLE", "MAKEFLAGS", "MAKELEVEL", "BUILD",
                                        "DESTDIR",      "PREFIX",    "LV2DIR"};
    for (int i = 0; i < COUNT(names); ++i) {
        unsetenv(names[i]);
    }
    setenv("LV2_PATH", "nowhere", 1);
}

START_TEST(each_install_finds_its_bundle_and_renders)
{
    Scene scene = begin_with_echo(variant(MONO, RATE), 3);
    forget_the_build();

    /* With $HOME moved, git would distrust a tree that belongs to another user. */
    shell("git config --global safe.directory \"$SOURCE\"; "
          "make -s -C \"$SOURCE\" dist BUILD=\"$PWD/dist\" && tar xf dist/" TREE ".tar.gz");

    shell(MAKE "-n > plan && grep -q quell.so plan && ! grep install-packages plan");
    shell(MAKE "install DESTDIR=\"$PWD/undone\" && " MAKE "uninstall DESTDIR=\"$PWD/undone\"");
    shell(MAKE "install-user && " MAKE "uninstall-user");
    ck_assert_str_eq(shell("find undone .local .lv2 ! -type d"), "");

    shell(MAKE "install " APART " && ln -s 'my tools/bin/quell' link");
    shell(MAKE "install DESTDIR=\"$PWD/stage\" PREFIX=/opt/quell");
    shell(MAKE "install-user");
    shell(MAKE "deb && mv " TREE "/build/quell_*.deb quell.deb && dpkg-deb -x quell.deb unpacked");
    shell("for deb in " TREE "/build/libquell*.deb; do dpkg-deb -x $deb unpacked; done && "
          "ls -L unpacked/usr/include/quell.h unpacked/usr/lib/*/libquell.so "
          "unpacked/usr/lib/*/spa-0.2/aec/libspa-aec-quell.so");
    shell(MAKE "dist && tar tf dist/*.gz | sort > first && "
               "tar tf " TREE "/build/*.gz | sort | cmp - first");
    shell("rm -r " TREE);

    assert_contains(shell("dpkg-deb -f quell.deb Depends"), "libsndfile1");
    assert_contains(shell("dpkg-deb -f quell.deb Depends"), "libavformat");
    shell("ls 'my plugins/quell.lv2/quell.so' .lv2/quell.lv2/quell.so "
          "stage/opt/quell/share/man/man1/quell.1");
    for (int i = 0; i < COUNT(PROGRAMS); ++i) {
        shell("%s render " INPUTS " -o out.wav --preset speaker-echo " SMALL, PROGRAMS[i]);
        scene.out[0] = read_sound("out.wav", 0);
        ck_assert_double_gt(removed_db(&scene, 2, 3), 30);
    }
}
END_TEST

/* Stand-ins for the system's tools, on a machine that has the package `here` alone. */
static void mock_system(int user, bool may_sudo)
{
    enter_scratch_folder();
    shell("mkdir bin && cd bin && echo 'echo %d' > id && echo 'echo apt-get \"$@\"' > apt-get && "
          "echo 'test \"$4\" = here && echo installed' > dpkg-query && "
          "echo '%s' > sudo && sed -i '1i#!/bin/sh' * && chmod +x *",
          user, may_sudo ? "shift; exec \"$@\"" : "false");
}

#define INSTALL "PATH=\"$PWD/bin:$PATH\" \"$SOURCE/packaging/install-packages\" "

START_TEST(missing_packages_are_announced_and_installed_where_that_is_allowed)
{
    mock_system(_i ? 1000 : 0, _i);
    ck_assert_str_eq(shell(INSTALL "here 'gone|here'"), "");
    assert_contains(shell(INSTALL "here gone 'a|b' | head -1"),
                    "Installing missing packages with apt-get: gone a\n");
    assert_contains(shell(INSTALL "here gone 'a|b' | grep ' install '"), " gone a\n");
}
END_TEST

START_TEST(otherwise_the_one_command_is_printed)
{
    mock_system(1000, false);
    assert_contains(shell("! " INSTALL "here gone"),
                    "sudo apt-get update && sudo apt-get install --no-install-recommends gone\n");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, each_install_finds_its_bundle_and_renders);
    tcase_add_loop_test(tests, missing_packages_are_announced_and_installed_where_that_is_allowed,
                        0, 2);
    tcase_add_test(tests, otherwise_the_one_command_is_printed);
    return "installs";
}
