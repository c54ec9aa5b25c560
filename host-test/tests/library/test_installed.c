/* The library as `make install-library` leaves it in $QUELL_INSTALLED, and the examples of
 * docs/reference/library.md built against it. */
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/library/live.h"

#include <stdio.h>

#define LIB "\"$QUELL_INSTALLED\"/lib"
#define PKG_CONFIG "PKG_CONFIG_PATH=" LIB "/pkgconfig pkg-config "
#define STRICT " -Wall -Wextra -pedantic -Werror "
#define SHARED " $(" PKG_CONFIG "--cflags --libs quell) -Wl,-rpath," LIB
#define STATIC " -static $(" PKG_CONFIG "--static --cflags --libs quell)"

static const char* const COMPILERS[] = {"cc -std=c99", "c++ -std=c++11 -x c++"};

/* Each block of C becomes the file that its first line names. */
static void extract_examples(void)
{
    enter_scratch_folder();
    shell("awk '/^```$/ { file = \"\" } last == \"```c\" { file = $2; sub(/:$/, \"\", file) } "
          "file { print > file } { last = $0 }' \"$SOURCE/docs/reference/library.md\"");
}

START_TEST(each_example_is_short_and_is_c99_and_c_plus_plus)
{
    extract_examples();
    ck_assert_str_eq(shell("echo *"), "call.c cancel.c dehum.c identify.c remember.c\n");
    ck_assert_str_eq(shell("wc -l *.c | awk '$1 >= 40 && $2 != \"total\"'"), "");
    shell("%s" STRICT "-fsyntax-only *.c $(" PKG_CONFIG "--cflags quell)", COMPILERS[_i]);
}
END_TEST

static void write_raw(const char* name, Signal signal)
{
    FILE* file = fopen(name, "wb");
    ck_assert(file && fwrite(quantize(&signal, 1), 2, signal.frames, file) == signal.frames);
    fclose(file);
}

static Signal read_raw(const char* name, const char* encoding, double rate)
{
    shell("sox -t %s -r %g -c 1 %s out.wav", encoding, rate, name);
    return read_sound("out.wav", 0);
}

static Scene written_call(void)
{
    const Scene scene = room_scene((Layout){16000, 1, 1}, 3, voice, -INFINITY);
    write_raw("mic.raw", scene.primary[0]);
    write_raw("speaker.raw", scene.reference[0]);
    return scene;
}

START_TEST(the_canceller_runs_shared_and_static)
{
    extract_examples();
    Scene scene = written_call();
    shell("cc cancel.c -o shared" SHARED " && ./shared mic.raw speaker.raw > shared.raw");
    shell("cc cancel.c -o static" STATIC " && ./static mic.raw speaker.raw | cmp - shared.raw");
    shell("objdump -p shared | grep -q 'NEEDED *libquell.so.1$'");
    scene.out[0] = read_raw("shared.raw", "s16", 16000);
    ck_assert_double_gt(removed_db(&scene, 2, 3), 25);
}
END_TEST

START_TEST(the_call_cancels_and_remembers)
{
    extract_examples();
    Scene scene = written_call();
    shell("cc call.c remember.c \"$SOURCE\"/host-test/tests/library/caller.c -I\"$SOURCE\""
          " -o caller" SHARED);
    shell("./caller > first.raw && ./caller > second.raw");
    scene.out[0] = read_raw("first.raw", "s16", 16000);
    ck_assert_double_gt(removed_db(&scene, 2, 3), 25);
    const double cold = removed_db(&scene, 0, 0.5);
    scene.out[0] = read_raw("second.raw", "s16", 16000);
    ck_assert_double_gt(removed_db(&scene, 0, 0.5), cold + 10);
}
END_TEST

START_TEST(the_hum_example_removes_hum)
{
    extract_examples();
    const Signal hum = mixed(mixed(sine(48000, 5, 50), sine(48000, 5, 150)), sine(48000, 5, 250));
    Scene scene = mono_scene(hum, hum, scaled(white_noise(48000, 5, 1), -50));
    write_sound("in.wav", scene.primary, 1);
    shell("cc dehum.c -o dehum" SHARED " && sox in.wav -t f32 - | ./dehum > out.raw 2> said");
    scene.out[0] = read_raw("out.raw", "f32", 48000);
    ck_assert_double_gt(removed_db(&scene, 4, 5), 25);
    shell("grep -q 'frequency 50.0' said");
}
END_TEST

START_TEST(the_filter_example_links_as_c_plus_plus_and_finds_its_system)
{
    extract_examples();
    ck_assert_str_eq(shell("c++ -x c++ identify.c -o identify" SHARED " && ./identify"),
                     "0.500 -0.300 0.200\n");
}
END_TEST

/* Every function of the header, and nothing else. */
START_TEST(both_libraries_export_the_header_and_the_shared_one_with_versions)
{
    enter_scratch_folder();
    shell("sed -n 's/^[A-Za-z].* \\(quell_[a-z0-9_]*\\)(.*/\\1/p' "
          "\"$QUELL_INSTALLED\"/include/quell.h | sort > declared && test -s declared");
    shell("nm -gj --defined-only " LIB "/libquell.a | sort | diff - declared");
    shell("nm -Dj --defined-only " LIB "/libquell.so | grep -v '^QUELL_' | "
          "sed 's/@@QUELL_[0-9.]*$//; t; s/$/ has no version/' | sort | diff - declared");
    ck_assert_str_eq(shell(PKG_CONFIG "--modversion quell"), QUELL_VERSION "\n");
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, each_example_is_short_and_is_c99_and_c_plus_plus, 0, 2);
    tcase_add_test(tests, the_canceller_runs_shared_and_static);
    tcase_add_test(tests, the_call_cancels_and_remembers);
    tcase_add_test(tests, the_hum_example_removes_hum);
    tcase_add_test(tests, the_filter_example_links_as_c_plus_plus_and_finds_its_system);
    tcase_add_test(tests, both_libraries_export_the_header_and_the_shared_one_with_versions);
    return "installed library";
}
