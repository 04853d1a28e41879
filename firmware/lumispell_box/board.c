// The ATmega328P at 16 MHz: the only file that touches a register.
//
// The main loop works out the outputs a little ahead. The tick interrupt plays each one and wipes
// it, so a main loop that hangs leaves nothing to play, and the LEDs are dark in about 3 ms.
#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

#include "box.h"
#include "pins.h"

#if !defined(__AVR_ATmega328P__) || F_CPU != 16000000UL
#error "Choose an Arduino Uno, or a Nano with an ATmega328P."
#endif

#define BAUD_RATE 115200UL
#define RING_TICKS 32
#define INBOX_SIZE 128
#define INPUT_PINS \
    (ON_PORT_C(PIN_STOP) | ON_PORT_C(PIN_OK) | ON_PORT_C(PIN_SELECT) | ON_PORT_C(PIN_PHOTODIODE))
// The stop button is normally closed, so that a broken wire stops the lights too.
#define ACTIVE_LOW_PINS (INPUT_PINS & ~ON_PORT_C(PIN_STOP))
#define FLAGS_ADDRESS ((uint8_t *)0)
#define ALARM_ADDRESS ((uint8_t *)1)
#define KEPT_ALARM (KEPT_RELAY | KEPT_WATCHING)
// In the bits that hold nothing else. It tells our bytes from blank EEPROM or another sketch's.
#define KEPT_SIGNATURE 0xA1

// Inverted fast PWM puts each pulse at the end of its tick. The interrupt connects and disconnects
// the pins at the start, so no pulse is ever cut. All three timers have these bits in one place.
#define CONNECT_A (_BV(COM0A1) | _BV(COM0A0))
#define CONNECT_B (_BV(COM0B1) | _BV(COM0B0))
#define TIMER0_MODE (_BV(WGM01) | _BV(WGM00))
#define TIMER1_MODE _BV(WGM10)
#define TIMER2_MODE (_BV(WGM21) | _BV(WGM20))

_Static_assert(ON_PORT_C(PIN_STOP) == INPUT_STOP && ON_PORT_C(PIN_OK) == INPUT_OK &&
                   ON_PORT_C(PIN_SELECT) == INPUT_SELECT &&
                   ON_PORT_C(PIN_PHOTODIODE) == INPUT_PHOTODIODE,
               "port C is handed to the logic as it is");

static Box box;
static volatile uint8_t ticks;
static volatile uint8_t output_ring[RING_TICKS];
static volatile uint8_t input_ring[RING_TICKS];
static volatile uint8_t inbox[INBOX_SIZE];
static volatile uint8_t inbox_head, inbox_tail;

static inline __attribute__((always_inline)) void set_port_d(uint8_t mask, bool high)
{
    // Each compiles to one sbi or cbi, which an interrupt cannot split.
    if (high)
        PORTD |= mask;
    else
        PORTD &= (uint8_t)~mask;
}

static inline __attribute__((always_inline)) void play(uint8_t output)
{
    uint8_t timer0 = TIMER0_MODE, timer1 = TIMER1_MODE, timer2 = TIMER2_MODE;
    if (output & _BV(0)) timer2 |= CONNECT_B;
    if (output & _BV(1)) timer0 |= CONNECT_B;
    if (output & _BV(2)) timer0 |= CONNECT_A;
    if (output & _BV(3)) timer1 |= CONNECT_A;
    if (output & _BV(4)) timer1 |= CONNECT_B;
    if (output & _BV(5)) timer2 |= CONNECT_A;
    TCCR0A = timer0;
    TCCR1A = timer1;
    TCCR2A = timer2;
    set_port_d(ON_PORT_D(PIN_SYNC), output & OUTPUT_SYNC);
    set_port_d(ON_PORT_D(PIN_BUZZER), output & OUTPUT_BUZZER);
}

// A channel that has just gone dark still has ticks to play, and plays them at the lowest level.
static uint8_t compare_value(uint8_t channel)
{
    const uint8_t level = box.lights.shown.channels[channel].level;
    return (uint8_t)(255 - (level ? level : 1));
}

static void set_levels(void)
{
    OCR2B = compare_value(0);
    OCR0B = compare_value(1);
    OCR0A = compare_value(2);
    OCR1A = compare_value(3);
    OCR1B = compare_value(4);
    OCR2A = compare_value(5);
}

ISR(TIMER2_OVF_vect)
{
    const uint8_t slot = ticks % RING_TICKS;
    play(output_ring[slot]);
    output_ring[slot] = 0;
    input_ring[slot] = PINC;
    ticks++;
}

ISR(USART_RX_vect)
{
    const uint8_t byte = UDR0;
    if ((uint8_t)(inbox_head - inbox_tail) < INBOX_SIZE)
        inbox[inbox_head++ % INBOX_SIZE] = byte;
}

