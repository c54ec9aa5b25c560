/* One voice's way into another microphone: a response, after a timing and a level that move as the
 * talker's head does. Where something is moved, another response takes over. */
#pragma once

#include "dsp/offline/hindsight/response.h"
#include "dsp/offline/timing.h"

enum {
    LEAK_EPOCHS = 4,
};

/* Starts zeroed. */
typedef struct {
    bool twins; /* the two microphones hear the same, so this is no leak */
    bool heard; /* all that follows is in use */
    Response responses[LEAK_EPOCHS];
    Range frames[LEAK_EPOCHS]; /* of the problem; together they are those of the chunk */
    uint32_t epochs;
    Timing timing, level; /* in samples and in nepers, against the problem's frames times its hop */
} TableLeak;

/* Makes room for it, the first time that it is heard. */
void leak_set_heard(TableLeak* self, Arena* arena, const Problem* problem, Range frames,
                    bool heard);

static inline bool leak_is_fitted(const TableLeak* self)
{
    return length_of(self->responses->groups->lags) > 0;
}

/* Writes the problem's input, and its estimate, which is zero if the leak is not heard. */
void leak_predict(const TableLeak* self, const Problem* problem, const Subbands* voice);

/* For all of these the problem's input, estimate and weights are the leak's own. */

void leak_fit(TableLeak* self, const Problem* problem);

/* Gives each epoch in which the path changes a second response, while there is room. */
void leak_split(TableLeak* self, Arena* arena, const Problem* problem);

/* One step on the timing and the level, which tells at the next prediction. */
void leak_follow(TableLeak* self, const Problem* problem);

/* Adds to the estimate what the early taps' wandering explains. The leak does not keep that. */
void leak_track(const TableLeak* self, const Problem* problem);
