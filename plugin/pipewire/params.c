#include "plugin/pipewire/params.h"

#include <math.h>
#include <spa/pod/parser.h>
#include <spa/utils/string.h>

#define PREFIX "quell."

static void complain(const Quell* quell, const char* name, QuellError error, struct spa_log* log)
{
    const QuellControl* control = NULL;
    for (uint32_t i = 0; error == QUELL_ERROR_RANGE && (control = quell_control(quell, i)); ++i) {
        if (spa_streq(name, control->name)) {
            spa_log_error(log, PREFIX "%s is ignored: it takes a number from %g to %g", name,
                          control->minimum, control->maximum);
            return;
        }
    }
    spa_log_error(log, PREFIX "%s is ignored: %s", name, quell_error_text(error));
}

static void set(Quell* quell, const char* key, double value, struct spa_log* log)
{
    if (spa_strstartswith(key, PREFIX)) {
        const char* name = key + strlen(PREFIX);
        const QuellError error = quell_set(quell, name, value);
        if (error) {
            complain(quell, name, error, log);
        }
    }
}

/* NaN if it is neither a number nor a boolean. */
static double from_text(const char* text)
{
    double value = (double)NAN;
    if (spa_streq(text, "true") || spa_streq(text, "false")) {
        return spa_streq(text, "true");
    }
    return spa_atod(text, &value) ? value : (double)NAN;
}

static double from_pod(const struct spa_pod* pod)
{
    bool flag = false;
    int32_t integer = 0;
    float single = 0;
    double value = 0;
    const char* text = NULL;
    return spa_pod_get_bool(pod, &flag) == 0      ? flag
           : spa_pod_get_int(pod, &integer) == 0  ? integer
           : spa_pod_get_float(pod, &single) == 0 ? (double)single
           : spa_pod_get_double(pod, &value) == 0 ? value
           : spa_pod_get_string(pod, &text) == 0  ? from_text(text)
                                                  : (double)NAN;
}

void params_begin(Quell* quell, const struct spa_dict* args, struct spa_log* log)
{
    quell_set(quell, "scale", 1);
    quell_set(quell, "nonlinear", 1);
    quell_set(quell, "suppress", 40);
    for (uint32_t i = 0; args && i < args->n_items; ++i) {
        set(quell, args->items[i].key, from_text(args->items[i].value), log);
    }
}

void params_change(Quell* quell, const struct spa_pod* params, struct spa_log* log)
{
    struct spa_pod_parser parser;
    struct spa_pod_frame frame;
    spa_pod_parser_pod(&parser, params);
    if (spa_pod_parser_push_struct(&parser, &frame) < 0) {
        return;
    }
    const char* key = NULL;
    struct spa_pod* value = NULL;
    while (spa_pod_parser_get_string(&parser, &key) >= 0 &&
           spa_pod_parser_get_pod(&parser, &value) >= 0) {
        set(quell, key, from_pod(value), log);
    }
}
