/* The Turtle says what the C code does, and all that a host needs to show it. */
#include "host-test/tests/bundle/support/programs.h"
#include "host-test/tests/bundle/support/rig.h"
#include "plugin/jobs/echo.h"

#include <stdio.h>
#include <string.h>

static const Plugin* described(int which)
{
    return plugin_for(variant(which, 48000));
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
    const Plugin* plugin = described(_i);
    const uint32_t audio_ports = plugin->primaries + plugin->references + plugin->outputs;
    ck_assert_uint_eq(plugin->control_count, ECHO_PORT_COUNT);
    for (uint32_t i = 0; i < ECHO_PORT_COUNT; ++i) {
        const ControlPort* control = &plugin->controls[i];
        ck_assert_uint_eq(control->port, i < ECHO_PORT_SCALE ? i : i + audio_ports);
        ck_assert_str_eq(control->symbol, ECHO_CONTROLS[i].symbol);
        ck_assert_float_eq(control->minimum, ECHO_CONTROLS[i].minimum);
        ck_assert_float_eq(control->maximum, ECHO_CONTROLS[i].maximum);
        ck_assert(control->output == (i >= ECHO_PORT_STATUS && i <= ECHO_PORT_LATENCY));
        ck_assert(control->output || control->initial == ECHO_CONTROLS[i].fallback);
    }
}
END_TEST

START_TEST(audio_ports_match_the_port_table)
{
    const Layout layout = variant(_i, 48000);
    const Plugin* plugin = described(_i);
    float buffers[ECHO_PORT_COUNT + 3 * MAX_CHANNELS];
    const PortTable table = ECHO_PORTS(layout.primaries, layout.references);
    Ports ports = {.table = &table};
    for (uint32_t i = 0; i < sizeof buffers / sizeof *buffers; ++i) {
        ports_connect(&ports, i, &buffers[i]);
    }
    ck_assert_uint_eq(lilv_plugin_get_num_ports(plugin->lilv),
                      ECHO_PORT_COUNT + 2 * layout.primaries + layout.references);
    ck_assert_uint_eq(plugin->primary[0].port, 22); /* as released */
    for (uint32_t i = 0; i < ECHO_PORT_COUNT; ++i) {
        ck_assert_ptr_eq(ports.controls[i], &buffers[plugin->controls[i].port]);
    }
    ck_assert(
        port_has(plugin, plugin->controls[ECHO_PORT_SCALE].port, LV2_CORE__connectionOptional));
    for (uint32_t p = 0; p < layout.primaries; ++p) {
        ck_assert_ptr_eq(ports.in[p], &buffers[plugin->primary[p].port]);
        ck_assert_ptr_eq(ports.out[p], &buffers[plugin->out[p].port]);
    }
    for (uint32_t r = 0; r < layout.references; ++r) {
        const uint32_t index = plugin->reference[r].port;
        ck_assert_ptr_eq(ports.reference[r], &buffers[index]);
        ck_assert(port_has(plugin, index, LV2_CORE_PREFIX "isSideChain"));
        ck_assert(port_has(plugin, index, LV2_CORE__connectionOptional));
    }
}
END_TEST

START_TEST(defaults_are_those_of_the_core)
{
    const Settings read =
        echo_settings(&(Ports){.table = &(PortTable)ECHO_PORTS(1, 1)}, &(Layout){96000, 1, 1});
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
    const Plugin* plugin = described(MONO);
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* control = &plugin->controls[i];
        const bool coefficient =
            i == ECHO_PORT_FORGETTING || i == ECHO_PORT_STEP || i == ECHO_PORT_REGULARIZATION;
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
START_TEST(a_search_for_echo_finds_it_under_the_name_in_the_manual)
{
    const Plugin* plugin = described(_i);
    LilvNode* name = lilv_plugin_get_name(plugin->lilv);
    ck_assert_ptr_nonnull(strcasestr(lilv_node_as_string(name), "echo"));
    shell("grep -qF '| `%s` | %s |' docs/ports.md", plugin->uri, lilv_node_as_string(name));
    lilv_node_free(name);
}
END_TEST

START_TEST(asks_nothing_of_the_host_and_tells_it_its_latency)
{
    const Plugin* plugin = described(_i);
    LilvNodes* required = lilv_plugin_get_required_features(plugin->lilv);
    LilvNode* real_time = lilv_new_uri(plugin->world, LV2_CORE__hardRTCapable);
    ck_assert_uint_eq(lilv_nodes_size(required), 0);
    ck_assert(lilv_plugin_has_feature(plugin->lilv, real_time));
    ck_assert_uint_eq(lilv_plugin_get_latency_port_index(plugin->lilv), ECHO_PORT_LATENCY);
    ck_assert(port_has(plugin, ECHO_PORT_LATENCY, LV2_CORE__reportsLatency));
    lilv_node_free(real_time);
    lilv_nodes_free(required);
}
END_TEST

#define FIND_ROW(page, row) "grep -qF '" row "' docs/" page

START_TEST(the_manual_has_every_port_and_status)
{
    const Plugin* plugin = described(MONO);
    for (uint32_t i = 0; i < plugin->control_count; ++i) {
        const ControlPort* port = &plugin->controls[i];
        char initial[32] = "";
        if (!port->output) {
            snprintf(initial, sizeof initial, "%g |", port->initial);
        }
        shell(FIND_ROW("ports.md", "| %u | `%s` | %s | %g to %g | %s"), port->port, port->symbol,
              port->name, port->minimum, port->maximum, initial);
    }
    const ControlPort* status = &plugin->controls[ECHO_PORT_STATUS];
    for (int value = 0; value < STATUS_COUNT; ++value) {
        shell(FIND_ROW("status.md", "| %d | %s |"), value, control_label(status, (float)value));
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_loop_test(tests, controls_match_the_port_table, 0, VARIANTS);
    tcase_add_loop_test(tests, audio_ports_match_the_port_table, 0, VARIANTS);
    tcase_add_test(tests, defaults_are_those_of_the_core);
    tcase_add_test(tests, every_control_explains_itself);
    tcase_add_loop_test(tests, a_search_for_echo_finds_it_under_the_name_in_the_manual, 0,
                        VARIANTS);
    tcase_add_loop_test(tests, asks_nothing_of_the_host_and_tells_it_its_latency, 0, VARIANTS);
    tcase_add_test(tests, the_manual_has_every_port_and_status);
    return "description";
}
