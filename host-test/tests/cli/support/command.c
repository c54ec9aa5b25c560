#include "host-test/tests/cli/support/command.h"

#include <cairo.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

void write_scene(const Scene* scene)
{
    write_sound("mic.wav", scene->primary, scene->layout.primaries);
    write_sound("ref.wav", scene->reference, scene->layout.references);
}

Scene begin_with_echo(Layout layout, double seconds)
{
    enter_scratch_folder();
    signal(SIGINT, SIG_DFL); /* a make in a script's background hands it down as ignored */
    const Scene scene = room_scene(layout, seconds, white_noise, -INFINITY);
    write_scene(&scene);
    return scene;
}

void render_into(Scene* scene, const char* arguments)
{
    shell("quell render %s -o out.wav", arguments);
    ck_assert_int_eq(sound_info("out.wav").channels, scene->layout.primaries);
    for (uint32_t p = 0; p < scene->layout.primaries; ++p) {
        scene->out[p] = read_sound("out.wav", p);
        ck_assert_uint_eq(scene->out[p].frames, scene->primary[p].frames);
    }
}

json_t* quell_json(const char* arguments)
{
    static json_t* latest;
    json_decref(latest);
    const int command = (int)strcspn(arguments, " ");
    shell("quell %.*s --json %s > result.json", command, arguments, arguments + command);
    json_error_t error;
    latest = json_load_file("result.json", JSON_REJECT_DUPLICATES, &error);
    ck_assert_msg(latest, "not JSON: %s", error.text);
    return latest;
}

double number_at(const json_t* object, const char* keys)
{
    const size_t length = strcspn(keys, ".");
    const json_t* value = json_object_getn(object, keys, length);
    value = keys[length] ? json_object_get(value, keys + length + 1) : value;
    ck_assert_msg(json_is_number(value), "%s is not a number", keys);
    return json_number_value(value);
}

const json_t* assert_warns(const char* arguments, const char* code)
{
    const json_t* result = quell_json(arguments);
    const json_t* warnings = json_object_get(result, "warnings");
    const char* first = json_string_value(json_object_get(json_array_get(warnings, 0), "code"));
    ck_assert_str_eq(first ? first : "", code);
    ck_assert(json_is_array(warnings) && json_array_size(warnings) <= 1);
    return result;
}

void assert_contains(const char* text, const char* part)
{
    ck_assert_msg(strstr(text, part), "'%s' is not in: %s", part, text);
}

static char* fingerprint(void)
{
    return strdup(shell("ls -A; find . -type f -exec cksum {} + | sort"));
}

void assert_refused(const char* command, const char* cause)
{
    char* before = fingerprint();
    const char* message = shell("(%s); status=$?; test $status = 1 -o $status = 2", command);
    assert_contains(message, cause);
    ck_assert_msg(strncmp(message, "quell: ", 7) == 0 && !strchr(message, '\n')[1],
                  "not one line: %s", message);
    char* after = fingerprint();
    ck_assert_str_eq(after, before);
    free(before);
    free(after);
}

SF_INFO sound_info(const char* name)
{
    SF_INFO info = {0};
    SNDFILE* file = sf_open(name, SFM_READ, &info);
    ck_assert_msg(file, "%s: %s", name, sf_strerror(NULL));
    sf_close(file);
    return info;
}

int inked(const char* name, int top, int bottom)
{
    cairo_surface_t* image = cairo_image_surface_create_from_png(name);
    ck_assert_int_eq(cairo_surface_status(image), CAIRO_STATUS_SUCCESS);
    const uint32_t* pixels = (const uint32_t*)cairo_image_surface_get_data(image);
    const int stride = cairo_image_surface_get_stride(image) / 4;
    int count = 0;
    for (int i = top * stride; i < bottom * stride; ++i) {
        count += (pixels[i] & 0xFFFFFF) != 0xFFFFFF;
    }
    cairo_surface_destroy(image);
    return count;
}

void wait_until(const char* condition)
{
    shell("for i in $(seq 1200); do %s && exit; sleep 0.05; done; false", condition);
}

int wait_for(pid_t program)
{
    int status = 0;
    ck_assert_int_eq(waitpid(program, &status, 0), program);
    return status;
}
