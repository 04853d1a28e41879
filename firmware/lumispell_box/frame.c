// Reads and writes frames.
#include "frame.h"

#define CRC_START 0xFFFF
#define ESCAPE_FLIP 0x20

// CRC-16/CCITT-FALSE (polynomial 0x1021), a byte at a time with no table.
static uint16_t crc_add(uint16_t crc, uint8_t byte)
{
    uint16_t top = (uint8_t)((crc >> 8) ^ byte);
    top ^= top >> 4;
    return (uint16_t)((crc << 8) ^ (top << 12) ^ (top << 5) ^ top);
}

uint16_t frame_crc(const uint8_t *bytes, uint8_t count)
{
    uint16_t crc = CRC_START;
    while (count--)
        crc = crc_add(crc, *bytes++);
    return crc;
}

static bool is_reserved(uint8_t byte)
{
    return byte >= FRAME_START && byte <= FRAME_ESCAPE;
}

static bool finish(FrameReader *reader, Frame *frame)
{
    reader->open = false;
    // The CRC is sent high byte first, so running it over itself leaves zero.
    if (reader->escaped || reader->count < FRAME_OVERHEAD || reader->crc != 0)
        return false;
    frame->kind = reader->bytes[0];
    frame->sequence = reader->bytes[1];
    frame->length = (uint8_t)(reader->count - FRAME_OVERHEAD);
    frame->payload = &reader->bytes[2];
    return true;
}

bool frame_read(FrameReader *reader, uint8_t byte, Frame *frame)
{
    if (byte == FRAME_START) {
        reader->open = true;
        reader->escaped = false;
        reader->count = 0;
        reader->crc = CRC_START;
        return false;
    }
    if (!reader->open)
        return false;
    if (byte == FRAME_END)
        return finish(reader, frame);
    if (reader->escaped) {
        reader->escaped = false;
        byte ^= ESCAPE_FLIP;
        reader->open = is_reserved(byte);
    } else if (byte == FRAME_ESCAPE) {
        reader->escaped = true;
        return false;
    }
    if (reader->count == sizeof reader->bytes) {
        reader->open = false;
        return false;
    }
    reader->bytes[reader->count++] = byte;
    reader->crc = crc_add(reader->crc, byte);
    return false;
}

static uint8_t *put(uint8_t *at, uint8_t byte)
{
    if (is_reserved(byte)) {
        *at++ = FRAME_ESCAPE;
        byte ^= ESCAPE_FLIP;
    }
    *at++ = byte;
    return at;
}

uint8_t frame_write(const Frame *frame, uint8_t *wire)
{
    uint8_t *at = wire;
    *at++ = FRAME_START;
    at = put(put(at, frame->kind), frame->sequence);
    uint16_t crc = crc_add(crc_add(CRC_START, frame->kind), frame->sequence);
    for (uint8_t i = 0; i < frame->length; i++) {
        at = put(at, frame->payload[i]);
        crc = crc_add(crc, frame->payload[i]);
    }
    at = put(put(at, (uint8_t)(crc >> 8)), (uint8_t)crc);
    *at++ = FRAME_END;
    return (uint8_t)(at - wire);
}
