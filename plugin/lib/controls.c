#include "plugin/lib/instance.h"

#include <float.h>
#include <string.h>

void controls_init(Controls* controls, Ports* ports, uint32_t first_reading, uint32_t last_reading)
{
    for (uint32_t i = 0; i < ports->table->control_count; ++i) {
        if (i != PORT_RESET) {
            const ControlInfo* info = &ports->table->controls[i];
            Control* control = &controls->list[controls->count++];
            control->description =
                (QuellControl){info->symbol, (double)info->minimum, (double)info->maximum,
                               (double)info->fallback, i >= first_reading && i <= last_reading};
            atomic_init(&control->shared, info->fallback);
            ports->controls[i] = &control->in_force;
        }
    }
}

void controls_take(Controls* controls)
{
    for (Control* control = controls->list; control < controls->list + controls->count; ++control) {
        control->in_force = atomic_load_explicit(&control->shared, memory_order_relaxed);
    }
}

void controls_publish(Controls* controls)
{
    for (Control* control = controls->list; control < controls->list + controls->count; ++control) {
        if (control->description.is_reading) {
            atomic_store_explicit(&control->shared, control->in_force, memory_order_relaxed);
        }
    }
}

/* Its index, or the count. The first letters spare most comparisons, for a caller that sets every
 * control in every block. */
static uint32_t find(const Controls* controls, const char* name)
{
    uint32_t i = 0;
    for (; i < controls->count; ++i) {
        const char* own = controls->list[i].description.name;
        if (own == name || (own[0] == name[0] && strcmp(own, name) == 0)) {
            break;
        }
    }
    return i;
}

const QuellControl* quell_control(const Quell* quell, uint32_t index)
{
    return quell && index < quell->controls.count ? &quell->controls.list[index].description : NULL;
}

/* In single precision, in which 1e-8 is the least regularization. */
static bool in_range(const QuellControl* control, double value)
{
    return fabs(value) <= (double)FLT_MAX && (float)value >= (float)control->minimum &&
           (float)value <= (float)control->maximum;
}

QuellError quell_set(Quell* quell, const char* name, double value)
{
    if (!quell || !name) {
        return QUELL_ERROR_ARGUMENT;
    }
    const uint32_t index = find(&quell->controls, name);
    const QuellControl* control = quell_control(quell, index);
    if (!control || control->is_reading) {
        return control ? QUELL_ERROR_READ_ONLY : QUELL_ERROR_NAME;
    }
    if (!in_range(control, value)) {
        return QUELL_ERROR_RANGE;
    }
    atomic_store_explicit(&quell->controls.list[index].shared, (float)value, memory_order_relaxed);
    return QUELL_OK;
}

QuellError quell_get(const Quell* quell, const char* name, double* value)
{
    if (!quell || !name || !value) {
        return QUELL_ERROR_ARGUMENT;
    }
    const uint32_t index = find(&quell->controls, name);
    if (index == quell->controls.count) {
        return QUELL_ERROR_NAME;
    }
    *value =
        (double)atomic_load_explicit(&quell->controls.list[index].shared, memory_order_relaxed);
    return QUELL_OK;
}
