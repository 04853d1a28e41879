"""Writes small recordings in the formats that MNE and pyxdf read."""

import struct

import numpy as np


def _sized(count):
    return b"\x04" + struct.pack("<I", count)


def xdf_chunk(tag, number, content):
    body = struct.pack("<HI", tag, number) + content
    return _sized(len(body)) + body


def xdf_header(number, name, kind, rate, channels, form="float32"):
    """Each channel is its label, unit and type."""
    listed = "".join(
        f"<channel><label>{label}</label><unit>{unit}</unit><type>{held}</type></channel>"
        for label, unit, held in channels
    )
    text = (
        f"<info><name>{name}</name><type>{kind}</type><nominal_srate>{rate}</nominal_srate>"
        f"<channel_count>{len(channels)}</channel_count><channel_format>{form}</channel_format>"
        f"<desc><channels>{listed}</channels></desc></info>"
    )
    return xdf_chunk(2, number, text.encode())


def xdf_samples(number, times, rows):
    def cells(row):
        if isinstance(row, str):
            return _sized(len(row.encode())) + row.encode()
        return np.asarray(row, "<f4").tobytes()

    samples = (b"\x08" + struct.pack("<d", t) + cells(r) for t, r in zip(times, rows, strict=True))
    return xdf_chunk(3, number, _sized(len(times)) + b"".join(samples))


def xdf_stream(number, name, eeg, times, channels, kind="EEG", rate=250, offset=0.0):
    """`offset` is what the recording computer's clock adds to this stream's."""
    parts = [xdf_header(number, name, kind, rate, channels)]
    for at in range(0, len(times), 100):
        parts.append(xdf_samples(number, times[at : at + 100], eeg.T[at : at + 100]))
        parts.append(xdf_chunk(4, number, struct.pack("<dd", times[at], offset)))
    return b"".join(parts)


def xdf_markers(number, events):
    header = xdf_header(number, "cues", "Markers", 0, [("", "", "")], "string")
    return header + xdf_samples(number, *zip(*events, strict=True))


def write_gdf(path, eeg, rate, labels, events):
    """Version 1.25, in records of one second, at 0.1 µV a count. Events are (sample, code)."""
    count, records = len(eeg), eeg.shape[1] // rate
    header = b"GDF 1.25" + b"X X".ljust(80) + b"X".ljust(80) + b"2024010210000000"
    header += struct.pack("<q", 256 * (count + 1)) + bytes(44)
    header += struct.pack("<qIII", records, 1, 1, count)
    header += b"".join(label.encode().ljust(16) for label in labels) + b" " * 80 * count
    header += b"uV".ljust(8) * count
    for form, value in (("<d", -3000), ("<d", 3000), ("<q", -30_000), ("<q", 30_000)):
        header += struct.pack(form, value) * count
    header += b" " * 80 * count + struct.pack("<i", rate) * count + struct.pack("<i", 3) * count
    counts = np.round(10 * eeg).astype("<i2").reshape(count, records, rate).transpose(1, 0, 2)
    places, codes = np.array(events).T
    table = b"\x01" + rate.to_bytes(3, "little") + struct.pack("<I", len(events))
    table += (places + 1).astype("<u4").tobytes() + codes.astype("<u2").tobytes()
    path.write_bytes(header + bytes(32 * count) + counts.tobytes() + table)
    return path


def write_with_mne(path, eeg, rate, labels, events):
    """In the format that the suffix names."""
    import mne

    if path.suffix == ".gdf":
        return write_gdf(path, eeg, rate, labels, events)
    raw = mne.io.RawArray(eeg * 1e-6, mne.create_info(labels, rate, "eeg"), verbose="error")
    places, codes = np.array(events).T
    raw.set_annotations(mne.Annotations(places / rate, 0, [f"{code}" for code in codes]))
    if path.suffix == ".fif":
        raw.save(path, verbose="error")
    else:
        raw.export(path, verbose="error")
    return path
