// Obeys the host within the safety limits, and the buttons before the host.
#include "box.h"

#include <string.h>

#include "safety.h"

#define STOP_READINGS 3
#define BUTTON_READINGS 15
#define PHOTODIODE_READINGS 4
// A chattering photodiode, or a very short code, must leave room for the reports that matter.
#define CHATTER_SPARE (OUTBOX_SIZE / 2)

static void report(Box *box, uint8_t cause, uint8_t detail, uint32_t tick)
{
    const Report message = {cause, detail, tick, box->flags, box->reason, box->shutdowns};
    const bool chatters = cause == CAUSE_PHOTODIODE || cause == CAUSE_CODE_ROUND;
    outbox_send(&box->outbox, KIND_REPORT, &message, sizeof message, chatters ? CHATTER_SPARE : 0);
}

static void set_flag(Box *box, uint8_t flag, bool on)
{
    const uint8_t flags = (uint8_t)(on ? box->flags | flag : box->flags & ~flag);
    box->state_is_news |= flags != box->flags;
    box->flags = flags;
}

static void shut_down(Box *box, uint8_t reason)
{
    lights_halt(&box->lights);
    box->reason = reason;
    box->shutdowns++;
    box->state_is_news = true;
}

void box_start(Box *box, uint8_t kept_flags, uint8_t reason)
{
    memset(box, 0, sizeof *box);
    box->flags = kept_flags & KEPT_FLAGS;
    box->reason = box->flags & FLAG_STOPPED ? REASON_STOP : reason;
}

// The host's messages

static void greet(Box *box, uint8_t protocol)
{
    const Identity identity = {
        protocol, FIRMWARE_VERSION, CHANNELS, LEVEL_CEILING, FLICKER_CEILING_SECONDS,
    };
    lights_halt(&box->lights);
    box->flags |= FLAG_GREETED;
    outbox_send(&box->outbox, KIND_IDENTITY, &identity, sizeof identity, 0);
}

static void follow_call(Box *box, uint8_t call)
{
    // Once answered at the box, a call stays down until the host has stopped raising it.
    if (call != CALL_RAISE)
        set_flag(box, FLAG_ANSWERED, false);
    else if (!(box->flags & FLAG_ANSWERED))
        set_flag(box, FLAG_CALLING, true);
    if (call == CALL_END)
        set_flag(box, FLAG_CALLING, false);
}

// Every stimulus comes through here, and so under the same limits.
static void show(Box *box, uint8_t call, const Stimulus *stimulus, const Pace *pace)
{
    follow_call(box, call);
    box->host_wants_dark = stimulus_is_dark(stimulus);
    if (box->flags & (FLAG_STOPPED | FLAG_RESTING))
        return;
    if (!stimulus_is_within_limits(stimulus, pace)) {
        shut_down(box, REASON_LIMITS);
        return;
    }
    box->lease_blocks = LEASE_BLOCKS;
    lights_ask(&box->lights, stimulus, pace);
}

static void play_code(Box *box, const Play *message)
{
    if (!code_matches(&box->lights.code, message)) {
        follow_call(box, message->call);
        lights_halt(&box->lights);
        report(box, CAUSE_CODE_MISSING, message->number, box->tick);
        return;
    }
    Stimulus stimulus = {.number = message->number, .marked = true};
    for (uint8_t i = 0; i < CHANNELS; i++)
        stimulus.channels[i].level = message->levels[i];
    show(box, message->call, &stimulus, &message->pace);
}

static bool is_order(const Frame *frame)
{
    switch (frame->kind) {
    case KIND_SHOW:
        return frame->length == sizeof(Show);
    case KIND_TONE:
        return frame->length == sizeof(Tone);
    case KIND_WATCH:
        return frame->length == sizeof(Watch);
    case KIND_CODE:
        return frame->length > 1;
    case KIND_PLAY:
        return frame->length == sizeof(Play);
    default:
        return false;
    }
}

static void obey(Box *box, const Frame *frame)
{
    box->alarm.silent_blocks = 0;
    switch (frame->kind) {
    case KIND_SHOW: {
        const Show *message = (const Show *)frame->payload;
        show(box, message->call, &message->stimulus, &(Pace){0});
        break;
    }
    case KIND_TONE:
        memcpy(&box->buzzer.tone, frame->payload, sizeof(Tone));
        break;
    case KIND_WATCH:
        alarm_obey(&box->alarm, (const Watch *)frame->payload);
        break;
    case KIND_CODE:
        if (code_store(&box->lights.code, frame->payload, frame->length))
            lights_halt_code(&box->lights);
        break;
    case KIND_PLAY:
        play_code(box, (const Play *)frame->payload);
        break;
    }
}

