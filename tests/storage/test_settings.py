import pytest

from lumispell.core.errors import InputError
from lumispell.storage.config import Config
from lumispell.storage.settings import declared_settings, with_settings
from lumispell.storage.toml_tables import Within
from tests.support import settings_docs


def test_a_declaration_gives_everything_about_its_setting():
    brightness, layout = (
        declared_settings()[key] for key in ("lights.brightness", "display.layout")
    )
    assert (brightness.kind, brightness.bounds, brightness.personal) == (
        float,
        Within(0.05, 1),
        True,
    )
    assert layout.choices == ("horizontal", "vertical")
    assert not declared_settings()["headset.port"].personal


def test_every_default_passes_its_own_check():
    defaults = {key: setting.default for key, setting in declared_settings().items()}
    given = {key: value for key, value in defaults.items() if value is not None}
    assert with_settings(Config(), given) == Config()


def test_values_by_key_are_checked_as_the_file_is():
    config = with_settings(Config(), {"display.layout": "Vertical", "lights.brightness": 1})
    assert (config.display.layout, config.lights.brightness) == ("vertical", 1.0)
    for values, cause in [
        ({"lights.brightness": 2}, "from 0.05 to 1"),
        ({"lights.brigtness": 1}, "did you mean 'lights.brightness'"),
        ({"bedside.quiet_hours": "late"}, "not a span of time"),
    ]:
        with pytest.raises(InputError, match=cause):
            with_settings(Config(), values)


def test_the_sample_config_and_the_manual_follow_the_declarations():
    assert settings_docs.SAMPLE.read_text() == settings_docs.sample_config(), "run: make settings"
    assert settings_docs.MANUAL.read_text() == settings_docs.manual(), "run: make settings"
