#include "plugin/ui/mirror.h"

#include "plugin/jobs/bleed.h"
#include "plugin/jobs/echo.h"
#include "plugin/jobs/feedback.h"
#include "plugin/jobs/hum.h"
#include "plugin/ui/pages/page.h"

#include <string.h>

/* Longer than a gap between two words, in which a status may come and go. */
static const double READABLE_S = 0.3;

static const struct {
    const char* uri;
    const Page* page;
    PortTable ports;
} PLUGINS[] = {
    {"urn:quell:mono", &ECHO_PAGE, ECHO_PORTS(1, 1)},
    {"urn:quell:stereo-ref", &ECHO_PAGE, ECHO_PORTS(1, 2)},
    {"urn:quell:stereo", &ECHO_PAGE, ECHO_PORTS(2, 2)},
    {"urn:quell:bleed-2", &BLEED_PAGE, BLEED_PORTS(2)},
    {"urn:quell:bleed-4", &BLEED_PAGE, BLEED_PORTS(4)},
    {"urn:quell:bleed-8", &BLEED_PAGE, BLEED_PORTS(8)},
    {"urn:quell:feedback", &FEEDBACK_PAGE, FEEDBACK_PORTS},
    {"urn:quell:hum", &HUM_PAGE, HUM_PORTS},
};

bool mirror_init(Mirror* self, const char* uri, double rate)
{
    for (size_t p = 0; p < sizeof PLUGINS / sizeof *PLUGINS; ++p) {
        if (strcmp(uri, PLUGINS[p].uri) == 0) {
            *self = (Mirror){PLUGINS[p].page, PLUGINS[p].ports, .rate = rate, .view.down_db = NAN};
            for (uint32_t c = 0; c < self->ports.control_count; ++c) {
                mirror_set(self, c, NAN);
            }
            for (int i = 0; i < VIEW_COLUMNS; ++i) {
                self->trail[i] = VIEW_SILENT_DB;
            }
            return true;
        }
    }
    return false;
}

bool mirror_set(Mirror* self, uint32_t control, float value)
{
    const float old = self->values[control];
    self->values[control] = control_held(&self->ports.controls[control], value);
    return self->values[control] != old;
}

void mirror_advance(Mirror* self, double seconds)
{
    const Legend* legend = self->page->legend;
    const int status = (int)self->values[legend->status];
    self->doubtful_s = status == self->status ? 0 : self->doubtful_s + seconds;
    if (self->doubtful_s >= READABLE_S) {
        self->status = status;
        self->doubtful_s = 0;
    }
    self->has_worked |= legend->looks[self->status].removing;
    memmove(self->trail, self->trail + 1, sizeof self->trail - sizeof *self->trail);
    self->trail[VIEW_COLUMNS - 1] = self->values[self->page->trail];
}
