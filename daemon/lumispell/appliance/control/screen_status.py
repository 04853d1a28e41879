"""What a page needs, beside the options, to show a scene as the display does."""

from functools import lru_cache

from lumispell.core.key_row import caption, is_word, spans
from lumispell.core.question import Question
from lumispell.core.scene import Scene
from lumispell.devices.screen_texts import ScreenTexts


def screen_status(scene: Scene) -> dict[str, object]:
    """It is in the person's language, and holds nothing of their draft."""
    texts, target = ScreenTexts.of(scene.language), scene.menu_target
    menu = "" if target is None else "☰ " + texts.hold_for_menu.format(number=target + 1)
    return {
        "said": scene.said and f"✓ {texts.said}: {scene.said}",
        "notice": scene.notice or menu,
        "rest_here": texts.rest_here,
        **_row_status(scene.question),
    }


@lru_cache(maxsize=1)
def _row_status(question: Question | None) -> dict[str, object]:
    """Kept, because the labels view asks many times in each question."""
    if question is None or not question.row:
        instruction = question.instruction if question else ""
        return {"instruction": instruction, "row": [], "spans": [], "captions": []}
    return {
        "instruction": question.instruction,
        "row": [key.label for key in question.row],
        "spans": [span._asdict() for span in spans(question)],
        "captions": [
            None if is_word(option) else caption(option, question)._asdict()
            for option in question.options
        ],
    }
