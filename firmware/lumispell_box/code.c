// Stores, checks and plays the table of frames.
#include "code.h"

#include <string.h>

#include "frame.h"

bool code_store(Code *code, const uint8_t *payload, uint8_t length)
{
    const uint8_t first = payload[0], count = (uint8_t)(length - 1);
    if (first + count > CODE_FRAMES)
        return false;
    memcpy(&code->frames[first], &payload[1], count);
    return true;
}

bool code_matches(const Code *code, const Play *play)
{
    const uint8_t frames = play->pace.frames;
    return frames && frames <= CODE_FRAMES && frame_crc(code->frames, frames) == play->check;
}

void code_rewind(Code *code)
{
    code->phase = 0;
    code->at = 0;
}

void code_render(Code *code, const Pace *pace, uint8_t channels, uint8_t outputs[BLOCK_TICKS])
{
    const uint32_t step = pace->step;
    uint32_t phase = code->phase;
    for (uint8_t tick = 0; tick < BLOCK_TICKS; tick++) {
        outputs[tick] |= code->frames[code->at] & channels;
        phase += step;
        if (phase < step && ++code->at >= pace->frames) { // the sum wraps as a frame ends
            code->at = 0;
            code->new_round = (uint8_t)(tick + 1);
        }
    }
    code->phase = phase;
}
