/* The Turtle says what the C code does, and all that a host needs to show it. */
#include "host-test/tests/bundle/support/jobs.h"
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/screen.h"
#include "host-test/tests/bundle/support/warm.h"
#include "plugin/jobs/bleed.h"
#include "plugin/jobs/echo.h"
#include "plugin/jobs/feedback.h"
#include "plugin/jobs/hum.h"
#include "plugin/variant.h"

#include <stdio.h>
#include <string.h>

/* For each job: the word that a user searches for, and its places in the manual. */
static const struct {
    const char *word, *heading, *status_page;
} MANUAL[JOBS] = {{"echo", "Echo", "status.md"},
                  {"bleed", "Bleed", "bleed.md"},
                  {"feedback", "Feedback", "feedback.md"},
                  {"hum", "Hum", "hum.md"}};

static int job_of(PluginId id)
{
    int job = JOBS - 1;
    while (ONE_OF_EACH_JOB[job] > id) {
        --job;
    }
    return job;
}

/* The plugins' sources are linked into this program. */
static const Variant* variant_of(PluginId id)
{
    return (const Variant*)lv2_descriptor(id);
}

static bool port_has(const Plugin* plugin, uint32_t index, const char* property)
{
    LilvNode* node = lilv_new_uri(plugin->world, property);
    const LilvPort* port = lilv_plugin_get_port_by_index(plugin->lilv, index);
    const bool has = lilv_port_has_property(plugin->lilv, port, node);
    lilv_node_free(node);
    return has;
}

START_TEST(controls_match_the_port_table)
{
    const Plugin* plugin = plugin_of(_i);
    const PortTable* table = &variant_of(_i)->ports;
    const uint32_t audio_ports = plugin->primaries + plugin->references + plugin->outputs;
    ck_assert_str_eq(plugin->uri, variant_of(_i)->lv2.URI);
    ck_assert_ptr_null(lv2_descriptor(PLUGIN_COUNT));
    ck_assert_uint_eq(plugin->control_count, table->control_count);
    ck_assert_uint_le(table->control_count, MAX_CONTROL_PORTS);
    for (uint32_t i = 0; i < table->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        const ControlInfo* info = &table->controls[i];
        ck_assert_uint_eq(control->port, i < table->first_audio ? i : i + audio_ports);
        ck_assert_str_eq(control->symbol, info->symbol);
        ck_assert_float_eq(control->minimum, info->minimum);
        ck_assert_float_eq(control->maximum, info->maximum);
        ck_assert(control->output || control->initial == info->fallback);
    }
}
END_TEST

START_TEST(it_writes_its_readings_and_no_other_control)
{
    Instance* instance = make_plugin(_i, MIN_RATE, NULL);
    for (uint32_t i = 0; i < MAX_CONTROLS; ++i) {
        instance->values[i] = NAN;
    }
    instance_activate(instance);
    play_block(instance, &(Scene){0}, 0, TICK);
    for (uint32_t i = 0; i < instance->plugin->control_count; ++i) {
        ck_assert(instance->plugin->controls[i].output == !isnan(instance->values[i]));
    }
    LilvNode* display = lilv_new_uri(instance->plugin->world, INLINE_DISPLAY_INTERFACE);
    ck_assert(has_display(instance));
    ck_assert(has_display(instance) ==
              lilv_plugin_has_extension_data(instance->plugin->lilv, display));
    lilv_node_free(display);
    instance_free(instance);
}
END_TEST

