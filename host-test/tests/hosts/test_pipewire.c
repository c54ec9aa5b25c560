/* With quell.conf, a program that records from the default microphone hears no echo. */
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/hosts/call.h"
#include "host-test/tests/support/suite.h"

START_TEST(gives_any_application_a_clean_microphone)
{
    const Scene scene = call_scene(2);
    enter_scratch_folder();
    write_inputs("in.wav", &scene);
    shell(
        "timeout 90 dbus-run-session \"$SOURCE\"/host-test/tests/hosts/pipewire.sh in.wav out.wav");
    assert_clean_call(scene, read_sound("out.wav", 0));
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, gives_any_application_a_clean_microphone);
    return "PipeWire";
}
