"""What the person reads and hears, in English. Each language folder translates it."""

from dataclasses import dataclass

from lumispell.language.folders import Texts

SEIZURE_WARNING = (
    "Flickering light can cause a seizure, even in someone who has never had one. "
    "Do not go on if anyone who can see the lights has epilepsy or is upset by flashing light. "
    "Stop at once at any twitching, dizziness or confusion. "
    "This is not a medical device or a clinical alarm."
)


@dataclass(frozen=True)
class Translations(Texts):
    """What the person reads and hears in the dialogue and in calibration."""

    SECTION = "dialogue"

    call: str = "Call for help"
    calling: str = "I need help. Please come."
    carry_on: str = "Carry on"
    say: str = "Say it"
    say_again: str = "Say again"
    delete_word: str = "Delete word"
    clear: str = "Clear"
    phrases: str = "Phrases"
    yes_no: str = "Yes / no"
    spell: str = "Spell"
    rest: str = "Rest"
    more: str = "More…"
    menu: str = "Menu"
    yes: str = "Yes"
    no: str = "No"
    sure: str = "{answer}: {percent} % sure"
    """Not used by the dialogue, which speaks an answer alone."""
    wake: str = "Wake"
    look_here: str = "Look here"
    keep_resting: str = "Keep resting"
    resting: str = "Resting."
    quiet: str = "Quiet hours: gaze cannot wake the speller. Press the button."
    light: str = "Light {number}"
    space: str = "space"
    deleted: str = "deleted"
    look_at: str = "Look at light {number}"
    look_away: str = "Look away from the lights"
    get_ready: str = "Calibration. Keep still, and look where you are asked to."
    get_ready_to_count: str = "Calibration. Keep still, and count the flashes in your head."
    count_light: str = "Count the flashes of light {label}"
    count_symbol: str = "Count the flashes of {label}"
    get_ready_to_imagine: str = "Calibration. Keep still, and imagine how each movement feels."
    imagine_fists: str = "Imagine clenching both fists"
    imagine_feet: str = "Imagine moving both feet"
    relax: str = "Relax"
    fists: str = "Fists"
    feet: str = "Feet"
    steer_by_imagery: str = "{turn}: turn. {grow}: choose."
    steer_by_switch: str = "Hold the switch to choose."
    quick_phrases: tuple[str, ...] = (
        "I am in pain",
        "Please move me",
        "I need suction",
        "I need the toilet",
        "I am too hot",
        "I am too cold",
        "Thank you",
    )
    back: str = "Back"
    asking: str = "{label}?"
    undo: str = "Undo"
    not_now: str = "Not now"
    still_there: str = "Your gaze has stayed on one light."
    did_you_mean: str = "Did you mean “{text}”"
    keep_it: str = "Keep it"
    take_it_back: str = "Take it back"
    on_hold: str = "Your text is kept. Take your time."
    save_phrase: str = "Save as phrase"
    settings: str = "Settings"
    slower: str = "Slower"
    faster: str = "Faster"
    dimmer: str = "Dimmer"
    brighter: str = "Brighter"
    quieter: str = "Quieter"
    louder: str = "Louder"
    hide_draft: str = "Hide draft from phone"
    show_draft: str = "Show draft on phone"
    help_is_coming: str = "Your call was heard. Help is coming."
    cannot_call: str = "The speller cannot be used to call for help."
    warning: str = SEIZURE_WARNING
    paused: str = "Paused."
    stopped: str = "Stopped."
    until_resumed: str = "The lights stay off until resumed."
    calibrate_first: str = "Calibrate before spelling."
    off_on_purpose: str = "The headset is off on purpose."
    headset_fault: str = (
        "Check the headset: it must be on and charged, and its USB stick plugged in."
    )
    electrodes_fault: str = "No electrode has contact. Put the cap on, and check the ear clips."
    leds_fault: str = "Check the LED box and its cable. If it was stopped, hold OK for two seconds."
    display_fault: str = "Check the display and its cable."
    other_fault: str = "The speller has a fault. The carer's page gives the cause."
    saved: str = "Saved among your phrases."
    not_saved: str = "Not saved: it is too long, or there are too many phrases."
    one_moment: str = "One moment."
    ready: str = "Ready"
    press_to_start: str = "Press the button to start."

    def fault(self, source: str, detail: str) -> str:
        """What to check. Devices give their `detail` in English; other languages name the part."""
        if self.other_fault == Translations.other_fault:
            return detail
        return getattr(self, f"{source}_fault", self.other_fault)

    def movement(self, name: str) -> str:
        """A movement that calibration does not teach keeps the name from its recording."""
        return {"fists": self.fists, "feet": self.feet}.get(name, name.capitalize())


def translations_for(language: str) -> Translations:
    """English stands in for the language of a model that is not packaged."""
    return Translations.of(language)
