"""Prints one chart of a report as SVG, saved by the report's own button."""

import argparse
import contextlib
import sys

from browser import Browser


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("report")
    parser.add_argument("chart", help="the id of its section, such as trade-off")
    parser.add_argument("--trace", default="", help="part of the trace's name")
    parser.add_argument("--cache", help="part of the cache's name, such as '8 ways'")
    arguments = parser.parse_args()
    with contextlib.closing(Browser()) as browser:
        browser.open(arguments.report)
        browser.choose("trace", arguments.trace)
        if arguments.cache:
            browser.choose("cache", arguments.cache)
        svg = browser.save_svg(arguments.chart)
        if errors := browser.console():
            sys.exit("\n".join(errors))
    sys.stdout.buffer.write(f"{svg}\n".encode())


if __name__ == "__main__":
    main()