START_TEST(audio_ports_match_the_port_table)
{
    static const uint32_t released_first_audio[JOBS] = {22, 9, 10, 8};
    const Plugin* plugin = plugin_of(_i);
    const PortTable* table = &variant_of(_i)->ports;
    float buffers[MAX_CONTROL_PORTS + 3 * MAX_STAGE_CHANNELS];
    Ports ports = {.table = table};
    for (uint32_t i = 0; i < sizeof buffers / sizeof *buffers; ++i) {
        ports_connect(&ports, i, &buffers[i]);
    }
    ck_assert_uint_eq(lilv_plugin_get_num_ports(plugin->lilv),
                      table->control_count + 2 * table->channels + table->references);
    ck_assert_uint_eq(plugin->primary[0].port, released_first_audio[job_of(_i)]);
    for (uint32_t i = 0; i < table->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        ck_assert_ptr_eq(ports.controls[i], &buffers[control->port]);
        ck_assert(i < table->first_audio || control->output ||
                  port_has(plugin, control->port, LV2_CORE__connectionOptional));
    }
    for (uint32_t p = 0; p < table->channels; ++p) {
        ck_assert_ptr_eq(ports.in[p], &buffers[plugin->primary[p].port]);
        ck_assert_ptr_eq(ports.out[p], &buffers[plugin->out[p].port]);
    }
    for (uint32_t r = 0; r < table->references; ++r) {
        const uint32_t index = plugin->reference[r].port;
        ck_assert_ptr_eq(ports.reference[r], &buffers[index]);
        ck_assert(port_has(plugin, index, LV2_CORE_PREFIX "isSideChain"));
        ck_assert(port_has(plugin, index, LV2_CORE__connectionOptional));
    }
}
END_TEST

#define UNCONNECTED(id) (&(Ports){.table = &variant_of(id)->ports})

START_TEST(defaults_are_those_of_the_other_jobs)
{
    const BleedSettings bleed = bleed_settings(UNCONNECTED(PLUGIN_BLEED_2));
    ck_assert_float_eq(bleed.length_ms, DEFAULT_BLEED_SETTINGS.length_ms);
    ck_assert_float_eq(bleed.suppress_db, DEFAULT_BLEED_SETTINGS.suppress_db);
    ck_assert(bleed.adapt && bleed.enabled && !bleed.monitor_removed);

    const FeedbackSettings feedback = feedback_settings(UNCONNECTED(PLUGIN_FEEDBACK));
    ck_assert_float_eq(feedback.gain_db, DEFAULT_FEEDBACK_SETTINGS.gain_db);
    ck_assert_float_eq(feedback.shift_hz, DEFAULT_FEEDBACK_SETTINGS.shift_hz);
    ck_assert_float_eq(feedback.length_ms, DEFAULT_FEEDBACK_SETTINGS.length_ms);
    ck_assert(feedback.adapt && feedback.enabled);

    const HumSettings hum = hum_settings(UNCONNECTED(PLUGIN_HUM));
    ck_assert_int_eq(hum.mains, DEFAULT_HUM_SETTINGS.mains);
    ck_assert(hum.adapt && hum.enabled && !hum.monitor_removed);
}
END_TEST

START_TEST(defaults_are_those_of_the_echo_job)
{
    const Settings read = echo_settings(UNCONNECTED(PLUGIN_MONO), &(Layout){96000, 1, 1});
    const Settings* core = &DEFAULT_SETTINGS;
    ck_assert_int_eq(read.algorithm, core->algorithm);
    ck_assert_uint_eq(read.order, core->order);
    ck_assert_float_eq(read.forgetting, core->forgetting);
    ck_assert_float_eq(read.step, core->step);
    ck_assert_float_eq(read.regularization, core->regularization);
    ck_assert_float_eq(read.delay_ms, core->delay_ms);
    ck_assert_float_eq(read.lookahead_ms, core->lookahead_ms);
    ck_assert_float_eq(read.suppress_db, core->suppress_db);
    ck_assert(read.protect == core->protect && read.adapt == core->adapt);
    ck_assert(read.enabled == core->enabled && read.monitor_removed == core->monitor_removed);
    ck_assert(read.align == core->align && read.nonlinear == core->nonlinear);
}
END_TEST

