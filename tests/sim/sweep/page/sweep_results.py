"""Runs a sweep, and works out from its results.csv what the report should show."""

import collections
import csv
import json
import math
import os
import statistics
import subprocess

SEEDS = 4
STUDENT_T_975_WITH_3_DEGREES = 3.182446

Key = collections.namedtuple("Key", "trace size ways policy")


class Mean:
    """The runs of one policy on one trace and cache. Rates are in percent."""

    def __init__(self, rows):
        misses = [int(row["misses"]) for row in rows]
        rates = [100 * int(row["misses"]) / int(row["accesses"]) for row in rows]
        self.first_row = rows[0]
        self.misses = statistics.mean(misses)
        self.rate = statistics.mean(rates)
        self.least = min(rates)
        self.most = max(rates)
        self.margin = 0
        if len(rows) > 1:
            assert len(rows) == SEEDS
            self.margin = STUDENT_T_975_WITH_3_DEGREES * statistics.stdev(rates) / math.sqrt(SEEDS)
        self.own_state = int(rows[0]["state_bits_per_set"] or 0)
        self.state = self.own_state + math.ceil(
            int(rows[0]["state_bits_shared"] or 0) / int(rows[0]["sets"]))
        self.random = sum(int(row["random_bits"] or 0) for row in rows) / sum(misses)

    def dominates(self, other):
        mine, theirs = [(mean.state, mean.random, mean.misses) for mean in (self, other)]
        return mine != theirs and all(a <= b for a, b in zip(mine, theirs))


def dicecache(folder, *arguments):
    return subprocess.run([os.environ["DICECACHE_PROGRAM"], *arguments], cwd=folder, check=True,
                          stdout=subprocess.PIPE, text=True).stdout


class Sweep:
    def __init__(self, folder, name, config, *options):
        self.config = "# </script><script>alert(1)</script>\n" + "".join(
            f"{key}: {json.dumps(value, ensure_ascii=False)}\n" for key, value in config.items())
        (folder / f"{name}.yaml").write_text(self.config, encoding="utf-8")
        dicecache(folder, "sweep", f"{name}.yaml", "--out", name, *options)
        self.report = folder / name / "report.html"
        runs = collections.defaultdict(list)
        with open(folder / name / "results.csv", newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                trace = row["trace"].removeprefix("./")  # Which keeps it text in a spreadsheet.
                runs[Key(trace, int(row["size"]), int(row["ways"]), row["policy"])].append(row)
        self.means = {key: Mean(rows) for key, rows in runs.items()}

    def where(self, **fields):
        return {key: mean for key, mean in self.means.items()
                if all(getattr(key, field) == value for field, value in fields.items())}

    def over_opt(self, key):
        return self.means[key].misses / self.means[key._replace(policy="opt")].misses
