"""Sends whatever would be heard to a file, and lists sound cards as the kernel does."""

import shutil


def loudspeaker_in(folder):
    """The environment under which ALSA programs add their 16-bit samples to `folder/heard`."""
    settings = folder / "alsa.conf"
    settings.write_text(
        'pcm.default { type file; slave.pcm { type null }; format "raw"; '
        f'file "|cat >> {folder}/heard" }}\n'
    )
    return {"ALSA_CONFIG_PATH": str(settings), "PULSE_SERVER": f"unix:{folder}/no-pulse"}


HDMI = ("vc4hdmi", "vc4-hdmi", "vc4-hdmi", "playback 1")
JACK = ("Headphones", "bcm2835_headpho", "bcm2835 Headphones", "playback 8")
WEBCAM = ("C270", "USB-Audio", "HD Webcam C270", "capture 1")
SPEAKER = ("UACDemoV10", "USB-Audio", "UACDemo - V1.0", "playback 1 : capture 1")


def plug_in(asound, *cards, playing=None):
    """Lays out `asound` as /proc/asound is with these cards."""
    shutil.rmtree(asound, ignore_errors=True)
    listed = streams = ""
    for number, card in enumerate(cards):
        short, driver, name, directions = card
        listed += f"{number:2} [{short:15}]: {driver} - {name}\n{'':22}{name} at bus 1\n"
        streams += f"{number:02}-00: {name} : {name} : {directions}\n"
        (stream := asound / f"card{number}/pcm0p/sub0").mkdir(parents=True)
        (stream / "status").write_text("state: RUNNING\n" if card == playing else "closed\n")
    (asound / "cards").write_text(listed)
    (asound / "pcm").write_text(streams)
