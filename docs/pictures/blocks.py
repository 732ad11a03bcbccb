"""Prints the block diagram of dc_cache with no MSHRs, as SVG."""

from canvas import PALE_BLUE, PALE_GREY, PALE_YELLOW, Canvas

LOGIC, MEMORY = PALE_BLUE, PALE_YELLOW
canvas = Canvas("The blocks of the cache", 920, 550)


def frame(x: int, y: int, width: int, height: int, name: str, fill: str = PALE_GREY) -> None:
    canvas.rectangle(x, y, width, height, fill)
    canvas.text(x + 10, y + 20, name, "start", 14, bold=True)


def block(x: int, y: int, width: int, height: int, fill: str, name: str, *notes: str) -> None:
    canvas.rectangle(x, y, width, height, fill)
    top = y + height / 2 + 5 - 8 * len(notes)
    canvas.text(x + width / 2, top, name, size=14, bold=True)
    for row, note in enumerate(notes, 1):
        canvas.text(x + width / 2, top + 16 * row, note, size=12)


block(10, 205, 60, 290, PALE_GREY, "CPU")
block(840, 320, 70, 175, PALE_GREY, "Memory")
frame(140, 10, 640, 500, "Cache (dc_cache)", "white")

frame(305, 35, 460, 115, "Replacement unit (dc_policy_unit)")
block(320, 70, 120, 65, MEMORY, "State memory", "a row for each set")
block(485, 70, 110, 65, LOGIC, "Policy", "picks the victim")
block(640, 70, 110, 65, LOGIC, "RNG block", "generator", "and sampler")
canvas.arrow((440, 102), (485, 102), both=True)
canvas.arrow((640, 102), (595, 102))
canvas.text(619, 93, "draw", size=12)

block(155, 205, 100, 65, LOGIC, "Request", "register")
block(305, 205, 120, 65, MEMORY, "Tag array", "tags, valid", "and dirty bits")
block(495, 205, 150, 65, LOGIC, "Sequencer", "the state machine")
block(680, 205, 85, 65, LOGIC, "Counters")
canvas.arrow((70, 237), (155, 237))
canvas.text(105, 228, "request", size=12)
canvas.arrow((255, 237), (305, 237))
canvas.text(280, 228, "address", size=12)
canvas.arrow((425, 225), (495, 225))
canvas.text(460, 216, "hit way", size=12)
canvas.arrow((495, 252), (425, 252))
canvas.text(460, 268, "update", size=12)
canvas.arrow((645, 237), (680, 237))
canvas.arrow((365, 205), (365, 150))
canvas.text(357, 182, "the set's tags", "end", 12)
canvas.arrow((540, 205), (540, 150))
canvas.text(532, 182, "hit, miss, commit", "end", 12)
canvas.arrow((600, 150), (600, 205))
canvas.text(608, 182, "victim", "start", 12)

block(305, 345, 220, 135, MEMORY, "Data array", "one word read and", "one written in a cycle")
frame(595, 320, 170, 175, "AXI4 manager")
block(610, 352, 140, 56, LOGIC, "Reader", "with the refill buffer")
block(610, 424, 140, 56, LOGIC, "Writer")
canvas.arrow((205, 270), (205, 380), (305, 380))
canvas.text(255, 371, "write data", size=12)
canvas.arrow((305, 452), (70, 452))
canvas.text(105, 443, "response", size=12)
canvas.text(255, 443, "read data", size=12)
canvas.arrow((510, 270), (510, 345))
canvas.text(502, 312, "read, write", "end", 12)
canvas.arrow((620, 270), (620, 320), both=True)
canvas.text(628, 300, "start, done", "start", 12)
canvas.arrow((610, 380), (525, 380))
canvas.text(561, 371, "new line", size=12)
canvas.arrow((525, 452), (610, 452))
canvas.text(560, 443, "dirty line", size=12)
for y, channels, outward in [(368, "AR", True), (394, "R", False), (440, "AW, W", True),
                             (466, "B", False)]:
    ends = [(750, y), (840, y)]
    canvas.arrow(*(ends if outward else reversed(ends)))
    canvas.text(808, y - 6, channels, size=12)

for x, fill, meaning in [(140, LOGIC, "logic and registers"), (300, MEMORY, "memory (dc_ram)")]:
    canvas.rectangle(x, 523, 16, 16, fill)
    canvas.text(x + 23, 536, meaning, "start", 12)
print(canvas.svg())
