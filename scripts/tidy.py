"""Runs clang-tidy once for each CMake target, on the target's sources joined into one file.

The libraries' headers are then parsed once a target and not once a file. The sources are pasted,
not included, because the analyzer and checks such as misc-unused-using-decls look only at the main
file. Findings are mapped back to the real lines.

A unit that was clean is not linted again until its text, with all that it includes, its flags,
the configuration or clang-tidy changes.
"""

import argparse
import bisect
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONFIG = ROOT / ".clang-tidy"
TIDY = "clang-tidy-22"
PREPROCESSOR = "clang++-22"
EXAMPLES = ROOT / "docs/examples"
# The analyzer's budget for a function. Its default of 225,000 costs seconds on each large one.
ANALYZER_NODES = 20_000
# Any #undef makes readability-duplicate-include forget the previous file's includes.
SEPARATOR = "#undef DICECACHE_NEXT_FILE\n"
# Only the compiler that made it can read a precompiled header.
PRECOMPILED = re.compile(r' (-Xclang )?-include(-pch)? (-Xclang )?("[^"]*|\S*)cmake_pch\S*')


@dataclass
class Unit:
    target: str
    directory: str
    flags: tuple
    target_sources: list = field(default_factory=list)
    files: list = field(default_factory=list)

    def is_test(self):
        return all(ROOT / "tests" in source.parents for source in self.target_sources)

    def nearness(self, header):
        shared = max(len(Path(os.path.commonpath([header, source])).parts)
                     for source in self.target_sources)
        has_own_source = header.with_suffix(".cpp") in self.target_sources
        return shared, has_own_source, len(self.flags), len(self.target_sources)


def sources_in(compiled):
    """The file itself, or those that CMake gathered in it for a unity build."""
    if compiled.parent.name != "Unity":
        return [compiled]
    return [Path(name).resolve() for name in re.findall(r'#include "(.*)"', compiled.read_text())]


def read_units(build):
    """Groups the project's sources by target and flags."""
    units = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        sources = [source for source in sources_in(Path(entry["file"]).resolve())
                   if build not in source.parents and ROOT in source.parents]
        if not sources:
            continue
        words = shlex.split(PRECOMPILED.sub("", entry["command"]))
        output = words.index("-o")
        target = re.search(r"CMakeFiles/([^/]+)\.dir/", words[output + 1])[1]
        # Warnings are the compiler's job, and clang's differ from GCC's.
        flags = tuple(word for word in words[1:output]
                      if not word.startswith(("-W", "--param")))
        # Highway's include guards allow only one such file in a translation unit.
        alone = sources[0] if "hwy/foreach_target.h" in sources[0].read_text("utf-8") else None
        unit = units.setdefault((target, flags, alone), Unit(target, entry["directory"], flags))
        unit.target_sources += sources
    return list(units.values())


def assign(files, units):
    """Gives each file to a unit, and returns the sources that no target builds."""
    strays = []
    for file in files:
        if file.suffix == ".hpp":
            owner = max(units, key=lambda unit: unit.nearness(file))
        else:
            owner = next((unit for unit in units if file in unit.target_sources), None)
        (owner.files if owner else strays).append(file)
    return strays


def join(files):
    """Returns the joined text, and each source with the number of lines before it."""
    text, starts = "", []
    for file in files:
        # A header with a copy for each instruction set is checked where its source includes it.
        if file.suffix == ".hpp" and "HWY_TARGET_TOGGLE" not in file.read_text("utf-8"):
            text += f'#include "{file}"\n'
    for file in files:
        if file.suffix != ".hpp":
            text += SEPARATOR
            starts.append((text.count("\n"), file))
            text += file.read_text(encoding="utf-8") + "\n"
    return text, starts


def digest_of(command: list[str], joined: Path, flags: list[str], directory: str) -> str:
    """Of all that decides the verdict. The text keeps its comments and macros, which count too."""
    digest = hashlib.sha256(shlex.join(command).encode() + CONFIG.read_bytes())
    for step in [TIDY, "--version"], [PREPROCESSOR, "-E", "-frewrite-includes", *flags, joined]:
        digest.update(subprocess.run(step, cwd=directory, check=False, capture_output=True).stdout)
    return digest.hexdigest()


def tidy(unit, folder):
    """Lints one unit through a file in `folder`, and returns whether it is clean."""
    text, starts = join(unit.files)
    joined = folder / f"{unit.target}-{unit.target_sources[0].stem}.cpp"
    joined.write_text(text, encoding="utf-8")
    command = [TIDY, "--quiet", f"--config-file={CONFIG}", str(joined)]
    if unit.is_test():
        # Every GoogleTest assertion forks the analyzer's paths; the sanitizers cover the tests.
        command.append("--checks=-clang-analyzer-*")
    # An example includes its headers from its own folder, where the joined file is not.
    flags = [*unit.flags, "-UNDEBUG",
             *(f"-iquote{file.parent}" for file in unit.files if EXAMPLES in file.parents)]
    command += ["--", *flags,
                "-Xclang", "-analyzer-config", "-Xclang", f"max-nodes={ANALYZER_NODES}"]
    was_clean = folder / f"{digest_of(command, joined, flags, unit.directory)}.clean"
    if was_clean.exists():
        print(f"clang-tidy {unit.target}: clean, and unchanged", flush=True)
        return True
    began = time.monotonic()
    result = subprocess.run(command, cwd=unit.directory, check=False, text=True, errors="replace",
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def real_place(match):
        line = int(match[1])
        index = bisect.bisect_left([start for start, _ in starts], line) - 1
        return match[0] if index < 0 else f"{starts[index][1]}:{line - starts[index][0]}"

    report = re.sub(re.escape(str(joined)) + r":(\d+)", real_place, result.stdout)
    report = re.sub(r"(?m)^\d+ warnings? generated\.\n", "", report)
    report = re.sub(r"(?m)^ *\d* \| ", "    | ", report)  # These numbers are the joined file's.
    verdict = "clean" if result.returncode == 0 else "FAILED"
    print(f"{report}clang-tidy {unit.target}: {verdict}, {time.monotonic() - began:.0f} s",
          flush=True)
    if result.returncode == 0:
        was_clean.touch()
    return result.returncode == 0


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--jobs", type=int, default=1)
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()
    build = arguments.build.resolve()

    units = read_units(build)
    strays = assign(sorted({file.resolve() for file in arguments.files}), units)
    for stray in strays:
        print(f"{stray}: no CMake target builds this file, so its flags are unknown", flush=True)
    # The largest go first, so that no core waits long at the end.
    units = sorted((unit for unit in units if unit.files),
                   key=lambda unit: -sum(file.stat().st_size for file in unit.files))
    folder = build / "tidy"
    folder.mkdir(exist_ok=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        clean = list(pool.map(lambda unit: tidy(unit, folder), units))
    return 0 if all(clean) and not strays else 1


if __name__ == "__main__":
    sys.exit(main())
