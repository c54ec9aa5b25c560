/* A scene of each use that has a preset. */
#pragma once

#include "host-test/tests/bundle/support/scene.h"

typedef Scene Use(Layout layout, double seconds);

Use speaker_echo, voice_call, headphone_bleed, backing_track, drum_bleed, mains_hum,
    noise_microphone, large_hall, system_identification;
