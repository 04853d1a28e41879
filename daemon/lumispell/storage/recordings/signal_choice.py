"""Chooses the EEG and the triggers among a file's signals: by name, by value, or as told."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from lumispell.core.arrays import Floats
from lumispell.core.errors import InputError
from lumispell.storage.recordings.signal_names import SignalKind, kind_of, may_be_eeg
from lumispell.storage.recordings.signal_values import ValueSummary
from lumispell.storage.recordings.source import Hints

MAY_BE_EEG = (SignalKind.EEG, SignalKind.NUMBERED, SignalKind.UNKNOWN)
NO_TRIGGER = "none"

_FEWEST_TO_JUDGE = 32
"""Rows. In fewer, EEG can look like anything."""
_QUIETEST_SHARE = 1 / 30
"""Of the quietest electrode's movement. A sensor in g or in degrees moves far less than that."""
_VOLTS_STEP = 1e-3
"""EEG in microvolts moves more than this from sample to sample, and EEG in volts less."""
_EVENT_SHARE = 0.07
"""Of rows that change: more than for P300 flashes, and less than for a Cyton's accelerometer."""
_MOST_NAMED = 8
_EVENTS = (SignalKind.TRIGGER, SignalKind.LABEL)
_BOOKKEEPING = (SignalKind.TIME, SignalKind.COUNTER)


@dataclass(frozen=True)
class SignalChoice:
    """Which of a file's signals are used, each by its place in the file."""

    eeg: tuple[int, ...]
    channels: tuple[str, ...]
    triggers: tuple[int, ...]
    left_out: tuple[str, ...]
    warnings: tuple[str, ...]


def choose_signals(
    names: Sequence[str],
    kinds: Sequence[SignalKind],
    values: Mapping[int, ValueSummary],
    hints: Hints,
    in_volts: bool = False,
    order: Sequence[int] = (),
) -> SignalChoice:
    """`kinds` is what the names and units say, and `values` has the signals that were looked at.

    A signal with no name has an empty one. `in_volts` is for formats that give each signal a unit,
    where a flat one is a dead electrode. `order` is that of the EEG, if it is not the file's.
    """
    judged = _judged(kinds, values, in_volts)
    ranks = {at: rank for rank, at in enumerate(order)}
    eeg = sorted(_of_kind(judged, SignalKind.EEG), key=lambda at: ranks.get(at, len(ranks)))
    asked = trigger_column(names, hints)
    named = dict(zip(eeg, (names[at] for at in eeg), strict=True))
    if hints.channels:
        named = _as_named(names, kinds, judged, eeg, hints, asked)
    marked = [
        at for at, name in named.items() if hints.channels and kind_of(name) is SignalKind.TRIGGER
    ]
    if hints.trigger and asked is None and hints.trigger.lower() != NO_TRIGGER:
        asked = _place_of(hints.trigger, named.items())
        if asked is None:
            raise InputError(
                f"--trigger '{hints.trigger:.40}' is not one column; give a number from 1 to "
                f"{len(names)}, or a name such as {_listed(names, _likely(judged))}"
            )
    if asked is not None and asked in values and values[asked].is_analogue:
        raise InputError(
            f"{title_of(names, asked)} is an analogue signal, and --trigger needs codes; "
            "turn it into codes, or list the events in a table"
        )
    channels = {
        at: name
        for at, name in named.items()
        if name and at != asked and at not in marked
        if not (hints.channels and kind_of(name) in _BOOKKEEPING)
    }
    if not channels:
        raise InputError(
            f"none of its signals looks like EEG ({_listed(names, range(len(names)))}); "
            "check that it is the right file, or name the EEG with --channels"
        )
    rest = [at for at in range(len(names)) if at not in channels]
    if hints.trigger:
        triggers = [] if asked is None else [asked]
    else:
        triggers = marked or _own_triggers(rest, judged, values)
    warnings = _scale_warnings([values[at] for at in channels if at in values], in_volts)
    if not hints.channels:
        warnings += _channel_warnings(names, kinds, judged, values, asked, in_volts)
    if not hints.trigger:
        warnings += _event_warnings(names, judged, values, [a for a in rest if a not in triggers])
    return SignalChoice(
        tuple(channels),
        tuple(channels.values()),
        tuple(triggers),
        _titles(names, rest),
        tuple(warnings),
    )


def trigger_column(names: Sequence[str], hints: Hints) -> int | None:
    """The place of the signal that `--trigger` names, if it is among the file's own names."""
    wanted = hints.trigger.strip().lower().removeprefix("column ")
    if wanted.isdecimal() and len(wanted) < 6 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    return None if wanted in ("", NO_TRIGGER) else _place_of(wanted, enumerate(names))


