"""Checks today's program and source against what each release recorded; see README.md."""

import json
import math
import os
import shlex
import shutil
import unittest
from pathlib import Path

from observe import Program, public_headers, rtl_interface

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
PROGRAM = Path(os.environ["DICECACHE_PROGRAM"]).resolve()
RELEASES = sorted(HERE.glob("[0-9]*"))
CLOCKED_COLUMNS = {"cycles", "amat"}
TOOL_COMMANDS = {"cosim", "synth"}


def recorded(release, part):
    return json.loads((release / "interface.json").read_text())[part]


def recorded_runs(release, engine):
    """Each command for this engine, with its rows."""
    header, *blocks = (release / "runs.txt").read_text().strip().split("\n\n")
    for block in blocks:
        title, *rows = block.splitlines()
        engines, arguments = title.split(": ", 1)
        if engine in engines.split():
            yield arguments, [dict(zip(header.split(), row.split(), strict=True)) for row in rows]


def agrees(value, text):
    if isinstance(value, float):
        return math.isclose(value, float(text), rel_tol=1e-9)
    return str(value) == text


def changed_counts(program, release, engine):
    runs = list(recorded_runs(release, engine))
    if not runs:
        yield f"no run is recorded for {engine}"
    for arguments, rows in runs:
        for result, row in zip(program.results(arguments, engine), rows, strict=True):
            for column, text in row.items():
                if text == "-" or (engine == "fast" and column in CLOCKED_COLUMNS):
                    continue
                if not agrees(result.get(column), text):
                    yield (f"{arguments} --engine {engine}: {row['policy']}, seed {row['seed']}: "
                           f"{column} is {result.get(column)}, and was {text}")


def lost(names, present, place):
    return [f"{place}: {name} is gone" for name in names.split() if name not in present]


def lost_flags(program, release):
    for command, flags in recorded(release, "flags").items():
        yield from lost(flags, program.flags(command), f"dicecache {command}")


def lost_config_keys(program, release):
    for command, keys in recorded(release, "config_keys").items():
        if program.takes_key(command, "invented"):
            yield f"{command}: cannot tell a known key from an unknown one"
        taken = [key for key in keys.split() if program.takes_key(command, key)]
        yield from lost(keys, taken, f"a config for {command}")


def lost_json_keys(program, release, with_tools):
    for command, keys in recorded(release, "json_keys").items():
        if (command.split()[0] in TOOL_COMMANDS) == with_tools:
            yield from lost(keys, program.json_keys(command), command)


def lost_headers(source, release):
    """install.public_headers shows that those in the manual are installed."""
    return lost(recorded(release, "headers"), public_headers(source), "public headers")


def changed_rtl(source, release):
    """What is new must come last, since ports and parameters may be given by position."""
    for top, kinds in recorded(release, "rtl").items():
        today = rtl_interface(source, top)
        for kind, items in kinds.items():
            for place, item in enumerate(items.split()):
                if today[kind][place:place + 1] != [item]:
                    yield f"{top}: number {place + 1} of the {kind} is not {item}"


class ReleaseCase(unittest.TestCase):
    maxDiff = None

    def expect_none(self, faults_of):
        self.assertTrue(RELEASES)
        for release in RELEASES:
            with self.subTest(release.name), Program(PROGRAM, release) as program:
                self.assertEqual(list(faults_of(program, release)), [])


class Runs(ReleaseCase):
    def test_the_fast_engine(self):
        self.expect_none(lambda program, release: changed_counts(program, release, "fast"))

    def test_the_systemc_engine(self):
        self.expect_none(lambda program, release: changed_counts(program, release, "systemc"))


class Interface(ReleaseCase):
    def test_commands_and_flags(self):
        self.expect_none(lost_flags)

    def test_config_keys(self):
        self.expect_none(lost_config_keys)

    def test_json_keys(self):
        self.expect_none(lambda program, release: lost_json_keys(program, release, False))

    def test_public_headers(self):
        self.expect_none(lambda _, release: lost_headers(ROOT, release))

    def test_rtl_ports_and_parameters(self):
        self.expect_none(lambda _, release: changed_rtl(ROOT, release))


class Tools(ReleaseCase):
    def test_the_rtl_engine(self):
        self.expect_none(lambda program, release: changed_counts(program, release, "rtl"))

    def test_json_keys(self):
        self.expect_none(lambda program, release: lost_json_keys(program, release, True))


class Breakage(unittest.TestCase):
    """Each check notices a promise that is broken on purpose."""

    def setUp(self):
        self.release = RELEASES[0]
        self.program = self.enterContext(Program(PROGRAM, self.release))

    def wrap(self, script):
        self.program.path = self.program.folder / "wrapper"
        self.program.path.write_text(
            f'#!/bin/sh\nreal() {{ {shlex.quote(str(PROGRAM))} "$@"; }}\n{script}\n')
        self.program.path.chmod(0o755)

    def source_with(self, file, old, new):
        source = self.program.folder / "source"
        for folder in ("docs", "rtl"):
            shutil.copytree(ROOT / folder, source / folder, dirs_exist_ok=True)
        (source / file).write_text((ROOT / file).read_text("utf-8").replace(old, new), "utf-8")
        return source

    def expect_fault(self, pattern, faults):
        self.assertRegex(next(iter(faults), "no fault"), pattern)

    def test_a_changed_count(self):
        self.wrap("""real "$@" | sed '/"mark"/s/"evictions": *[0-9]*/&1/'""")
        self.expect_fault("mark, seed 1: evictions is",
                          changed_counts(self.program, self.release, "fast"))

    def test_changed_cycles(self):
        self.wrap('real "$@" --memory-latency 41')
        self.expect_fault("cycles is", changed_counts(self.program, self.release, "systemc"))

    def test_a_lost_flag(self):
        self.wrap('real "$@" | grep -v -e --warmup')
        self.expect_fault("run: --warmup is gone", lost_flags(self.program, self.release))

    def test_a_lost_config_key(self):
        self.wrap('sed -i s/^policies:/renamed:/ keys.yaml; real "$@"')
        self.expect_fault("run: policies is gone", lost_config_keys(self.program, self.release))

    def test_a_lost_json_key(self):
        self.wrap('real "$@" | sed s/dirty_at_end/dirty/')
        self.expect_fault("results.dirty_at_end is gone",
                          lost_json_keys(self.program, self.release, False))

    def test_a_moved_header(self):
        source = self.source_with("docs/embedding.md", "hw/counts.hpp", "hw/base/counts.hpp")
        self.expect_fault("hw/counts.hpp is gone", lost_headers(source, self.release))

    def test_a_changed_port_or_default(self):
        for old, new, fault in [("31:0] draw_range_o", "15:0] draw_range_o", "32:draw_range_o"),
                                ("int SETS = 64", "int SETS = 32", "SETS=64")]:
            source = self.source_with("rtl/unit/dc_replacement_unit.sv", old, new)
            self.expect_fault(fault, changed_rtl(source, self.release))


if __name__ == "__main__":
    unittest.main()
