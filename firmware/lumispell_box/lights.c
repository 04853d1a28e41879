// One phase accumulator a channel, or one code for them all. They are started on the same tick.
#include "lights.h"

#include "safety.h"

bool stimulus_is_dark(const Stimulus *stimulus)
{
    for (uint8_t i = 0; i < CHANNELS; i++)
        if (stimulus->channels[i].level)
            return false;
    return true;
}

bool stimulus_is_within_limits(const Stimulus *stimulus, const Pace *pace)
{
    if (pace->frames && (pace->step < SLOWEST_FRAME_STEP || pace->step > FASTEST_FRAME_STEP))
        return false;
    for (uint8_t i = 0; i < CHANNELS; i++) {
        const Channel *channel = &stimulus->channels[i];
        if (channel->level > LEVEL_CEILING)
            return false;
        if (channel->step && (channel->step < SLOWEST_STEP || channel->step > FASTEST_STEP))
            return false;
    }
    return true;
}

static void end(Lights *lights)
{
    if (!lights->running)
        return;
    lights->running = false;
    lights->changed = true;
    lights->gap = GAP_BLOCKS;
}

static void begin(Lights *lights)
{
    lights->shown = lights->wanted;
    lights->shown_pace = lights->wanted_pace;
    code_rewind(&lights->code);
    lights->left = lights->shown.blocks;
    lights->pending = false;
    lights->running = lights->changed = true;
    for (uint8_t i = 0; i < CHANNELS; i++)
        lights->phases[i] = (uint32_t)lights->shown.channels[i].phase << 16;
}

// The phases run on, so that trimming the clock or dimming the lights makes no new onset.
static void retune(Lights *lights)
{
    lights->shown_pace = lights->wanted_pace;
    for (uint8_t i = 0; i < CHANNELS; i++) {
        lights->changed |= lights->shown.channels[i].level != lights->wanted.channels[i].level;
        lights->shown.channels[i] = lights->wanted.channels[i];
    }
}

void lights_halt(Lights *lights)
{
    end(lights);
    lights->pending = false;
}

void lights_halt_code(Lights *lights)
{
    if (lights->shown_pace.frames)
        end(lights);
    if (lights->wanted_pace.frames)
        lights->pending = false;
}

void lights_ask(Lights *lights, const Stimulus *stimulus, const Pace *pace)
{
    const bool repeated =
        stimulus->number == lights->wanted.number && pace->frames == lights->wanted_pace.frames;
    lights->wanted_pace = *pace;
    lights->wanted = *stimulus;
    if (stimulus_is_dark(stimulus))
        lights_halt(lights);
    else if (repeated && lights->running && !lights->pending)
        retune(lights);
    else if (!repeated || !stimulus->blocks) // a timed one is shown once, however often it is sent
        lights->pending = true;
}

static bool render_channels(Lights *lights, uint8_t outputs[BLOCK_TICKS])
{
    bool flickering = false;
    uint8_t bit = 1;
    for (uint8_t i = 0; i < CHANNELS; i++, bit = (uint8_t)(bit << 1)) {
        const Channel *channel = &lights->shown.channels[i];
        if (!channel->level)
            continue;
        const uint32_t step = channel->step;
        const uint8_t duty = channel->duty;
        uint32_t phase = lights->phases[i];
        for (uint8_t tick = 0; tick < BLOCK_TICKS; tick++, phase += step)
            if ((uint8_t)(phase >> 24) < duty || !step)
                outputs[tick] |= bit;
        lights->phases[i] = phase;
        flickering |= step != 0;
    }
    return flickering;
}

// Any code counts as flicker, whatever its frames hold.
static bool render_code(Lights *lights, uint8_t outputs[BLOCK_TICKS])
{
    uint8_t lit = 0;
    for (uint8_t i = CHANNELS; i--;)
        lit = (uint8_t)(lit << 1 | (lights->shown.channels[i].level != 0));
    code_render(&lights->code, &lights->shown_pace, lit, outputs);
    return true;
}

bool lights_render(Lights *lights, uint8_t outputs[BLOCK_TICKS])
{
    lights->code.new_round = NO_NEW_ROUND;
    // A timed stimulus keeps its length even when the next one is early.
    if (lights->shown.blocks ? !lights->left : lights->pending)
        end(lights);
    if (lights->gap)
        lights->gap--;
    else if (lights->pending && !lights->running)
        begin(lights);

    bool restless = lights->changed;
    lights->changed = false;
    if (lights->running) {
        restless |= lights->shown_pace.frames ? render_code(lights, outputs)
                                              : render_channels(lights, outputs);
        if (lights->left)
            lights->left--;
    }
    return restless;
}
