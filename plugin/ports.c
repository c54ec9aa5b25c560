#include "plugin/ports.h"

void ports_connect(Ports* ports, uint32_t index, void* buffer)
{
    const PortTable* table = ports->table;
    const uint32_t first_reference = table->first_audio + table->channels;
    const uint32_t first_out = first_reference + table->references;
    const uint32_t after_audio = first_out + table->channels;
    if (index < table->first_audio) {
        ports->controls[index] = buffer;
    } else if (index < first_reference) {
        ports->in[index - table->first_audio] = buffer;
    } else if (index < first_out) {
        ports->reference[index - first_reference] = buffer;
    } else if (index < after_audio) {
        ports->out[index - first_out] = buffer;
    } else if (index - after_audio < table->control_count - table->first_audio) {
        ports->controls[table->first_audio + (index - after_audio)] = buffer;
    }
}

double ports_number(const Ports* ports, uint32_t control)
{
    const float* port = ports->controls[control];
    return (double)control_held(&ports->table->controls[control], port ? *port : NAN);
}

uint32_t ports_integer(const Ports* ports, uint32_t control)
{
    return (uint32_t)lround(ports_number(ports, control));
}

bool ports_toggle(const Ports* ports, uint32_t control)
{
    return ports_number(ports, control) > 0;
}

void ports_write(Ports* ports, uint32_t control, double value)
{
    ports->readings[control] = control_held(&ports->table->controls[control], (float)value);
    if (ports->controls[control]) {
        *ports->controls[control] = ports->readings[control];
    }
}
