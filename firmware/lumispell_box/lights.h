// Turns a stimulus into the state of each LED at each tick.
#pragma once

#include <stdbool.h>

#include "code.h"
#include "protocol.h"
#include "timing.h"

// The dark between two stimuli, long enough for a headset at 125 Hz to see the sync line low.
#define GAP_BLOCKS BLOCKS(20)

typedef struct {
    bool running;
    bool pending;  // `wanted` waits for its onset
    bool changed;  // the light has changed since the last block
    uint8_t gap;   // blocks of dark still owed
    uint16_t left; // blocks left of a timed stimulus
    uint32_t phases[CHANNELS];
    Stimulus shown;
    Stimulus wanted;
    Pace shown_pace; // with frames, the code says when each channel is lit
    Pace wanted_pace;
    Code code;
} Lights;

bool stimulus_is_dark(const Stimulus *stimulus);
bool stimulus_is_within_limits(const Stimulus *stimulus, const Pace *pace);

void lights_ask(Lights *lights, const Stimulus *stimulus, const Pace *pace);
void lights_halt(Lights *lights);

// Ends a code that runs or waits, and leaves any other stimulus alone.
void lights_halt_code(Lights *lights);

// Sets bit n of a tick where channel n is lit. Returns whether anything flickers or has changed.
bool lights_render(Lights *lights, uint8_t outputs[BLOCK_TICKS]);
