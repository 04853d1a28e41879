"""Writes the sample config and the manual's table of settings from their declarations."""

import json
import textwrap
from itertools import groupby

from lumispell.storage.config import CONFIG_VERSION, Config
from lumispell.storage.paths import SERVICE_SOCKET
from lumispell.storage.settings import declared_settings
from tests.support.data import ROOT

SAMPLE, MANUAL = ROOT / "service/config.toml", ROOT / "docs/configuration.md"
TABLE_HEAD = "| Key | Default | Allowed | Belongs to | Meaning |\n|---|---|---|---|---|\n"
SET_IN_SAMPLE = {"storage.socket": str(SERVICE_SOCKET)}


def allowed(setting):
    if setting.bounds:
        span = f"{setting.bounds.low:g} to {setting.bounds.high:g}"
        return f"{span} entries" if setting.kind is tuple else span
    return ", ".join(f"`{choice}`" for choice in setting.choices)


def comment(text):
    return textwrap.wrap(text.replace("`", '"'), 100, initial_indent="# ", subsequent_indent="# ")


def sample_config():
    lines = [SAMPLE.read_text().partition("version =")[0] + f"version = {CONFIG_VERSION}"]
    for section, settings in groupby(declared_settings().values(), lambda s: s.key.split(".")[0]):
        lines += ["", f"[{section}]", *comment(getattr(Config(), section).__doc__)]
        for setting in settings:
            name, limits = setting.key.split(".")[1], allowed(setting)
            lines += comment(setting.help + (f" Allowed: {limits}." if limits else ""))
            if setting.key in SET_IN_SAMPLE:
                lines.append(f"{name} = {json.dumps(SET_IN_SAMPLE[setting.key])}")
            elif setting.default is None:
                lines.append(f"# {name} is not set unless you add it.")
            else:
                lines.append(f"#{name} = {json.dumps(setting.default)}")
    return "\n".join(lines) + "\n"


def manual():
    rows = [
        f"| `{setting.key}` | {'' if setting.default is None else code(setting.default)} "
        f"| {allowed(setting)} | {'Person' if setting.personal else 'Kit'} | {setting.help} |\n"
        for setting in declared_settings().values()
    ]
    return MANUAL.read_text().partition("| Key |")[0] + TABLE_HEAD + "".join(rows)


def code(value):
    return f"`{json.dumps(value)}`"


if __name__ == "__main__":
    SAMPLE.write_text(sample_config())
    MANUAL.write_text(manual())
