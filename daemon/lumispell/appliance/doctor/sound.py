"""Judges whether sound reaches the loudspeaker that was meant, in the voice that was chosen."""

from lumispell.appliance.doctor.diagnosis import Finding, Level, judge_sound
from lumispell.appliance.doctor.probes import Facts

_CHOOSE = "Plug in a USB speaker, or name the card in 'sound.speaker'."


def judge_speaker(facts: Facts, silent: bool = False) -> Finding:
    """`played_on` is where the kernel saw the last speech go. `silent` is as for `judge_sound`."""
    finding = judge_sound(facts, silent)
    cards, meant, played = facts.get("cards", {}), facts.get("card"), facts.get("played_on", [])
    listed = ", ".join(f"{short} ({name})" for short, name in cards.items()) or "none"
    if finding.level is not Level.OK:
        return finding
    if missing := facts.get("missing_speaker"):
        detail = f"The speaker '{missing}' is not plugged in. The sound cards are: {listed}."
        return Finding("sound", Level.FAILED, detail, f"Plug it in. Otherwise: {_CHOOSE}")
    if meant and played and meant not in played:
        detail = f"Sound went to {cards[played[0]]}, and not to {cards[meant]}."
        remedy = "Remove the default in /etc/asound.conf or ~/.asoundrc, or set it on the desktop."
        return Finding("sound", Level.FAILED, detail, remedy)
    used = meant or next(iter(played), None)
    if cards and not meant and (used is None or "hdmi" in f"{used} {cards[used]}".lower()):
        detail = f"No USB speaker is plugged in, so sound may go unheard. The cards are: {listed}."
        return Finding("sound", Level.WARNING, detail, _CHOOSE)
    if facts.get("fell_back"):
        remedy = "Run service/install again, or: pip install --force-reinstall py-nanotts"
        return Finding("sound", Level.WARNING, "Pico failed, so espeak-ng spoke.", remedy)
    if used is None:
        return finding
    where = f"It played on {cards[used]}" if played else f"It will play on {cards[used]}"
    return Finding("sound", Level.OK, f"{where} ({used}). Only an ear can tell the volume.")
