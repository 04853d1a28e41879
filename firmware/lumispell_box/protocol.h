// The messages, laid out as they are on the wire (little-endian). See ../README.md.
#pragma once

#include <stdint.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Messages are copied straight into these structures."
#endif

// Each version only adds to the last, so a host that knows no other is answered in the first.
#define FIRST_PROTOCOL_VERSION 1
#define LATEST_PROTOCOL 2
#define FIRMWARE_VERSION {2, 0, 0}
#define CHANNELS 6
#define CODE_FRAMES 128

enum { KIND_HELLO = 0x01, KIND_SHOW, KIND_TONE, KIND_WATCH, KIND_CODE, KIND_PLAY };
enum { KIND_IDENTITY = 0x81, KIND_REPORT };

enum { CALL_LEAVE, CALL_RAISE, CALL_END };

enum { RELAY_CALL, RELAY_ALARM, RELAY_FAIL_SAFE };

enum {
    CAUSE_REPLY,
    CAUSE_STATE,
    CAUSE_SYNC_RISE,
    CAUSE_SYNC_FALL,
    CAUSE_PHOTODIODE,
    CAUSE_OK_HELD,
    CAUSE_CODE_MISSING,
    CAUSE_CODE_ROUND,
};

enum { REASON_RESET, REASON_WATCHDOG, REASON_LEASE, REASON_STOP, REASON_FLICKER, REASON_LIMITS };

enum {
    FLAG_GREETED = 0x01,
    FLAG_STOPPED = 0x02,
    FLAG_RESTING = 0x04,
    FLAG_CALLING = 0x08,
    FLAG_ANSWERED = 0x10,
    FLAG_SELECT = 0x20,
    FLAG_ALARM = 0x40,
    FLAG_SILENCED = 0x80,
};

typedef struct __attribute__((packed)) {
    uint32_t step;  // phase gained in a tick, in 2^-32 cycles; 0 is a steady light
    uint16_t phase; // at the onset, in 2^-16 cycles
    uint8_t duty;   // in 256ths
    uint8_t level;  // in 256ths of full current; 0 is dark
} Channel;

typedef struct __attribute__((packed)) {
    uint8_t number;  // a new number is a new onset
    uint8_t marked;  // whether the sync line is high while it runs
    uint16_t blocks; // how long it runs; 0 is until it is replaced
    Channel channels[CHANNELS];
} Stimulus;

typedef struct __attribute__((packed)) {
    uint8_t call;
    Stimulus stimulus;
} Show;

typedef struct __attribute__((packed)) {
    uint16_t step; // phase gained in a tick, in 2^-16 cycles
    uint16_t blocks;
} Tone;

typedef struct __attribute__((packed)) {
    uint8_t alarm;    // the person cannot call
    uint8_t watching; // sound the alarm if the host falls silent
    uint8_t relay;
} Watch;

typedef struct __attribute__((packed)) {
    uint8_t frames; // in a round of the code; 0 is no code
    uint32_t step;  // frames played in a tick, in 2^-32
} Pace;

typedef struct __attribute__((packed)) {
    uint8_t call;
    uint8_t number;
    Pace pace;
    uint16_t check; // the CRC of the frames
    uint8_t levels[CHANNELS];
} Play;

typedef struct __attribute__((packed)) {
    uint8_t protocol;
    uint8_t firmware[3];
    uint8_t channels;
    uint8_t level_ceiling;
    uint16_t flicker_ceiling_seconds;
} Identity;

typedef struct __attribute__((packed)) {
    uint8_t cause;
    uint8_t detail;
    uint32_t tick;
    uint8_t flags;
    uint8_t reason;    // for the last shutdown
    uint8_t shutdowns; // counts them, so that the same reason twice can be told
} Report;
