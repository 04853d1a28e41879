"""What the patient reads and hears, in each packaged language."""

from dataclasses import dataclass

SEIZURE_WARNING = (
    "Flickering light can cause a seizure, even in someone who has never had one. "
    "Do not go on if anyone who can see the lights has epilepsy or is upset by flashing light. "
    "Stop at once at any twitching, dizziness or confusion. "
    "This is not a medical device or a clinical alarm."
)


@dataclass(frozen=True)
class Translations:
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

    def movement(self, name: str) -> str:
        """A movement that the lesson does not teach keeps the name from its recording."""
        return {"fists": self.fists, "feet": self.feet}.get(name, name.capitalize())


_GERMAN = Translations(
    call="Hilfe rufen",
    calling="Ich brauche Hilfe. Bitte kommen.",
    carry_on="Weiter",
    say="Sprechen",
    say_again="Wiederholen",
    delete_word="Wort löschen",
    clear="Alles löschen",
    phrases="Sätze",
    yes_no="Ja / nein",
    spell="Schreiben",
    rest="Ausruhen",
    more="Mehr…",
    menu="Menü",
    yes="Ja",
    no="Nein",
    sure="{answer}: zu {percent} % sicher",
    wake="Wecken",
    look_here="Hierher sehen",
    keep_resting="Weiter ruhen",
    resting="Ruhepause.",
    quiet="Ruhezeit: Wecken per Blick ist aus. Bitte die Taste drücken.",
    light="Licht {number}",
    space="Leerzeichen",
    deleted="gelöscht",
    look_at="Auf Licht {number} sehen",
    look_away="Von den Lichtern wegsehen",
    get_ready="Kalibrierung. Bitte ruhig bleiben und den Hinweisen folgen.",
    get_ready_to_count="Kalibrierung. Bitte ruhig bleiben und die Blitze im Kopf mitzählen.",
    count_light="Die Blitze von Licht {label} zählen",
    count_symbol="Die Blitze von {label} zählen",
    get_ready_to_imagine="Kalibrierung. Bitte ruhig bleiben und sich jede Bewegung vorstellen.",
    imagine_fists="In Gedanken beide Fäuste ballen",
    imagine_feet="In Gedanken beide Füße bewegen",
    relax="Entspannen",
    fists="Fäuste",
    feet="Füße",
    steer_by_imagery="{turn}: drehen. {grow}: wählen.",
    steer_by_switch="Zum Wählen den Taster halten.",
    quick_phrases=(
        "Ich habe Schmerzen",
        "Bitte umlagern",
        "Bitte absaugen",
        "Ich muss zur Toilette",
        "Mir ist zu warm",
        "Mir ist kalt",
        "Danke",
    ),
)

_SPANISH = Translations(
    call="Pedir ayuda",
    calling="Necesito ayuda. Vengan, por favor.",
    carry_on="Seguir",
    say="Decirlo",
    say_again="Repetir",
    delete_word="Borrar palabra",
    clear="Borrar todo",
    phrases="Frases",
    yes_no="Sí / no",
    spell="Escribir",
    rest="Descansar",
    more="Más…",
    menu="Menú",
    yes="Sí",
    no="No",
    sure="{answer}: certeza del {percent} %",
    wake="Despertar",
    look_here="Mire aquí",
    keep_resting="Seguir en reposo",
    resting="En reposo.",
    quiet="Horas de silencio: la mirada no lo despierta. Pulse el botón.",
    light="Luz {number}",
    space="espacio",
    deleted="borrado",
    look_at="Mire la luz {number}",
    look_away="Aparte la vista de las luces",
    get_ready="Calibración. No se mueva y mire adonde se le indique.",
    get_ready_to_count="Calibración. No se mueva y cuente los destellos mentalmente.",
    count_light="Cuente los destellos de la luz {label}",
    count_symbol="Cuente los destellos de {label}",
    get_ready_to_imagine="Calibración. No se mueva e imagine cómo se siente cada movimiento.",
    imagine_fists="Imagine que cierra los puños",
    imagine_feet="Imagine que mueve los pies",
    relax="Relájese",
    fists="Puños",
    feet="Pies",
    steer_by_imagery="{turn}: girar. {grow}: elegir.",
    steer_by_switch="Mantenga el pulsador para elegir.",
    quick_phrases=(
        "Tengo dolor",
        "Cámbienme de postura",
        "Necesito aspiración",
        "Necesito ir al baño",
        "Tengo calor",
        "Tengo frío",
        "Gracias",
    ),
)


def translations_for(language: str) -> Translations:
    """English stands in for the language of a model that is not packaged."""
    return {"de": _GERMAN, "es": _SPANISH}.get(language, Translations())
