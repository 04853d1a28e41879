"""The circuit, in small parts that each begin at an Arduino pin."""

from matplotlib.figure import Figure
from schemdraw import Drawing, elements

from hardware.draw.canvas import Pins, canvas, write

Place = tuple[float, float]


def schematic(pins: Pins) -> Figure:
    figure, axes = canvas(36, 27, 0.36)
    drawing = Drawing(canvas=axes, show=False)
    drawing.config(unit=2.4, fontsize=10, lw=1.3)
    label = {name: pin["arduino"] for name, pin in pins.items()}
    for channel in range(6):
        _led(drawing, (2.5, 24 - 2.1 * channel), label[f"led{channel}"], channel + 1)
    write(axes, 5.5, 11.9, "The LEDs' ground is J1.7")
    _buttons(drawing, (14, 24), label)
    _buzzer(drawing, (14, 13.5), label["buzzer"])
    _relay(drawing, (25.5, 18), label["relay"])
    _sync(drawing, (2.5, 7), label["sync"])
    _light_sensor(drawing, (21, 5.5), label["photodiode"])
    write(axes, 31, 8, "U2: 8 to 5V; 4, 5 and 6 to GND;\n100 nF from 8 to 4")
    drawing.draw(show=False)
    headings = {
        "Lights": (5, 26.2),
        "Buttons and buzzer": (17, 26.2),
        "Call relay": (30, 26.2),
        "Sync to the Cyton (optional)": (7, 10.6),
        "Light sensor (optional)": (27, 10.6),
    }
    for text, place in headings.items():
        write(axes, *place, text, size=12, weight="bold")
    axes.set(xlim=(0, 36), ylim=(-1.5, 27))
    return figure


def _pin(drawing: Drawing, place: Place, name: str) -> None:
    drawing.add(elements.Dot(open=True).at(place).label(name, "left"))


def _leg(drawing: Drawing, place: Place, number: int) -> None:
    drawing.add(elements.Label().at((place[0], place[1] + 0.25)).label(str(number), fontsize=8))


def _led(drawing: Drawing, place: Place, pin: str, number: int) -> None:
    _pin(drawing, place, pin)
    drawing.add(elements.ResistorIEC().right().label(f"R{number} 330 Ω"))
    drawing.add(elements.Dot(open=True).label(f"J1.{number}", "bottom"))
    drawing.add(elements.LED().right().length(3).label(f"LED{number}", "bottom"))
    drawing.add(elements.Ground())


def _buttons(drawing: Drawing, place: Place, label: dict[str, str]) -> None:
    x, y = place
    _pin(drawing, place, label["stop"])
    drawing.add(elements.Button(nc=True).right().length(5).label("S1 STOP, normally closed"))
    drawing.add(elements.Ground())
    _pin(drawing, (x, y - 2.6), label["ok"])
    drawing.add(elements.Button().right().length(5).label("S2 OK"))
    drawing.add(elements.Ground())
    _pin(drawing, (x, y - 5.2), label["select"])
    fork = drawing.add(elements.ResistorIEC().right().dot().label("R7 1 kΩ")).end
    drawing.add(elements.Button().right().length(3.4).label("S3 SELECT"))
    drawing.add(elements.Ground())
    drawing.add(elements.Line().at(fork).down(2.3))
    drawing.add(elements.Switch().right().length(3.4).label("J2 own switch", "bottom"))
    drawing.add(elements.Ground())


def _buzzer(drawing: Drawing, place: Place, pin: str) -> None:
    _pin(drawing, place, pin)
    drawing.add(elements.ResistorIEC().right().label("R8 220 Ω"))
    drawing.add(elements.Crystal().right().length(3.4).label("BZ1 piezo"))
    drawing.add(elements.Ground())


