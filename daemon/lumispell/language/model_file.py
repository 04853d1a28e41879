"""The model file: a tree of letter sequences at three bytes a node, checked whole on opening.

Nodes are numbered breadth first from the root, 0. After the preamble and a JSON header come three
arrays of one byte a node (symbol, weight, number of children), then the CRC-32 of all before it.
"""

import json
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from lumispell.core.errors import InputError
from lumispell.language.alphabet import Alphabet, alphabet_for

VERSION = 1
# Limits on what is opened, far above any useful model, so that a damaged file fails quickly.
MOST_BYTES = 256 << 20
MOST_ORDER = 24
BLOCK = 32
"""Where a node's children begin is remembered once in this many nodes, and summed in between."""

# Nats. One byte then spans a factor of e^21 in the odds, in steps of 9%.
WEIGHT_STEP = 1 / 12
NEUTRAL_WEIGHT = 72
"""A stored weight w multiplies its symbol's odds by exp(WEIGHT_STEP (w - NEUTRAL_WEIGHT))."""

_MAGIC = b"LUMISPLM"
_PREAMBLE = struct.Struct("<8sHHI")  # magic, version, header bytes, nodes
_CHECKSUM = struct.Struct("<I")
# Nodes that are checked at once, which bounds the memory that opening takes.
_CHUNK = 2048 * BLOCK

Bytes = NDArray[np.uint8]


@dataclass(frozen=True)
class ModelHeader:
    """What a model file says of itself: its alphabet, its order and its uniform share."""

    alphabet: Alphabet
    order: int
    uniform: float


@dataclass(frozen=True)
class ModelLayout:
    """Where the three arrays begin in a file, and the first child of each block's first node."""

    header: ModelHeader
    symbols_at: int
    weights_at: int
    children_at: int
    first_children: NDArray[np.uint32]


def most_nodes(header: ModelHeader, size: int) -> int:
    """How many nodes, beside the root, fit a file of `size` bytes."""
    root = np.zeros(1, np.uint8)
    return (size - len(pack(header, root, root, root))) // 3


def pack(header: ModelHeader, symbols: Bytes, weights: Bytes, children: Bytes) -> bytes:
    facts = {
        "language": header.alphabet.language,
        "letters": header.alphabet.letters,
        "order": header.order,
        "uniform": header.uniform,
    }
    text = json.dumps(facts).encode()
    preamble = _PREAMBLE.pack(_MAGIC, VERSION, len(text), len(symbols))
    body = b"".join([preamble, text, symbols.tobytes(), weights.tobytes(), children.tobytes()])
    return body + _CHECKSUM.pack(zlib.crc32(body))


def check(file: BinaryIO, name: str) -> ModelLayout:
    """Read a model through a small buffer, and refuse it unless every later look-up is safe."""
    size = file.seek(0, 2)
    file.seek(0)
    preamble = file.read(_PREAMBLE.size)
    if not preamble.startswith(_MAGIC):
        raise InputError(f"{name} is not a language model; make one with 'lumispell model train'")
    if size > MOST_BYTES:
        raise _spoilt(name, f"over the limit of {MOST_BYTES >> 20} MB")
    if len(preamble) < _PREAMBLE.size:
        raise _spoilt(name, "cut short")
    _, version, header_size, nodes = _PREAMBLE.unpack(preamble)
    if version > VERSION:
        raise InputError(
            f"{name} is a version {version} language model and this Lumispell reads version "
            f"{VERSION}; upgrade Lumispell"
        )
    symbols_at = _PREAMBLE.size + header_size
    checksum_at = symbols_at + 3 * nodes
    if size < checksum_at + _CHECKSUM.size:
        raise _spoilt(name, "cut short")
    try:
        _verify_checksum(file, checksum_at)
        file.seek(_PREAMBLE.size)
        header = _parse_header(file.read(header_size))
        if max(int(part.max()) for part in _chunks(file, symbols_at, nodes)) >= len(
            header.alphabet.learnt
        ):
            raise ValueError("a symbol is outside the alphabet")
        first_children = _index(file, symbols_at + 2 * nodes, nodes)
    except (ValueError, RecursionError, InputError) as error:
        raise _spoilt(name, "damaged") from error
    return ModelLayout(
        header, symbols_at, symbols_at + nodes, symbols_at + 2 * nodes, first_children
    )


def _spoilt(name: str, how: str) -> InputError:
    return InputError(f"the language model {name} is {how}; copy, install or train it again")


def _chunks(file: BinaryIO, start: int, size: int) -> Iterator[Bytes]:
    file.seek(start)
    for done in range(0, size, _CHUNK):
        yield np.frombuffer(file.read(min(_CHUNK, size - done)), np.uint8)


def _verify_checksum(file: BinaryIO, checksum_at: int) -> None:
    checksum = 0
    for part in _chunks(file, 0, checksum_at):
        checksum = zlib.crc32(part.data, checksum)
    if file.read(_CHECKSUM.size + 1) != _CHECKSUM.pack(checksum):
        raise ValueError("wrong checksum")


def _parse_header(text: bytes) -> ModelHeader:
    match json.loads(text):
        case {
            "language": str(language),
            "letters": str(letters),
            "order": int(order),
            "uniform": int(uniform) | float(uniform),
        } if 0 <= order <= MOST_ORDER and 0 <= uniform <= 1:
            return ModelHeader(alphabet_for(language, letters), order, uniform)
    raise ValueError("unusable header")


def _index(file: BinaryIO, children_at: int, nodes: int) -> NDArray[np.uint32]:
    in_blocks = [
        np.add.reduceat(part, np.arange(0, len(part), BLOCK), dtype=np.uint32)
        for part in _chunks(file, children_at, nodes)
    ]
    firsts = np.concatenate([np.ones(1, np.uint32), *in_blocks])
    if firsts.sum(dtype=np.int64) != nodes:
        raise ValueError("the nodes do not form a tree")
    return np.cumsum(firsts, dtype=np.uint32, out=firsts)