def summaries_of(
    kinds: Sequence[SignalKind], blocks: Callable[[list[int]], Iterable[Iterable[Floats]]]
) -> dict[int, ValueSummary]:
    """The values of the signals whose names leave a doubt, from a format that can be read twice.

    `blocks` gives the chosen signals, stretch by stretch. Most are settled by the first stretch.
    """
    doubtful = _of_kind(
        kinds,
        SignalKind.NUMBERED,
        SignalKind.UNKNOWN,
        SignalKind.SPARE,
        SignalKind.PIN,
        SignalKind.LABEL,
    )
    first = next(iter(blocks(doubtful)), ()) if doubtful else ()
    values = dict(zip(doubtful, map(ValueSummary, first), strict=False))
    if still := [at for at, summary in values.items() if summary.is_held]:
        values |= {at: ValueSummary() for at in still}
        for block in blocks(still):
            for at, signal in zip(still, block, strict=True):
                values[at].feed(signal)
    return values


def title_of(names: Sequence[str], at: int) -> str:
    """What `--trigger` takes for this signal: its name, unless that is missing or shared."""
    return names[at] if names[at] and names.count(names[at]) == 1 else f"column {at + 1}"


def _of_kind(kinds: Sequence[SignalKind], *wanted: SignalKind) -> list[int]:
    return [at for at, kind in enumerate(kinds) if kind in wanted]


def _judged(
    kinds: Sequence[SignalKind], values: Mapping[int, ValueSummary], in_volts: bool
) -> list[SignalKind]:
    """With nothing left NUMBERED or UNKNOWN."""
    electrodes = _of_kind(kinds, SignalKind.EEG, SignalKind.NUMBERED)
    steps = [values[at].usual_step for at in electrodes if at in values and values[at].is_wave]
    quietest = _QUIETEST_SHARE * min(steps, default=0.0)

    def judge(kind: SignalKind, found: ValueSummary | None) -> SignalKind:
        if kind in MAY_BE_EEG and found and found.empty + found.texts == found.count:
            return SignalKind.PIN if found.texts else SignalKind.OTHER
        if (
            kind is SignalKind.EEG
            and found
            and found.is_codes
            and found.whole
            and found.highest == 1
        ):
            return SignalKind.PIN  # Digital inputs have names such as I1 too.
        if kind not in (SignalKind.NUMBERED, SignalKind.UNKNOWN):
            return kind
        if found is None or found.count < _FEWEST_TO_JUDGE:
            return SignalKind.EEG
        if found.texts or (found.is_codes and (electrodes or not in_volts)):
            return SignalKind.PIN
        if found.is_count:
            return SignalKind.OTHER
        if kind is SignalKind.NUMBERED or in_volts:
            return SignalKind.EEG
        is_slow = found.is_held or found.usual_step < quietest
        if found.is_rising or (is_slow and (electrodes or found.changes)):
            return SignalKind.OTHER
        return SignalKind.EEG

    return [judge(kind, values.get(at)) for at, kind in enumerate(kinds)]


def _as_named(
    names: Sequence[str],
    kinds: Sequence[SignalKind],
    judged: Sequence[SignalKind],
    eeg: list[int],
    hints: Hints,
    trigger: int | None,
) -> dict[int, str]:
    """`--channels` picks signals by the file's own names, or else names them in its order."""
    given = hints.channels
    own = {name.casefold(): at for at, name in enumerate(names) if name}
    picked = [own.get(name.casefold()) for name in given]
    if None not in picked and (len(given) != len(eeg) or not set(picked) <= set(eeg)):
        return {at: names[at] for at in picked if at is not None}
    with_spares = _of_kind(judged, SignalKind.EEG, SignalKind.SPARE)
    for places in (
        eeg,
        [at for at in eeg if at != trigger],
        with_spares,
        _of_kind(kinds, *MAY_BE_EEG),
        [at for at, name in enumerate(names) if name and may_be_eeg(name)],
        _of_kind(judged, SignalKind.EEG, *_EVENTS),
        _of_kind(judged, SignalKind.EEG, SignalKind.SPARE, *_EVENTS),
        [at for at, kind in enumerate(judged) if kind not in _BOOKKEEPING],
        list(range(len(names))),
    ):
        if len(places) == len(given) and any(given):
            named = dict(zip(places, given, strict=True))
            # One name too many must not turn a marker or a clock into an electrode.
            if not any(
                judged[at] in (*_EVENTS, *_BOOKKEEPING) and kind_of(name) is SignalKind.EEG
                for at, name in named.items()
            ):
                return named
    spares = f" ({len(with_spares)} with its spare inputs)" if len(with_spares) > len(eeg) else ""
    raise InputError(
        f"it has {len(eeg)} EEG channels{spares} among {len(names)} signals, and --channels names "
        f"{len(given)}; give a name for each, with an empty one for a channel to leave out"
    )


