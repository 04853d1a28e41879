// Works out the buzzer's square wave.
#include "buzzer.h"

// Every note is a whole number of ticks a cycle, so that it is clean.
#define STEP_OF(ticks) ((uint16_t)((0x10000UL + (ticks) / 2) / (ticks)))
#define HALF_CYCLE 0x8000

// A call: 1,953 Hz. This bit of the block count gives half a second on, half off.
#define CALL_STEP STEP_OF(4)
#define CALL_SILENT 512

// The alarm: 2,604, 1,563 and 977 Hz for a quarter of a second each, every four seconds.
#define NOTE_BLOCKS 256
#define NOTES_A_ROUND 16
static const uint16_t ALARM_STEPS[] = {STEP_OF(3), STEP_OF(5), STEP_OF(8)};

static uint16_t alarm_note(uint16_t blocks)
{
    const uint8_t note = blocks / NOTE_BLOCKS % NOTES_A_ROUND;
    return note < sizeof ALARM_STEPS / sizeof *ALARM_STEPS ? ALARM_STEPS[note] : 0;
}

void buzzer_render(Buzzer *buzzer, uint8_t flags, uint8_t bit, uint8_t outputs[BLOCK_TICKS])
{
    uint16_t step = 0;
    if (buzzer->tone.blocks) {
        buzzer->tone.blocks--;
        step = buzzer->tone.step;
    }
    if (flags & FLAG_CALLING)
        step = buzzer->pattern_blocks++ & CALL_SILENT ? 0 : CALL_STEP;
    else if (flags & FLAG_ALARM)
        step = alarm_note(buzzer->pattern_blocks++);
    else
        buzzer->pattern_blocks = 0;
    if (!step)
        return;
    for (uint8_t tick = 0; tick < BLOCK_TICKS; tick++) {
        buzzer->phase = (uint16_t)(buzzer->phase + step);
        if (buzzer->phase & HALF_CYCLE)
            outputs[tick] |= bit;
    }
}
