"""Prints the states of rtl/cache/dc_sequencer.sv with no MSHRs, as SVG."""

from canvas import BLUE, FAINT, INK, PALE_BLUE, PALE_GREY, Canvas, Point

canvas = Canvas("The states of the controller", 900, 830)


def state(x: int, y: int, name: str, fill: str = PALE_GREY) -> None:
    canvas.rectangle(x - 55, y - 16, 110, 32, fill)
    canvas.text(x, y + 5, name, bold=True)


def step(path: list[Point], label: str = "", at: Point = (0, 0), anchor: str = "middle",
         colour: str = INK) -> None:
    canvas.arrow(*path, colour=colour)
    for row, words in enumerate(label.splitlines()):
        canvas.text(at[0], at[1] + 14 * row, words, anchor, 12, fill=colour)


def write_back(y: int, fill: str, colour: str) -> None:
    """The loop above DRAIN."""
    state(600, y - 85, "WRITE_BACK", fill)
    step([(580, y - 16), (580, y - 69)], "a dirty line", (572, y - 48), "end", colour)
    step([(620, y - 69), (620, y - 16)], "memory answered", (628, y - 48), "start", colour)


canvas.text(15, 28, "Reads and writes", "start", 16, bold=True)
for x, y, name in [(90, 130, "RUN"), (280, 130, "CHOOSE"), (450, 130, "GATHER"),
                   (600, 130, "DRAIN"), (790, 130, "REFILL"), (790, 380, "INSTALL"),
                   (90, 380, "REPLAY")]:
    state(x, y, name, PALE_BLUE)
state(400, 200, "RESPOND")
state(600, 280, "WRITE_WORD")
write_back(130, PALE_BLUE, BLUE)
step([(70, 114), (70, 85), (110, 85), (110, 114)], "hit", (90, 77), colour=BLUE)
step([(145, 130), (225, 130)], "miss that\nallocates", (183, 107), colour=BLUE)
step([(335, 130), (395, 130)], "victim\nchosen", (364, 107), colour=BLUE)
step([(505, 130), (545, 130)], colour=BLUE)
step([(655, 130), (735, 130)], "none left,\nor error", (693, 107), colour=BLUE)
step([(820, 146), (820, 364)], "the line\nhas come", (828, 250), "start", BLUE)
step([(735, 380), (145, 380)], "last word copied", (440, 372), colour=BLUE)
step([(60, 364), (60, 146)], colour=BLUE)
step([(760, 146), (760, 200), (455, 200)], "error", (610, 192))
step([(790, 146), (790, 280), (655, 280)], "the line has come, and\nthe write goes through",
     (724, 257))
step([(345, 200), (125, 200), (125, 146)])
step([(95, 146), (95, 280), (545, 280)],
     "write hit that goes through, or write miss that does not allocate", (315, 272))
step([(600, 264), (600, 240), (400, 240), (400, 216)], "error, or no allocation", (530, 232))
step([(625, 296), (625, 330), (770, 330), (770, 364)], "miss that allocates", (698, 322))
step([(575, 296), (575, 330), (115, 330), (115, 364)], "hit", (345, 322))

canvas.line([(15, 425), (885, 425)], FAINT)
canvas.text(15, 456, "Reset, write-back requests and invalidation", "start", 16, bold=True)
for x, y, name in [(90, 560, "RUN"), (280, 560, "SCAN"), (450, 560, "GATHER"), (600, 560, "DRAIN"),
                   (790, 560, "RESPOND"), (280, 755, "CLEAR"), (600, 755, "SETTLE")]:
    state(x, y, name)
write_back(560, PALE_GREY, INK)
step([(90, 544), (90, 505), (450, 505), (450, 544)], "write back a line", (270, 497))
step([(145, 560), (225, 560)], "write\nback all", (183, 537))
step([(335, 560), (395, 560)])
step([(505, 560), (545, 560)])
step([(655, 560), (735, 560)], "finished,\nor error", (693, 537))
step([(600, 576), (600, 610), (280, 610), (280, 576)], "write back all: the next set", (440, 602))
step([(130, 576), (130, 645), (760, 645), (760, 576)], "invalidate a line, or an unknown request",
     (440, 637))
step([(790, 576), (790, 672), (105, 672), (105, 576)])
step([(600, 739), (600, 707), (80, 707), (80, 576)], "after reset", (440, 699))
step([(55, 576), (55, 755), (225, 755)], "invalidate all", (140, 747))
step([(335, 755), (545, 755)], "last set cleared", (440, 747))
step([(655, 755), (820, 755), (820, 576)], "after invalidate all", (738, 747))
step([(280, 808), (280, 771)], "reset, from any state", (288, 803), "start")
print(canvas.svg())