void box_receive(Box *box, uint8_t byte, uint8_t late)
{
    Frame frame;
    if (byte == FRAME_START)
        box->frame_tick = box->tick + late;
    if (!frame_read(&box->reader, byte, &frame))
        return;

    if (frame.kind == KIND_HELLO && frame.length <= 1) {
        const bool asks_for_more = frame.length && frame.payload[0] >= LATEST_PROTOCOL;
        greet(box, asks_for_more ? LATEST_PROTOCOL : FIRST_PROTOCOL_VERSION);
    } else if (is_order(&frame) && frame.sequence != box->last_sequence) {
        if (box->flags & FLAG_GREETED)
            obey(box, &frame);
        report(box, CAUSE_REPLY, frame.sequence, box->frame_tick);
    } else {
        return;
    }
    box->last_sequence = frame.sequence;
}

// The inputs

static void read_stop(Box *box, bool pressed)
{
    debounce(&box->stop, pressed, STOP_READINGS);
    if (box->stop.active && !(box->flags & FLAG_STOPPED)) {
        set_flag(box, FLAG_STOPPED, true);
        shut_down(box, REASON_STOP);
    }
}

static void read_ok(Box *box, bool pressed)
{
    if (debounce(&box->ok, pressed, BUTTON_READINGS) && pressed) {
        // A press that answers a call does nothing else, however long it lasts.
        box->held_blocks = box->flags & FLAG_CALLING ? 0 : HOLD_BLOCKS;
        if (box->flags & FLAG_CALLING) {
            set_flag(box, FLAG_CALLING, false);
            set_flag(box, FLAG_ANSWERED, true);
        } else {
            alarm_silence(&box->alarm);
        }
    }
    // A hold must begin after the stop ends, so a hand that lands on both releases nothing.
    if (!box->ok.active || box->stop.active)
        box->held_blocks = 0;
    if (box->held_blocks && !--box->held_blocks) {
        if (box->flags & FLAG_STOPPED)
            set_flag(box, FLAG_STOPPED, false);
        else
            report(box, CAUSE_OK_HELD, 0, box->tick);
    }
}

static void read_photodiode(Box *box, const uint8_t inputs[BLOCK_TICKS])
{
    for (uint8_t i = 0; i < BLOCK_TICKS; i++)
        if (debounce(&box->photodiode, inputs[i] & INPUT_PHOTODIODE, PHOTODIODE_READINGS))
            report(box, CAUSE_PHOTODIODE, box->photodiode.active,
                   box->tick + i - (PHOTODIODE_READINGS - 1));
}

// The limits in time

static void watch_lease(Box *box)
{
    if (box->lease_blocks && !--box->lease_blocks && (box->lights.running || box->lights.pending))
        shut_down(box, REASON_LEASE);
}

static void watch_flicker(Box *box, bool restless)
{
    if (restless)
        box->calm_blocks = 0;
    if (box->calm_blocks < BREAK_BLOCKS) {
        box->calm_blocks++;
        box->flicker_blocks++;
    } else {
        box->flicker_blocks = 0;
    }

    if (box->flicker_blocks == BLOCKS(1000UL * FLICKER_CEILING_SECONDS)) {
        box->rest_blocks = REST_BLOCKS;
        set_flag(box, FLAG_RESTING, true);
        shut_down(box, REASON_FLICKER);
    } else if (box->rest_blocks) {
        box->rest_blocks--;
    } else if (box->host_wants_dark) { // a host that has run away never gets its lights back
        set_flag(box, FLAG_RESTING, false);
    }
}

static void render_sync(Box *box, uint8_t outputs[BLOCK_TICKS])
{
    const bool sync = box->lights.running && box->lights.shown.marked;
    if (sync != box->sync)
        report(box, sync ? CAUSE_SYNC_RISE : CAUSE_SYNC_FALL, box->lights.shown.number,
               box->tick + LEAD_TICKS);
    box->sync = sync;
    if (sync)
        for (uint8_t i = 0; i < BLOCK_TICKS; i++)
            outputs[i] |= OUTPUT_SYNC;
}

void box_step(Box *box, const uint8_t inputs[BLOCK_TICKS], uint8_t outputs[BLOCK_TICKS])
{
    const uint8_t buttons = inputs[BLOCK_TICKS - 1];
    read_stop(box, buttons & INPUT_STOP);
    read_ok(box, buttons & INPUT_OK);
    if (debounce(&box->select, buttons & INPUT_SELECT, BUTTON_READINGS))
        set_flag(box, FLAG_SELECT, box->select.active);
    read_photodiode(box, inputs);
    watch_lease(box);
    set_flag(box, FLAG_ALARM, alarm_step(&box->alarm));
    set_flag(box, FLAG_SILENCED, box->alarm.silenced);

    memset(outputs, 0, BLOCK_TICKS);
    watch_flicker(box, lights_render(&box->lights, outputs));
    render_sync(box, outputs);
    if (box->lights.code.new_round != NO_NEW_ROUND)
        report(box, CAUSE_CODE_ROUND, box->lights.shown.number,
               box->tick + LEAD_TICKS + box->lights.code.new_round);
    buzzer_render(&box->buzzer, box->flags, OUTPUT_BUZZER, outputs);

    if (box->state_is_news)
        report(box, CAUSE_STATE, 0, box->tick);
    box->state_is_news = false;
    box->tick += BLOCK_TICKS;
}
