#!/usr/bin/env python3
"""Usage: record.py RELEASED_PROGRAM RELEASED_SOURCE FOLDER

Writes a new release's runs.txt, interface.json and sweep/. It refuses to replace any of them.
"""

import json
import re
import shutil
import sys
from pathlib import Path

from observe import STORED_SWEEP, Program, public_headers, rtl_interface

RTL_TOPS = ["dc_cache_controller", "dc_replacement_unit", "dc_cache", "dc_policy_unit",
            "dc_axi_cache"]

COLUMNS = """policy seed level accesses hits misses read_misses write_misses miss_cost evictions
writebacks dirty_at_end state_bits_per_set state_bits_shared random_bits entropy_bits cycles amat
instructions guard_alarms guard_fallback_misses guard_proved_misses memory_read_bytes
memory_write_bytes mean_access_time writes refills back_invalidations""".split()

# Their entropy_bits is known to be wrong.
WRONG_ENTROPY = re.compile(r"(guarded-)?(bip|brrip)\b")

# Which sets are sampled is not settled, so drrip is absent and the others sample every set.
PREDICTING = ("lip,bip,bip:throttle=3,brrip,brrip:throttle=4,ship:sample=1,ship:bits=4:sample=1,"
              "mockingjay:sample=1,mockingjay:bits=4:sample=1")
GUARDED = ("guarded-lru,guarded-lru:width=2,guarded-fifo,guarded-random,guarded-plru,guarded-srrip,"
           "guarded-lip,guarded-bip,guarded-brrip,guarded-ship:sample=1,"
           "guarded-mockingjay:sample=1")
WIDE = "lru,fifo,random,mark,opt"
WITH_PCS = "run --trace configs/program.lackey"
TRAFFIC = "run --workload traffic --length 2000"
ZIPF = "run --workload zipf:lines=400,alpha=0.8,writes=0.3 --length 3000"
SMALL = "--workload traffic --length 3000 --sets 2 --ways 4 --line 16 --address-bits 24"
TINY = "--sets 2 --ways 2 --line 16 --policy lru,ship:sample=1"
SPLIT = "--inner l1i:sets=1:ways=2:refs=instr --inner l1d:sets=3:ways=2:refs=data:policy=mark"
MODELS = "fast systemc"

# Engines, and a command. Only what no earlier release's runs.txt holds.
RUNS = [
    (MODELS, f"{WITH_PCS} --sets 4 --ways 4 --latency 10 --warmup 200 {SPLIT} "
             "--outer l3:sets=6:latency=30:seed=5:policy=random --policy mark,opt"),
    (MODELS, f"{TRAFFIC} --sets 4 --ways 4 --line 32 --miss-order writeback-first "
             "--inner l1:sets=2:ways=2:line=16:write=through:write-allocate=false "
             "--outer l3:size=2KiB:ways=full:line=64 --policy equitable"),
    ("fast", f"{WITH_PCS} --sets 2 --ways 4 --inclusive {SPLIT} --outer l3:sets=3:ways=4 "
             "--policy mark,lru"),
    ("fast", "run configs/l2.yaml --length 3000 --warmup 500 --seeds 1 --policy mark"),
    ("fast", f"{ZIPF} --sets 3 --ways 6 --policy {WIDE},equitable,srrip"),
    ("fast", f"{ZIPF} --sets 2 --ways 65 --policy {WIDE}"),
    ("fast", f"{ZIPF} --size 8KiB --ways full --policy {WIDE}"),
    (MODELS, f"{WITH_PCS} --sets 4 --ways 4 --refs data --policy {PREDICTING},{GUARDED}"),
    (MODELS, f"run --trace configs/pc-address/xz.csv --sets 4 --ways 16 --policy {PREDICTING}"),
    (MODELS, f"run --workload cycle:lines=5 --length 1500 --sets 1 --ways 4 --policy {GUARDED}"),
    *((MODELS, f"{TRAFFIC} --sets 4 --ways 4 {overlap} --policy lru,equitable")
      for overlap in ["--mshrs 1", "--mshrs 8 --memory-latency 100",
                      "--mshrs 4 --queue-depth 4 --write-slots 2 --write through"]),
    (MODELS + " rtl", f"{WITH_PCS} --sets 2 --ways 4 --line 16 --mshrs 2 "
                      "--policy guarded-ship:bits=4:sample=1"),
    ("fast", f"{WITH_PCS} --skip 300 --length 500 {TINY}"),
    *(("fast", f"run --trace configs/formats/{name} {TINY}")
      for name in ["header.csv", "addresses.txt", "dram.txt", "execlog.txt", "ramulator.txt",
                   "cloudsuite.bin", "drmemtrace.bin", "gem5.bin"]),
    ("fast", "run --trace configs/formats/disk.txt --columns skip,address,size,op "
             f"--address-unit 16 --size-unit 8 --write-words put {TINY}"),
]

