// Everything that the box decides. It touches no register, so it also runs on a PC.
#pragma once

#include "alarm.h"
#include "buzzer.h"
#include "debounce.h"
#include "lights.h"
#include "outbox.h"

// A tick of output has the channels in bits 0 to 5, and then these.
enum { OUTPUT_SYNC = 0x40, OUTPUT_BUZZER = 0x80 };
// A tick of input has a bit set for a pressed button, or for light on the photodiode.
enum { INPUT_STOP = 0x01, INPUT_OK = 0x02, INPUT_SELECT = 0x04, INPUT_PHOTODIODE = 0x08 };
// The flags that outlast a reset and a power cut.
#define KEPT_FLAGS (FLAG_STOPPED | FLAG_CALLING)

typedef struct {
    uint32_t tick; // of the next block of input
    uint32_t frame_tick;
    uint8_t flags;
    uint8_t reason;
    uint8_t shutdowns;
    uint8_t last_sequence;
    bool state_is_news;
    bool sync;
    bool host_wants_dark;
    uint16_t lease_blocks;
    uint16_t calm_blocks;
    uint16_t rest_blocks;
    uint16_t held_blocks;
    uint32_t flicker_blocks;
    Debounced stop, ok, select, photodiode;
    Alarm alarm;
    Buzzer buzzer;
    Lights lights;
    FrameReader reader;
    Outbox outbox;
} Box;

void box_start(Box *box, uint8_t kept_flags, uint8_t reason);

// Takes one byte from the host, `late` ticks after `box->tick`.
void box_receive(Box *box, uint8_t byte, uint8_t late);

// Takes the block of input that begins at `box->tick`, and gives the output LEAD_TICKS after it.
void box_step(Box *box, const uint8_t inputs[BLOCK_TICKS], uint8_t outputs[BLOCK_TICKS]);