START_TEST(every_control_explains_itself)
{
    const Plugin* plugin = plugin_of(ONE_OF_EACH_JOB[_i]);
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        const bool coefficient = _i == 0 && (i == ECHO_PORT_FORGETTING || i == ECHO_PORT_STEP ||
                                             i == ECHO_PORT_REGULARIZATION);
        ck_assert_msg(*control->name && *control->comment, "%s lacks its text", control->symbol);
        ck_assert_msg(control->toggled || control->enumeration || coefficient || *control->unit,
                      "%s has no unit", control->symbol);
        for (int value = 0; control->enumeration && (float)value <= control->maximum; ++value) {
            ck_assert_msg(control_label(control, (float)value), "%s has no label for %d",
                          control->symbol, value);
        }
    }
}
END_TEST

/* Hosts search a plugin's name, and not its description. */
START_TEST(a_search_for_its_job_finds_it_under_the_name_in_the_manual)
{
    const Plugin* plugin = plugin_of(_i);
    ck_assert_ptr_nonnull(strcasestr(plugin->label, MANUAL[job_of(_i)].word));
    shell("grep -qF '| `%s` | %s |' docs/reference/ports.md", plugin->uri, plugin->label);
}
END_TEST

START_TEST(asks_nothing_of_the_host_and_tells_it_its_latency)
{
    const Plugin* plugin = plugin_of(_i);
    LilvNodes* required = lilv_plugin_get_required_features(plugin->lilv);
    LilvNode* real_time = lilv_new_uri(plugin->world, LV2_CORE__hardRTCapable);
    ck_assert_uint_eq(lilv_nodes_size(required), 0);
    ck_assert(lilv_plugin_has_feature(plugin->lilv, real_time));
    const ControlPort* latency = plugin_control(plugin, "latency");
    ck_assert(!latency == (_i == PLUGIN_FEEDBACK || _i == PLUGIN_HUM));
    if (latency) {
        ck_assert_uint_eq(lilv_plugin_get_latency_port_index(plugin->lilv), latency->port);
        ck_assert(port_has(plugin, latency->port, LV2_CORE__reportsLatency));
    }
    lilv_node_free(real_time);
    lilv_nodes_free(required);
}
END_TEST

START_TEST(the_manual_has_every_port_and_status)
{
    const Plugin* plugin = plugin_of(ONE_OF_EACH_JOB[_i]);
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* port = &plugin->controls[i];
        char initial[32] = "";
        if (!port->output) {
            snprintf(initial, sizeof initial, "%g |", port->initial);
        }
        shell("sed -n '/^## %s/,/^## /p' docs/reference/ports.md | grep -qF '| %u | `%s` | %s | %g "
              "to %g | %s'",
              MANUAL[_i].heading, port->port, port->symbol, port->name, port->minimum,
              port->maximum, initial);
    }
    const ControlPort* status = plugin_control(plugin, "status");
    for (int value = 0; (float)value <= status->maximum; ++value) {
        shell("grep -qF '| %d | %s |' docs/using/%s", value, control_label(status, (float)value),
              MANUAL[_i].status_page);
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    warm_serve(tests);
    tcase_add_loop_test(tests, controls_match_the_port_table, 0, PLUGIN_COUNT);
    tcase_add_loop_test(tests, audio_ports_match_the_port_table, 0, PLUGIN_COUNT);
    tcase_add_test(tests, defaults_are_those_of_the_echo_job);
    tcase_add_test(tests, defaults_are_those_of_the_other_jobs);
    tcase_add_loop_test(tests, it_writes_its_readings_and_no_other_control, 0, PLUGIN_COUNT);
    tcase_add_loop_test(tests, every_control_explains_itself, 0, JOBS);
    tcase_add_loop_test(tests, a_search_for_its_job_finds_it_under_the_name_in_the_manual, 0,
                        PLUGIN_COUNT);
    tcase_add_loop_test(tests, asks_nothing_of_the_host_and_tells_it_its_latency, 0, PLUGIN_COUNT);
    tcase_add_loop_test(tests, the_manual_has_every_port_and_status, 0, JOBS);
    return "description";
}
