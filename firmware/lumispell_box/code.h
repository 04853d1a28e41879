// Coded flicker: a table of frames, played in a loop at a steady rate.
#pragma once

#include <stdbool.h>

#include "protocol.h"
#include "timing.h"

#define NO_NEW_ROUND 0xFF

typedef struct {
    uint32_t phase;    // through the present frame, in 2^-32
    uint8_t at;        // the present frame
    uint8_t new_round; // ticks from the start of the last block to frame 0, if it came round
    uint8_t frames[CODE_FRAMES];
} Code;

// Takes the payload of a CODE message. False if it does not fit, and then nothing is stored.
bool code_store(Code *code, const uint8_t *payload, uint8_t length);

// Whether the table is the one that the host means, so that no lost message makes a wrong code.
bool code_matches(const Code *code, const Play *play);

void code_rewind(Code *code);

// Sets the bits of each tick's frame that are also in `channels`.
void code_render(Code *code, const Pace *pace, uint8_t channels, uint8_t outputs[BLOCK_TICKS]);
