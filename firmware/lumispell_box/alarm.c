// Decides when the alarm sounds and when the relay is on.
#include "alarm.h"

#include "safety.h"

_Static_assert(DEAD_HOST_BLOCKS <= UINT16_MAX, "the silence is counted in 16 bits");

static bool host_is_dead(const Alarm *alarm)
{
    return alarm->watching && alarm->silent_blocks >= DEAD_HOST_BLOCKS;
}

void alarm_recall(Alarm *alarm, uint8_t kept)
{
    alarm->relay = kept & KEPT_RELAY;
    alarm->watching = kept & KEPT_WATCHING;
}

uint8_t alarm_kept(const Alarm *alarm)
{
    return (uint8_t)(alarm->relay | (alarm->watching ? KEPT_WATCHING : 0));
}

void alarm_obey(Alarm *alarm, const Watch *watch)
{
    alarm->asked = watch->alarm;
    alarm->silenced &= alarm->asked;
    alarm->watching = watch->watching;
    if (watch->relay <= RELAY_FAIL_SAFE)
        alarm->relay = watch->relay;
}

void alarm_silence(Alarm *alarm)
{
    alarm->silenced = alarm->asked;
    if (host_is_dead(alarm))
        alarm->watching = false;
}

bool alarm_step(Alarm *alarm)
{
    if (alarm->silent_blocks < DEAD_HOST_BLOCKS)
        alarm->silent_blocks++;
    return host_is_dead(alarm) || (alarm->asked && !alarm->silenced);
}

bool alarm_relay(const Alarm *alarm, uint8_t flags)
{
    const bool help_is_needed = flags & (FLAG_CALLING | FLAG_ALARM);
    if (alarm->relay == RELAY_FAIL_SAFE)
        return !help_is_needed && alarm->watching && flags & FLAG_GREETED;
    return alarm->relay == RELAY_ALARM ? help_is_needed : flags & FLAG_CALLING;
}
