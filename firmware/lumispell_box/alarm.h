// The cannot-call alarm, the watch on the host, and what the relay signals.
#pragma once

#include <stdbool.h>

#include "protocol.h"

// The bits of what `alarm_kept` gives.
enum { KEPT_RELAY = 0x03, KEPT_WATCHING = 0x04 };

typedef struct {
    bool asked;    // by the host
    bool silenced; // at the box, for as long as the host goes on asking
    bool watching; // a host that falls silent is a reason for the alarm
    uint8_t relay;
    uint16_t silent_blocks;
} Alarm;

void alarm_recall(Alarm *alarm, uint8_t kept);
// What must outlast a reset: a host that never comes back after a power cut is a dead host.
uint8_t alarm_kept(const Alarm *alarm);

void alarm_obey(Alarm *alarm, const Watch *watch);
void alarm_silence(Alarm *alarm);

// Call it once a block. Returns whether the alarm sounds.
bool alarm_step(Alarm *alarm);

// Whether the relay's coil has current, given the box's flags.
bool alarm_relay(const Alarm *alarm, uint8_t flags);