def _relay(drawing: Drawing, place: Place, pin: str) -> None:
    _pin(drawing, place, pin)
    base = drawing.add(elements.ResistorIEC().right().dot().label("R9 1 kΩ")).end
    drawing.add(elements.ResistorIEC().down().label("R10\n10 kΩ"))
    drawing.add(elements.Ground())
    drawing.add(elements.Line().at(base).right(0.6))
    transistor = drawing.add(elements.BjtNpn(circle=True).right().label("Q1 BC337"))
    drawing.add(elements.Ground().at(transistor.emitter))
    foot = drawing.add(elements.Line().at(transistor.collector).up(1.2).dot()).end
    top = drawing.add(elements.Inductor().up().length(3).dot().label("K1", "top")).end
    drawing.add(elements.Vdd().label("5V"))
    drawing.add(elements.Line().at(foot).left(2.2))
    drawing.add(elements.Diode().up().length(3).label("V1\n1N4148"))
    drawing.add(elements.Line().to(top))
    contact = elements.Switch().at((foot.x + 2, foot.y)).up().length(3)
    drawing.add(contact.dot(open=True).idot(open=True).label("K1 contact\nto J3", "bottom"))


def _sync(drawing: Drawing, place: Place, pin: str) -> None:
    _pin(drawing, place, pin)
    drawing.add(elements.ResistorIEC().right().length(3).label("R11 470 Ω"))
    coupler = drawing.add(elements.Optocoupler().right().anchor("anode").label("U1 PC817", "top"))
    legs = (coupler.anode, coupler.cathode, coupler.emitter, coupler.collector)
    for number, leg in enumerate(legs, 1):
        _leg(drawing, (leg.x + (-0.25 if number < 3 else 0.25), leg.y), number)
    drawing.add(elements.Line().at(coupler.cathode).left(1.2))
    drawing.add(elements.Ground())
    drawing.add(_cyton_wire("DVDD (3.3 V)").at(coupler.collector).right(3))
    fork = drawing.add(elements.Line().at(coupler.emitter).right(1.2).dot()).end
    drawing.add(elements.ResistorIEC().right().length(2.8).label("R14 1 kΩ", "bottom"))
    drawing.add(_cyton_wire("D12").right(0.2))
    drawing.add(elements.ResistorIEC().at(fork).down().length(3).label("R12 2.2 kΩ", "top"))
    drawing.add(_cyton_wire("GND, never the Arduino's").right(1.8))


def _cyton_wire(name: str) -> elements.Line:
    return elements.Line().dot(open=True).label(f"Cyton {name}", "right")


def _light_sensor(drawing: Drawing, place: Place, pin: str) -> None:
    sensor = elements.Photodiode().at(place).up().length(2.8).idot()
    drawing.add(sensor.label("V2\nBPW34", "bottom"))
    drawing.add(elements.Vdd().label("5V"))
    drawing.add(elements.ResistorIEC().at(place).down().length(3).label("R13\n1 MΩ"))
    drawing.add(elements.Ground())
    fork = drawing.add(elements.Line().at(place).right(2.6).dot()).end
    drawing.add(elements.Capacitor().down().length(3).label("C1\n470 pF"))
    drawing.add(elements.Ground())
    drawing.add(elements.Line().at(fork).right(6))
    comparator = drawing.add(elements.Opamp().right().anchor("in1").label("U2 LM393", "top"))
    for number, leg in enumerate((comparator.out, comparator.in1, comparator.in2), 1):
        _leg(drawing, (leg.x + (0.2 if number == 1 else -0.25), leg.y), number)
    output = drawing.add(elements.Line().at(comparator.out).right(0.7).dot()).end
    drawing.add(elements.Line().right(0.8).dot(open=True).label(pin, "right"))
    drawing.add(elements.Line().at(comparator.in2).left(0.8))
    plus = drawing.add(elements.Line().down(1.2).dot()).end
    drawing.add(elements.ResistorIEC().right().tox(output.x).label("R16 470 kΩ", "bottom"))
    drawing.add(elements.Line().to(output))
    wiper = drawing.add(elements.ResistorIEC().at(plus).down().length(2).label("R15\n1 kΩ")).end
    drawing.add(elements.Arrow().down(0.8))
    track = elements.ResistorIEC().at((wiper.x - 1.5, wiper.y - 1.05)).right().length(3)
    track = drawing.add(track.label("RV1 10 kΩ", "bottom"))
    drawing.add(elements.Ground().at(track.end))
    drawing.add(elements.Vdd().at(track.start).label("5V"))
