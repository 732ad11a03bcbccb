"""Usage: timing.py PICTURE WAVE.vcd. Prints a timing diagram of that waveform, as SVG."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from canvas import BLUE, FAINT, PALE_BLUE, PALE_GREY, PALE_YELLOW, Canvas

Cycle = dict[str, int]
LEFT, TOP, STEP, ROW, HIGH = 150, 34, 33, 27, 17


def read_cycles(path: Path) -> list[Cycle]:
    """Each signal's value just before each rising edge."""
    names: dict[str, str] = {}
    now: Cycle = {}
    cycles = []
    for words in filter(None, map(str.split, path.read_text("ascii").splitlines())):
        if words[0] == "$var":
            names[words[3]] = words[4]
        elif words[0][0] == "#" and now.get("clk") == 0:
            cycles.append(dict(now))
        elif words[0][0] == "b":
            now[names[words[1]]] = int(words[0][1:], 2)
        elif words[0][0] in "01" and words[0][1:] in names:
            now[names[words[0][1:]]] = int(words[0][0])
    return cycles


def transfers(cycles: list[Cycle], channel: str) -> list[int]:
    return [index for index, cycle in enumerate(cycles)
            if cycle[f"{channel}valid"] and cycle[f"{channel}ready"]]


@dataclass
class Bus:
    """A value, which is drawn only while `valid` is high."""

    name: str
    valid: str
    show: Callable[[int], str] = str


@dataclass
class Picture:
    title: str
    # The trace's first and last request that it shows, from 0.
    first: int
    last: int
    groups: dict[str, list[str | Bus]]
    # The requests whose time from acceptance to response is marked.
    spans: dict[int, str]


REQUEST: list[str | Bus] = ["req_valid", "req_ready", Bus("req_addr", "req_valid", hex)]
# No pin has this value. It is the address of the request that a response belongs to.
ANSWERS = Bus("(answers)", "rsp_valid", hex)
READ_ADDRESS: list[str | Bus] = ["arvalid", "arready", Bus("araddr", "arvalid", hex)]
PICTURES = {
    "cpu": Picture("Two hits, a miss and a hit on the CPU side", 1, 4, {
        "Request": REQUEST,
        "Response": ["rsp_valid", "rsp_ready", ANSWERS, Bus("rsp_hit", "rsp_valid"),
                     Bus("rsp_way", "rsp_valid")],
        "Memory": ["arvalid", "rvalid"],
    }, {1: "hit", 3: "miss"}),
    "axi": Picture("A miss with a dirty victim on the AXI side", 5, 5, {
        "CPU": [*REQUEST, "rsp_valid", ANSWERS],
        "Unit": ["miss", "victim_valid", "commit"],
        "AR": READ_ADDRESS,
        "R": ["rvalid", "rready", Bus("rlast", "rvalid")],
        "AW": ["awvalid", "awready", Bus("awaddr", "awvalid", hex)],
        "W": ["wvalid", "wready", Bus("wlast", "wvalid")],
        "B": ["bvalid", "bready"],
    }, {5: "miss with a dirty victim"}),
    "overlap": Picture("Two misses that overlap, and a hit behind them", 0, 2, {
        "Request": REQUEST,
        "AR": [*READ_ADDRESS, Bus("arid", "arvalid")],
        "R": ["rvalid", Bus("rid", "rvalid")],
        "Response": ["rsp_valid", ANSWERS, Bus("rsp_hit", "rsp_valid")],
    }, {0: "first miss"}),
}


def x_of(cycle: float) -> float:
    return LEFT + STEP * cycle


def draw_levels(canvas: Canvas, y: int, levels: list[int], step: float = 1) -> None:
    points = [(x_of((index + side) * step), y - HIGH * level)
              for index, level in enumerate(levels) for side in (0, 1)]
    canvas.polygon([(LEFT, y), *points, (points[-1][0], y)], PALE_YELLOW, "none")
    canvas.line(points)


def draw_bus(canvas: Canvas, y: int, bus: Bus, cycles: list[Cycle]) -> None:
    middle, start = y - HIGH / 2, 0
    for value, run in groupby(cycle[bus.name] if cycle[bus.valid] else None for cycle in cycles):
        end = start + len(list(run))
        left, right = x_of(start), x_of(end)
        if value is None:
            canvas.line([(left, middle), (right, middle)], "#8c959f", 1)
        else:
            canvas.polygon([(left, middle), (left + 3, y - HIGH), (right - 3, y - HIGH),
                            (right, middle), (right - 3, y), (left + 3, y)], PALE_BLUE)
            canvas.text((left + right) / 2, y - 4, bus.show(value), size=12)
        start = end


def draw(picture: Picture, whole: list[Cycle]) -> str:
    accepted, answered = transfers(whole, "req_"), transfers(whole, "rsp_")
    for asked, answer in zip(accepted, answered):
        whole[answer][ANSWERS.name] = whole[asked]["req_addr"]
    start = accepted[picture.first]
    cycles = whole[start:answered[picture.last] + 1]
    rows = 1 + sum(map(len, picture.groups.values()))
    width, bottom = int(x_of(len(cycles))) + 12, TOP + ROW * rows
    canvas = Canvas(picture.title, width, bottom + 46)

    y = TOP + ROW
    for index, (name, signals) in enumerate(picture.groups.items()):
        if index % 2 == 0:
            canvas.rectangle(0, y, width, ROW * len(signals), PALE_GREY, "none")
        canvas.text(6, y + 18, name, "start", 12, bold=True)
        y += ROW * len(signals)
    canvas.text(LEFT - 8, TOP - 10, "cycle", "end")
    for index in range(len(cycles)):
        canvas.text(x_of(index + 0.5), TOP - 10, str(index))
        canvas.line([(x_of(index), TOP - 4), (x_of(index), bottom)], FAINT, 1)

    y = TOP + ROW - 5
    canvas.text(LEFT - 8, y - 4, "clk", "end")
    draw_levels(canvas, y, [1, 0] * len(cycles), 0.5)
    for signal in sum(picture.groups.values(), []):
        y += ROW
        canvas.text(LEFT - 8, y - 4, signal.name if isinstance(signal, Bus) else signal, "end")
        if isinstance(signal, Bus):
            draw_bus(canvas, y, signal, cycles)
        else:
            draw_levels(canvas, y, [cycle[signal] for cycle in cycles])

    for index, (request, name) in enumerate(picture.spans.items()):
        left, right = (x_of(cycle[request] - start + 0.5) for cycle in (accepted, answered))
        y = bottom + 20 - 8 * index
        canvas.arrow((left, y), (right, y), both=True, colour=BLUE)
        canvas.text((left + right) / 2, y + 18,
                    f"{name}: {answered[request] - accepted[request]} cycles", fill=BLUE)
    return canvas.svg()


if __name__ == "__main__":
    print(draw(PICTURES[sys.argv[1]], read_cycles(Path(sys.argv[2]))))
