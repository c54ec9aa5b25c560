#include "host-test/cli/live/typed.h"

#include "host-test/cli/controls.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const char BLANKS[] = " \t";

static const char HELP[] = "  NAME=VALUE    set a control, such as adapt=off\n"
                           "  NAME          show a control or a reading\n"
                           "  reset         forget what is learned\n"
                           "  preset NAME   take a preset's controls\n"
                           "  controls      show every control and reading\n"
                           "  meter         print the meter once\n"
                           "  quit          stop\n";

static void show(const ControlPort* control, float value)
{
    const Text text = control_format(control, value);
    printf("%s = %s\n", control->symbol, text.bytes);
}

static Typed apply(Client* client, const Choices* choices)
{
    client_set_all(client, choices->values);
    for (uint32_t i = 0; i < client->plugin->control_count; ++i) {
        if (!isnan(choices->values[i])) {
            show(&client->plugin->controls[i], choices->values[i]);
        }
    }
    return TYPED_DONE;
}

static Typed obey_word(Client* client, const char* word, Error* error)
{
    const Plugin* plugin = client->plugin;
    if (text_same_name(word, "quit") || text_same_name(word, "exit")) {
        return TYPED_QUIT;
    }
    if (text_same_name(word, "meter")) {
        return TYPED_METER;
    }
    if (text_same_name(word, "help") || text_same_name(word, "?")) {
        fputs(HELP, stdout);
        return TYPED_DONE;
    }
    if (text_same_name(word, "controls")) {
        for (uint32_t i = 0; i < plugin->control_count; ++i) {
            show(&plugin->controls[i], atomic_load(&client->values[i]));
        }
        return TYPED_DONE;
    }
    const ControlPort* control = control_find(plugin, word, error);
    if (!control) {
        return TYPED_REFUSED;
    }
    if (control->trigger) {
        Choices choices = choices_none();
        choices.values[control - plugin->controls] = 1;
        return apply(client, &choices);
    }
    show(control, client_get(client, control->symbol));
    return TYPED_DONE;
}

/* Where the name ends in a line without an equals sign. A control's name may be several words, and
 * may begin with another's, as "Length in force" does. */
static char* end_of_name(const Plugin* plugin, char* line)
{
    char* const first = line + strcspn(line, BLANKS);
    for (char* end = line + strlen(line); end > first; --end) {
        const char cut = *end;
        Error unused;
        *end = '\0';
        const bool named = (!cut || strchr(BLANKS, cut)) && control_find(plugin, line, &unused);
        *end = cut;
        if (named) {
            return end;
        }
    }
    return first;
}

Typed typed_obey(Client* client, char* line, Error* error)
{
    char* word = text_trim(line);
    if (!*word || *word == '#') {
        return TYPED_DONE;
    }
    char* gap = strchr(word, '=') ? strchr(word, '=') : end_of_name(client->plugin, word);
    const bool alone = !*gap;
    const char* value = alone ? "" : text_trim(gap + 1);
    *gap = '\0';
    word = text_trim(word);

    Choices choices = choices_none();
    if (text_same_name(word, "preset")) {
        return choices_take_preset(&choices, client->plugin, value, error) ? apply(client, &choices)
                                                                           : TYPED_REFUSED;
    }
    if (alone) {
        return obey_word(client, word, error);
    }
    if (!choices_set(&choices, client->plugin, word, value, error)) {
        return TYPED_REFUSED;
    }
    if (client_get(client, "scale") > 0) {
        choices_unscale_order(&choices, client->plugin);
    }
    return apply(client, &choices);
}