COSTLY = "--trace configs/gzip.lackey --sets 4 --ways 2 --miss-cost 0x0-0xfff=2"
SWEEP = "sweep --workload cycle:lines=3 --length 99 --sets 1 --ways 2,3 --policy mark,k2,opt"
# Keep the text of cosim and synth: a command that releases share is run once.
JSON_COMMANDS = [
    f"run {COSTLY} --classify --policy mark",
    "run --workload traffic --length 99 --policy lru",
    "run configs/compare.yaml --seeds 1 --engine fast",
    "run --trace configs/gzip.lackey --sets 2 --engine fast --policy ship:sample=1",
    f"{WITH_PCS} --skip 9 --length 99 --inner l1:sets=1:policy=guarded-lru --policy lru",
    "policies",
    f"expect {COSTLY} --policy mark",
    "expect --trace configs/program.lackey --sets 4 --ways 2 --miss-cost 0x0-0xfff=2 --decimal "
    "--inner l1:sets=1 --policy mark",
    "ratio --policy mark --ways 2 --certificate proof.txt",
    "ratio --check proof.txt",
    "metric configs/banks.yaml",
    f"{SWEEP} --dry-run --out planned",
    f"{SWEEP} --seeds 2 --max-state-bits 8 --max-random-bits 2 --out swept",
    f"{STORED_SWEEP} searched --max-random-bits 8 --max-worst-case 4",
    "sweep configs/pc-address.yaml --seeds 1 --max-states 100 --out across",
    "sweep configs/last-level.yaml --dry-run --out planned",
    "export --policy mark -o unit.sv",
    "export --top cache --policy lru --mshrs 2 --counter-bits 16 -o l1.sv",
    "export --top axi-cache --policy lru --id-bits 2 --name l2 -o axi.sv",
    f"cosim {SMALL} --policy mark",
    "synth --policy fifo --sets 2 --ways 2",
]


def runs(program):
    yield " ".join(COLUMNS)
    for engines, arguments in RUNS:
        yield f"\n{engines}: {arguments}"
        for result in program.results(arguments, "systemc" if "systemc" in engines else "fast"):
            if WRONG_ENTROPY.match(result["policy"]):
                result.pop("entropy_bits", None)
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
    if any((release / name).exists() for name in ("runs.txt", "interface.json", "sweep")):
        sys.exit(f"{release} is already recorded, and a release is never recorded again.")
    with Program(path, release) as program:
        table = "\n".join(runs(program))
        names = json.dumps(interface(program, source), indent=1)
        program.output(f"{STORED_SWEEP} stored")
        shutil.copytree(program.folder / "stored", release / "sweep",
                        ignore=shutil.ignore_patterns(".lock", "report.html", "results.json"))
    (release / "runs.txt").write_text(table + "\n")
    (release / "interface.json").write_text(names + "\n")


if __name__ == "__main__":
    main()
