#!/usr/bin/env python3
"""Usage: record.py RELEASED_PROGRAM RELEASED_SOURCE FOLDER

Writes a new release's runs.txt and interface.json. It refuses to replace either.
"""

import json
import re
import sys
from pathlib import Path

from observe import RTL_TOPS, Program, public_headers, rtl_interface

COLUMNS = """policy seed accesses hits misses read_misses write_misses miss_cost evictions
writebacks dirty_at_end state_bits_per_set state_bits_shared random_bits entropy_bits cycles amat
""".split()

DRAWING = ("random,ai:i=1,mark,equitable,equitable:bookmarks=2,equitable-once,equitable-guided,"
           "equitable-original,harmonic")
ALL = DRAWING + ",lru,fifo,fwf,plru,nru,srrip,opt"
TRAFFIC = "run --workload traffic --length 3000"
ZIPF = "run --workload zipf:lines=90,alpha=0.8 --length 3000"
SMALL = "--workload traffic --length 3000 --sets 2 --ways 4 --line 16 --address-bits 24"
MODELS = "fast systemc"

# Engines, and a command.
RUNS = [
    (MODELS, "run configs/compare.yaml"),
    (MODELS, f"run configs/compare.yaml --size 512 --line 16 --seeds 1 --policy {ALL}"),
    (MODELS, f"{TRAFFIC} --sets 4 --ways 2 --line 32 --seed 7 --policy {ALL},k2"),
    (MODELS, f"{TRAFFIC} --sets 2 --ways 6 --write through --rng lfsr:bits=16 --policy {ALL}"),
    (MODELS, f"{TRAFFIC} --sets 1 --ways 16 --line 8 --no-write-allocate --rng lfsr:bits=32 "
             f"--memory-latency 3 --policy {ALL}"),
    (MODELS, f"{TRAFFIC} --sets 8 --ways 1 --line 4 --write through --no-write-allocate "
             f"--policy {ALL.replace('ai:i=1', 'ai:i=0')}"),
    (MODELS, f"{ZIPF} --sets 4 --ways 8 --warmup 500 --miss-cost 0x200-0x7ff=6 --policy {ALL}"),
    (MODELS, f"{ZIPF} --sets 2 --ways 4 --rng lfsr:bits=8 --seeds 2 --policy {DRAWING}"),
    (MODELS, f"{ZIPF} --sets 2 --ways 4 --rng lfsr-overlap:bits=16 --seeds 2 --policy random"),
    *((MODELS, f"run --workload {workload} --length 1000 --sets 1 --ways 4 --policy mark,opt")
      for workload in ["cycle:lines=5", "uniform:lines=9", "raghavan-snir", "uniform-adversary",
                       "chrobak-noga"]),
    (MODELS + " rtl", f"run {SMALL} --seeds 2 --policy mark,equitable"),
    (MODELS + " rtl", f"run {SMALL} --write through --policy fwf"),
]

COSTLY = "--trace configs/gzip.lackey --sets 4 --ways 2 --miss-cost 0x0-0xfff=2"
SWEEP = "sweep --workload cycle:lines=3 --length 99 --sets 1 --ways 2,3 --policy mark,k2,opt"
JSON_COMMANDS = [
    f"run {COSTLY} --classify --policy mark",
    "run --workload traffic --length 99 --policy lru",
    "policies",
    f"expect {COSTLY} --policy mark",
    "ratio --policy mark --ways 2 --certificate proof.txt",
    "ratio --check proof.txt",
    "metric configs/banks.yaml",
    f"{SWEEP} --dry-run --out planned",
    f"{SWEEP} --seeds 2 --max-state-bits 8 --max-random-bits 2 --out swept",
    f"cosim {SMALL} --policy mark",
    "synth --policy fifo --sets 2 --ways 2",
]


def runs(program):
    yield " ".join(COLUMNS)
    for engines, arguments in RUNS:
        yield f"\n{engines}: {arguments}"
        for result in program.results(arguments, "systemc"):
            values = (result.get(column, "-") for column in COLUMNS)
            yield " ".join(f"{v:.10g}" if isinstance(v, float) else str(v) for v in values)


def config_keys(program, command, flags):
    """A config may hold another command's keys, and a key may have a plural, or _ for -."""
    if not program.takes_key(command, "json"):
        return []
    names = {flag[2:] for listed in flags.values() for flag in listed if flag.startswith("--")}
    taken = {name for name in names if program.takes_key(command, name)}
    others = {re.sub("y$", "ie", name) + "s" for name in taken}
    others |= {name.replace("-", "_") for name in taken}
    return sorted(taken | {name for name in others - taken if program.takes_key(command, name)})


def interface(program, source):
    flags = {command: program.flags(command) for command in ["", *program.commands()]}
    keys = {command: config_keys(program, command, flags) for command in program.commands()}
    return {
        "flags": {command: " ".join(listed) for command, listed in flags.items()},
        "config_keys": {command: " ".join(taken) for command, taken in keys.items() if taken},
        "json_keys": {command: " ".join(program.json_keys(command)) for command in JSON_COMMANDS},
        "headers": " ".join(public_headers(source)),
        "rtl": {top: {kind: " ".join(items) for kind, items in rtl_interface(source, top).items()}
                for top in RTL_TOPS},
    }


def main():
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    path, source, release = map(Path, sys.argv[1:])
    if (release / "runs.txt").exists() or (release / "interface.json").exists():
        sys.exit(f"{release} is already recorded, and a release is never recorded again.")
    with Program(path, release) as program:
        table = "\n".join(runs(program))
        names = json.dumps(interface(program, source), indent=1)
    (release / "runs.txt").write_text(table + "\n")
    (release / "interface.json").write_text(names + "\n")


if __name__ == "__main__":
    main()
