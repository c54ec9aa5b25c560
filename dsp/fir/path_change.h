/* What a stage has done to the convolver's taps or signals behind the learner's back. */
#pragma once

/* From the least to the most. */
typedef enum {
    CHANGE_NONE,
    CHANGE_SIGNALS, /* the learner has missed some of the signals */
    CHANGE_PATH,    /* the convolver's taps are no longer its own */
} PathChange;
