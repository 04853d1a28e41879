"""The compiled image in simavr with the real driver, judged from the pins in simulated time."""

import shutil
import subprocess

import pytest

from lumispell.core.scene import Light, Scene, State
from tests.support.kit import (
    DARK,
    FLICKER,
    STEADY,
    connected_kit,
    measure_flicker,
    seconds_to_dark,
    send_garbage,
)
from tests.support.native_box import SKETCH
from tests.support.simavr import LEDS, read_hex

EXTREMES = Scene(
    State.STUDY,
    lights=(Light(1), Light(60), Light(59.99, 0.05, 0.2), Light(40, duty=0.9), Light(15.01, 0.01)),
)


@pytest.fixture
def kit(tmp_path):
    with connected_kit(tmp_path) as connected:
        yield connected


@pytest.mark.parametrize("busy", [False, True])
@pytest.mark.parametrize("scene", [FLICKER, EXTREMES], ids=["defaults", "extremes"])
@pytest.mark.slow
def test_frequency_duty_and_jitter(kit, scene, busy):
    for timing in measure_flicker(kit, scene, 6, busy):
        assert abs(timing.frequency_error) < 1e-4
        assert abs(timing.duty_error) < 0.01
        assert timing.jitter < 0.25e-3
    assert kit.box.untouched_ram() > 900


@pytest.mark.parametrize("error", [0.005, -0.005])
@pytest.mark.slow
def test_a_clock_that_is_off_is_trimmed(tmp_path, error):
    with connected_kit(tmp_path, clock_error=error) as kit:
        assert all(
            abs(timing.frequency_error) < 5e-4 for timing in measure_flicker(kit, FLICKER, 3)
        )
        assert kit.driver.status()["clock_error"] == pytest.approx(error, abs=5e-4)


def test_channels_start_together_with_their_own_phase_and_brightness(kit):
    lights = tuple(Light(10, (i + 1) / 6, phase=i / 8) for i in range(6))
    kit.run(0.5, Scene(State.STUDY, lights=lights))
    (onset,) = kit.box.edges("sync")
    for led, light in zip(LEDS, lights, strict=True):
        first_fall = (0.5 - light.phase) % 1 / 10 or 0.1
        assert kit.box.edges(led)[1] - onset == pytest.approx(first_fall, abs=0.3e-3)
        assert kit.box.brightness(led) == pytest.approx(0.75 * light.brightness, abs=0.005)


@pytest.mark.parametrize("bootloader", [None, "optiboot", "old"])
@pytest.mark.slow
def test_every_output_is_off_from_boot_until_it_is_asked_for(tmp_path, bootloader):
    with connected_kit(tmp_path, bootloader=bootloader) as kit:
        kit.run(0.5)
        assert not any(len(kit.box.edges(name)) for name in (*LEDS, "sync", "buzzer", "relay"))


def test_dark_within_a_second_of_the_host_falling_silent(kit):
    assert 0.75 < seconds_to_dark(kit, STEADY, lambda: kit.box.sleep(2)) < 1
    kit.run(1.25, STEADY)
    assert kit.driver.status()["last_shutdown"] == "lease"
    assert kit.box.is_on("led0")


def test_dark_within_20_ms_of_the_stop_button_with_no_host(kit):
    assert 0 < seconds_to_dark(kit, STEADY, lambda: kit.box.press("stop", 0.05)) < 0.02


def test_a_stop_outlasts_the_host_a_reset_and_a_power_cut(kit):
    kit.box.press("stop")
    kit.box.reset()
    kit.run(1, STEADY)
    kit.box.unplug()
    kit.run(0.5, STEADY)
    kit.box.plug()
    kit.run_until(lambda: "stop button" in kit.driver.problem, STEADY)
    kit.run(0.5, STEADY)
    assert not len(kit.box.edges("led0"))
    assert kit.driver.status()["last_shutdown"] == "stop"


def test_garbage_lights_nothing_and_the_next_good_frame_works(kit):
    send_garbage(kit, 600, seed=1)
    assert not any(len(kit.box.edges(name)) for name in (*LEDS, "sync", "buzzer", "relay"))
    kit.turn(STEADY)
    assert all(map(kit.box.is_on, LEDS))


@pytest.mark.parametrize("bootloader", ["optiboot", "old"])
@pytest.mark.slow
def test_a_hung_main_loop_goes_dark_and_restarts_with_either_bootloader(tmp_path, bootloader):
    with connected_kit(tmp_path, bootloader=bootloader) as kit:
        assert seconds_to_dark(kit, STEADY, lambda: (kit.box.hang(), kit.box.sleep(0.2))) < 0.005
        kit.run(1, STEADY)
        assert kit.driver.status()["last_shutdown"] == "watchdog"
        assert kit.box.is_on("led0")


def test_a_hang_with_interrupts_off_is_ended_by_a_real_reset(kit):
    def hang():
        kit.box.hang(interrupts=False)
        kit.box.sleep(0.5)

    assert seconds_to_dark(kit, STEADY, hang) < 0.3
    kit.run(1, DARK)
    assert kit.driver.status()["last_shutdown"] == "watchdog"


@pytest.mark.skipif(not shutil.which("arduino-builder"), reason="needs arduino-builder")
@pytest.mark.parametrize("board", ["uno", "nano:cpu=atmega328old"])
@pytest.mark.slow
def test_the_image_that_the_arduino_ide_builds_works_too(tmp_path, board):
    (build := tmp_path / "build").mkdir()
    command = ["arduino-builder", "-compile", "-fqbn", f"arduino:avr:{board}", "-build-path", build]
    for folder in ("/usr/share/arduino/hardware", "/usr/share/arduino-builder"):
        command += ["-hardware", folder]
    # Debian 12's Arduino core needs this for any sketch at all.
    command += ["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"]
    subprocess.run([*command, "-tools", "/usr/bin", SKETCH / "lumispell_box.ino"], check=True)
    with connected_kit(tmp_path, image=read_hex(build / "lumispell_box.ino.hex")) as kit:
        assert all(timing.jitter < 0.25e-3 for timing in measure_flicker(kit, FLICKER, 1, True))