def _place_of(wanted: str, names: Iterable[tuple[int, str]]) -> int | None:
    """The one name that equals `wanted`, or else the one that has it in it, as for `D11`."""
    wanted, plain = wanted.strip().casefold(), {at: name.casefold() for at, name in names}
    found = [at for at, name in plain.items() if name == wanted] or [
        at for at, name in plain.items() if wanted in name
    ]
    return found[0] if len(found) == 1 else None


def _own_triggers(
    places: Sequence[int], kinds: Sequence[SignalKind], values: Mapping[int, ValueSummary]
) -> list[int]:
    """Every trigger. If none of them changes, one label stands in."""
    usable = [at for at in places if at not in values or not values[at].is_analogue]
    triggers = [at for at in usable if kinds[at] is SignalKind.TRIGGER]
    if any(at not in values or values[at].changes for at in triggers):
        return triggers
    labels = [at for at in usable if kinds[at] is SignalKind.LABEL and at in values]
    held = [at for at in labels if values[at].is_held]
    return triggers + sorted(held, key=lambda at: not values[at].changes)[:1]


def _likely(kinds: Sequence[SignalKind]) -> Sequence[int]:
    return _of_kind(kinds, *_EVENTS, SignalKind.PIN, SignalKind.SPARE) or range(len(kinds))


def _scale_warnings(eeg: Sequence[ValueSummary], in_volts: bool) -> list[str]:
    if in_volts or not 0 < max((found.usual_step for found in eeg), default=0) < _VOLTS_STEP:
        return []
    return ["its values are too small for microvolts; if they are volts, write names as 'O1 (V)'"]


def _channel_warnings(
    names: Sequence[str],
    kinds: Sequence[SignalKind],
    judged: Sequence[SignalKind],
    values: Mapping[int, ValueSummary],
    trigger: int | None,
    in_volts: bool,
) -> list[str]:
    """What was decided by the values alone, and so may be wrong."""
    warnings = []
    others = [at for at in range(len(names)) if at != trigger]
    if dropped := [a for a in others if kinds[a] in MAY_BE_EEG and judged[a] is not SignalKind.EEG]:
        warnings.append(
            f"left out, since the values are not like EEG: {_listed(names, dropped)}; "
            "--channels overrules this"
        )
    if live := [
        a for a in others if kinds[a] is SignalKind.SPARE and a in values and values[a].is_wave
    ]:
        count = len(_of_kind(judged, SignalKind.EEG, SignalKind.SPARE))
        warnings.append(
            f"left out, but may have an electrode on it: {_listed(names, live)}; "
            f"to use it, give --channels with {count} names"
        )
    guessed = [
        at for at in others if kinds[at] is SignalKind.UNKNOWN and judged[at] is SignalKind.EEG
    ]
    if guessed and not in_volts and _of_kind(kinds, SignalKind.EEG, SignalKind.NUMBERED):
        warnings.append(
            f"taken for EEG, though not named like the rest: {_listed(names, guessed)}; "
            "--channels overrules this"
        )
    return warnings


def _event_warnings(
    names: Sequence[str],
    kinds: Sequence[SignalKind],
    values: Mapping[int, ValueSummary],
    unused: list[int],
) -> list[str]:
    def may_hold_events(at: int) -> bool:
        kind, found = kinds[at], values[at]
        if not (names[at] or found.whole):
            return False  # An accelerometer at rest has few values too.
        if kind in _EVENTS:
            return found.changes > 0
        is_seldom = bool(found.texts) or found.changes < _EVENT_SHARE * found.count
        return kind in (SignalKind.PIN, SignalKind.SPARE) and found.is_codes and is_seldom

    likely = [at for at in unused if at in values and may_hold_events(at)]
    if not likely:
        return []
    return [
        f"there may be events in {_listed(names, likely)}; "
        f"to read them, give --trigger '{title_of(names, likely[0]).removeprefix('column ')}'"
    ]


def _listed(names: Sequence[str], places: Sequence[int]) -> str:
    titles = [f"{title_of(names, at):.40}" for at in places[:_MOST_NAMED]]
    more = len(places) - len(titles)
    return ", ".join(titles) + (f" and {more} more" if more else "")


def _titles(names: Sequence[str], places: Sequence[int]) -> tuple[str, ...]:
    """Each name once, and columns that have none as ranges."""
    titles = list(dict.fromkeys(names[at] for at in places if names[at]))
    unnamed = [at + 1 for at in places if not names[at]]
    for _, run in groupby(enumerate(unnamed), lambda pair: pair[1] - pair[0]):
        first, *rest = (number for _, number in run)
        titles.append(f"columns {first}-{rest[-1]}" if rest else f"column {first}")
    return tuple(titles)
