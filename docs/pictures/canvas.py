"""A little SVG. Every picture has its own white ground, so that it reads on a dark page too."""

from html import escape

INK = "#1f2328"
FAINT = "#d0d7de"
BLUE = "#0550ae"
PALE_BLUE = "#ddecff"
PALE_GREY = "#f3f5f7"
PALE_YELLOW = "#fff3c4"

Point = tuple[float, float]


def listed(points: list[Point]) -> str:
    return " ".join(f"{x:g},{y:g}" for x, y in points)


class Canvas:
    def __init__(self, title: str, width: int, height: int) -> None:
        self.parts = [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
            f'viewBox="0 0 {width} {height}" font-family="Helvetica,Arial,sans-serif">',
            f"<title>{escape(title)}</title>"]
        self.rectangle(0, 0, width, height, "white", "none")

    def rectangle(self, x: float, y: float, width: float, height: float, fill: str,
                  stroke: str = INK) -> None:
        self.parts.append(f'<rect x="{x:g}" y="{y:g}" width="{width:g}" height="{height:g}" '
                          f'fill="{fill}" stroke="{stroke}"/>')

    def line(self, points: list[Point], stroke: str = INK, width: float = 1.4) -> None:
        self.parts.append(f'<polyline points="{listed(points)}" fill="none" stroke="{stroke}" '
                          f'stroke-width="{width:g}"/>')

    def polygon(self, points: list[Point], fill: str, stroke: str = INK) -> None:
        self.parts.append(f'<polygon points="{listed(points)}" fill="{fill}" stroke="{stroke}"/>')

    def text(self, x: float, y: float, words: str, anchor: str = "middle", size: int = 13,
             bold: bool = False, fill: str = INK) -> None:
        weight = ' font-weight="bold"' if bold else ""
        self.parts.append(f'<text x="{x:g}" y="{y:g}" text-anchor="{anchor}" font-size="{size}" '
                          f'fill="{fill}"{weight}>{escape(words)}</text>')

    def arrow(self, *points: Point, both: bool = False, colour: str = INK) -> None:
        self.line(list(points), colour)
        self.head(points[-2], points[-1], colour)
        if both:
            self.head(points[1], points[0], colour)

    def head(self, tail: Point, tip: Point, colour: str) -> None:
        end = complex(*tip)
        back = complex(*tail) - end
        corners = [end + back / abs(back) * complex(8, side) for side in (-3.5, 3.5)]
        self.polygon([tip, *((corner.real, corner.imag) for corner in corners)], colour, colour)

    def svg(self) -> str:
        return "\n".join([*self.parts, "</svg>"])
