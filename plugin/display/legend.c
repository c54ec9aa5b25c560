#include "plugin/display/legend.h"

#include "plugin/jobs/bleed.h"
#include "plugin/jobs/echo.h"
#include "plugin/jobs/feedback.h"
#include "plugin/jobs/hum.h"

#define CANCELLING_LOOK "CANCELLING", "CANCELS", GREEN, true
#define FROZEN_LOOK "FROZEN", "FROZEN", BLUE, true
#define BYPASSED_LOOK "BYPASSED", "BYPASSED", DARK_GREY, false

static const Look ECHO_LOOKS[STATUS_COUNT] = {
    [STATUS_NO_REFERENCE] = {"NO REFERENCE", "NO REF", GREY, false},
    [STATUS_LEARNING] = {"LEARNING", "LEARNING", YELLOW, false},
    [STATUS_CANCELLING] = {CANCELLING_LOOK},
    [STATUS_FROZEN] = {FROZEN_LOOK},
    [STATUS_NO_ECHO] = {"NO ECHO", "NO ECHO", GREY, false},
    [STATUS_IDENTICAL] = {"IDENTICAL", "SAME IN", ORANGE, false},
    [STATUS_NO_PRIMARY] = {"NO PRIMARY", "NO PRIM", GREY, false},
    [STATUS_BYPASSED] = {BYPASSED_LOOK},
    [STATUS_SUPPRESSING] = {"SUPPRESSING", "SUPPRESS", VIOLET, true},
};

static const Look BLEED_LOOKS[BLEED_STATUS_COUNT] = {
    [BLEED_LISTENING] = {"LISTENING", "LISTENS", GREY, false},
    [BLEED_CANCELLING] = {CANCELLING_LOOK},
    [BLEED_FROZEN] = {FROZEN_LOOK},
    [BLEED_BYPASSED] = {BYPASSED_LOOK},
};

static const Look FEEDBACK_LOOKS[FEEDBACK_STATUS_COUNT] = {
    [FEEDBACK_NO_INPUT] = {"NO INPUT", "NO INPUT", GREY, false},
    [FEEDBACK_LISTENING] = {"LISTENING", "LISTENS", GREY, false},
    [FEEDBACK_CANCELLING] = {CANCELLING_LOOK},
    [FEEDBACK_DUCKING] = {"TURNED DOWN", "DOWN", YELLOW, true},
    [FEEDBACK_FROZEN] = {FROZEN_LOOK},
    [FEEDBACK_BYPASSED] = {BYPASSED_LOOK},
    [FEEDBACK_GUARDING] = {"GUARDING", "GUARDING", ORANGE, false},
};

static const Look HUM_LOOKS[HUM_STATUS_COUNT] = {
    [HUM_NO_INPUT] = {"NO INPUT", "NO INPUT", GREY, false},
    [HUM_SEARCHING] = {"SEARCHING", "SEARCHES", GREY, false},
    [HUM_CANCELLING] = {CANCELLING_LOOK},
    [HUM_FROZEN] = {FROZEN_LOOK},
    [HUM_BYPASSED] = {BYPASSED_LOOK},
};

const Legend ECHO_LEGEND = {ECHO_LOOKS,        SKETCH_PATH,       ECHO_PORT_STATUS,
                            ECHO_PORT_LATENCY, ECHO_PORT_MONITOR, .full_db = 60};
const Legend BLEED_LEGEND = {BLEED_LOOKS,        SKETCH_LEAKS,       BLEED_PORT_STATUS,
                             BLEED_PORT_LATENCY, BLEED_PORT_MONITOR, .full_db = 60};
const Legend FEEDBACK_LEGEND = {FEEDBACK_LOOKS,
                                SKETCH_LOOP,
                                FEEDBACK_PORT_STATUS,
                                .gauge = FEEDBACK_PORT_MARGIN,
                                .setting = FEEDBACK_PORT_GAIN,
                                .full_db = FEEDBACK_MAX_MARGIN_DB};
const Legend HUM_LEGEND = {HUM_LOOKS,
                           SKETCH_HUM,
                           HUM_PORT_STATUS,
                           .monitor = HUM_PORT_MONITOR,
                           .gauge = HUM_PORT_LEVEL,
                           .setting = HUM_PORT_FREQUENCY,
                           .empty_db = -90};

const SketchAxis SKETCH_AXES[] = {
    [SKETCH_PATH] = {-80, 0},
    [SKETCH_LEAKS] = {-40, 0},
    [SKETCH_LOOP] = {-30, 30},
    [SKETCH_HUM] = {-100, -20},
};

float legend_gauge_db(const Legend* legend, const float controls[], const View* view)
{
    if (legend->gauge != NO_CONTROL) {
        return controls[legend->gauge] > HUM_SILENT_DB ? controls[legend->gauge] : NAN;
    }
    return legend->looks[(int)controls[legend->status]].removing ? view->down_db : NAN;
}

double legend_gauge_part(const Legend* legend, double db)
{
    return isnan(db) ? 0
                     : clamp((db - legend->empty_db) / (legend->full_db - legend->empty_db), 0, 1);
}

double sketch_height(SketchKind kind, double db)
{
    const SketchAxis axis = SKETCH_AXES[kind];
    return clamp((db - axis.bottom_db) / (axis.top_db - axis.bottom_db), 0, 1);
}
