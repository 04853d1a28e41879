// Frames on the wire: START, then kind, sequence, payload and CRC with escapes, then END.
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define FRAME_START 0xF1
#define FRAME_END 0xF2
#define FRAME_ESCAPE 0xF3
#define PAYLOAD_LIMIT 60
#define FRAME_OVERHEAD 4
// The most bytes that a payload can take on the wire.
#define WIRE_SIZE(length) (2 + 2 * ((length) + FRAME_OVERHEAD))

typedef struct {
    uint8_t kind;
    uint8_t sequence;
    uint8_t length;
    const uint8_t *payload;
} Frame;

typedef struct {
    bool open;
    bool escaped;
    uint8_t count;
    uint16_t crc;
    uint8_t bytes[PAYLOAD_LIMIT + FRAME_OVERHEAD];
} FrameReader;

// The CRC that ends a frame, of any bytes.
uint16_t frame_crc(const uint8_t *bytes, uint8_t count);

// True when this byte ends a sound frame, whose payload lasts until the next call.
bool frame_read(FrameReader *reader, uint8_t byte, Frame *frame);

// Returns the number of bytes put in `wire`.
uint8_t frame_write(const Frame *frame, uint8_t *wire);