// The first timeout restarts the firmware without the bootloader: Optiboot would erase the cause,
// and the old Nano bootloader never comes out of a watchdog reset. If interrupts are off too, the
// second timeout resets the chip.
ISR(WDT_vect)
{
    play(0);
    GPIOR0 = REASON_WATCHDOG; // only a real reset clears this register
    __asm__ volatile("jmp 0");
}

static uint8_t start_watchdog(void)
{
    const uint8_t reason = MCUSR & _BV(WDRF) ? REASON_WATCHDOG : GPIOR0;
    MCUSR = 0;
    wdt_enable(WDTO_120MS);
    WDTCSR |= _BV(WDIE);
    return reason;
}

static void start_pins(void)
{
    DDRB = ON_PORT_B(PIN_LED3) | ON_PORT_B(PIN_LED4) | ON_PORT_B(PIN_LED5);
    DDRD = ON_PORT_D(PIN_LED0) | ON_PORT_D(PIN_LED1) | ON_PORT_D(PIN_LED2) | ON_PORT_D(PIN_SYNC) |
           ON_PORT_D(PIN_BUZZER) | ON_PORT_D(PIN_RELAY);
    PORTC = INPUT_PINS;
}

// All three count F_CPU / 8 up to 255, and start within a microsecond of each other.
static void start_timers(void)
{
    TCCR0B = TCCR1B = TCCR2B = 0;
    TCNT1 = TCNT0 = TCNT2 = 0;
    play(0);
    TCCR0B = _BV(CS01);
    TCCR1B = _BV(WGM12) | _BV(CS11);
    TCCR2B = _BV(CS21);
    TIMSK2 = _BV(TOIE2);
}

static void start_serial(void)
{
    UCSR0A = _BV(U2X0);
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UBRR0 = (F_CPU / 4 / BAUD_RATE - 1) / 2;
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
}

// `bits` are those that the byte at this address is used for.
static uint8_t recall(const uint8_t *address, uint8_t bits)
{
    const uint8_t kept = eeprom_read_byte(address);
    return (kept & ~bits) == (KEPT_SIGNATURE & ~bits) ? kept & bits : 0;
}

static void keep(uint8_t *address, uint8_t bits, uint8_t value, uint8_t *written)
{
    const uint8_t kept = (uint8_t)((KEPT_SIGNATURE & ~bits) | (value & bits));
    if (kept != *written && eeprom_is_ready()) { // so it never waits for the write before
        eeprom_update_byte(address, kept);
        *written = kept;
    }
}

static void keep_state(void)
{
    static uint8_t flags_written, alarm_written;
    keep(FLAGS_ADDRESS, KEPT_FLAGS, box.flags, &flags_written);
    keep(ALARM_ADDRESS, KEPT_ALARM, alarm_kept(&box.alarm), &alarm_written);
}

static void step(void)
{
    uint8_t inputs[BLOCK_TICKS], outputs[BLOCK_TICKS];
    const uint8_t first = (uint8_t)box.tick;
    volatile uint8_t *read = &input_ring[first % RING_TICKS];
    volatile uint8_t *write = &output_ring[(uint8_t)(first + LEAD_TICKS) % RING_TICKS];
    for (uint8_t i = 0; i < BLOCK_TICKS; i++)
        inputs[i] = read[i] ^ ACTIVE_LOW_PINS;
    box_step(&box, inputs, outputs);
    for (uint8_t i = 0; i < BLOCK_TICKS; i++)
        write[i] = outputs[i];
    set_levels();
    set_port_d(ON_PORT_D(PIN_RELAY), alarm_relay(&box.alarm, box.flags));
    keep_state();
    wdt_reset(); // reached only while both the tick and the main loop are alive
}

int main(void)
{
    const uint8_t reason = start_watchdog();
    start_pins();
    box_start(&box, recall(FLAGS_ADDRESS, KEPT_FLAGS), reason);
    alarm_recall(&box.alarm, recall(ALARM_ADDRESS, KEPT_ALARM));
    start_serial();
    start_timers();
    SMCR = _BV(SE); // idle sleep, in which the timers and the UART run
    sei();
    for (;;) {
        if (!outbox_is_empty(&box.outbox) && UCSR0A & _BV(UDRE0))
            UDR0 = outbox_take(&box.outbox);
        const uint8_t late = (uint8_t)(ticks - (uint8_t)box.tick);
        if (late >= BLOCK_TICKS) {
            step();
        } else if (inbox_head != inbox_tail) {
            box_receive(&box, inbox[inbox_tail % INBOX_SIZE], late);
            inbox_tail++;
        } else {
            sleep_cpu(); // until the next tick at the latest
        }
    }
}
