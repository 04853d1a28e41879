// Tones, the call and the cannot-call alarm, as a square wave for a passive piezo disc.
#pragma once

#include "protocol.h"
#include "timing.h"

typedef struct {
    Tone tone;
    uint16_t phase;
    uint16_t pattern_blocks;
} Buzzer;

// Sets `bit` in the ticks where the pin is high. A call goes before the alarm, and both
// before any tone. `flags` are the box's.
void buzzer_render(Buzzer *buzzer, uint8_t flags, uint8_t bit, uint8_t outputs[BLOCK_TICKS]);
