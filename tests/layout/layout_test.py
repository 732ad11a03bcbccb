"""Checks the shape of the source tree, and that docs/architecture.md maps it truly."""

import graphlib
import os
import re
import unittest
from pathlib import Path, PurePosixPath

ROOT = Path(__file__).resolve().parent.parent.parent
SOURCE_FOLDERS = ["hw", "rtl", "tb", "sim"]
MOST_FILES = 24
# A file includes only from its own layer and those after it. The deepest folder named decides.
LAYERS = [["sim"], ["tb"], ["sim/core"], ["hw/tlm"], ["hw", "hw/parts"],
          ["hw/policy", "hw/rng", "hw/base"]]
# The same within the engine, where folders of one layer do not include from each other either.
ENGINE_LAYERS = [["sim/engine"], ["sim/engine/schedule"], ["sim/engine/plan"],
                 ["sim/engine/accel", "sim/engine/observe", "sim/engine/opt"], ["sim/engine/model"]]
# These must not need the testbench, even through another folder's header.
WITHOUT_TESTBENCH = ["sim/trace", "sim/workload", *sum(ENGINE_LAYERS[1:], [])]


def files_under(*folders):
    """Paths from the root, without hidden files and editors' backups."""
    paths = (PurePosixPath(path.relative_to(ROOT)) for folder in folders
             for path in (ROOT / folder).rglob("*") if path.is_file())
    return sorted(path for path in paths if not path.name.endswith("~")
                  and not any(part.startswith((".", "__")) for part in path.parts))


def folders_of(files):
    return {str(folder) for file in files for folder in file.parents[:-1]}


def crowded_folders(files):
    parents = [file.parent for file in files]
    return {str(folder): parents.count(folder) for folder in set(parents)
            if parents.count(folder) > MOST_FILES}


def includes_of(files):
    """For each C++ file, the project's files that it includes, from the root or from beside it."""
    known = set(files)
    graph = {}
    for file in files:
        if file.suffix in (".cpp", ".hpp", ".h"):
            names = re.findall(r'(?m)^\s*#\s*include\s*["<]([^">]+)',
                               (ROOT / file).read_text("utf-8"))
            graph[file] = known & {PurePosixPath(os.path.normpath(path)) for name in names
                                   for path in (name, file.parent / name)}
    return graph


def layer_of(file):
    layers = {folder: depth for depth, folders in enumerate(LAYERS) for folder in folders}
    return next(layers[str(folder)] for folder in file.parents if str(folder) in layers)


def upward_includes(graph):
    return [f"{file} includes {header}" for file, headers in graph.items()
            for header in sorted(headers) if layer_of(header) < layer_of(file)]


def upward_in_engine(graph):
    depths = {folder: depth for depth, folders in enumerate(ENGINE_LAYERS) for folder in folders}

    def part_of(file):
        return next((str(folder) for folder in file.parents if str(folder) in depths), None)

    return [f"{file} includes {header}" for file, headers in graph.items()
            for header in sorted(headers) if part_of(file) and part_of(header)
            and part_of(header) != part_of(file)
            and depths[part_of(header)] <= depths[part_of(file)]]


def testbench_users(graph):
    found = []
    for file in graph:
        if any(map(file.is_relative_to, WITHOUT_TESTBENCH)):
            reached, waiting = set(), {file}
            while waiting:
                reached |= waiting
                waiting = {header for one in waiting for header in graph.get(one, ())} - reached
            found += [f"{file} reaches {header}" for header in sorted(reached)
                      if header.is_relative_to("tb")]
    return found


def cycle_in_sim(graph):
    """Folders directly under sim that include from each other in a ring, if any do."""
    order = graphlib.TopologicalSorter()
    for file, headers in graph.items():
        for header in headers:
            if file.parts[0] == header.parts[0] == "sim" and file.parts[1] != header.parts[1]:
                order.add(header.parts[1], file.parts[1])
    try:
        order.prepare()
    except graphlib.CycleError as error:
        return error.args[1]
    return []


def paths_named(page):
    tops = "|".join([*SOURCE_FOLDERS, "tests", "scripts", "docs", "configs"])
    return {path.rstrip("/") for path in re.findall(rf"`((?:{tops})(?:/[-a-z0-9_./]*)?)`", page)}


def made_up(*edges):
    return {PurePosixPath(file): {PurePosixPath(header)} for file, header in edges}


class Folders(unittest.TestCase):
    def test_none_is_crowded(self):
        self.assertEqual(crowded_folders(files_under(*SOURCE_FOLDERS)), {})

    def test_one_file_too_many_is_noticed(self):
        files = [PurePosixPath(f"sim/io/{number}.cpp") for number in range(25)]
        self.assertEqual(crowded_folders(files[1:]), {})
        self.assertEqual(crowded_folders(files), {"sim/io": 25})

    def test_each_folder_of_tests_has_its_twin_in_the_source(self):
        tested = folders_of(file.relative_to("tests")
                            for file in files_under("tests/hw", "tests/sim", "tests/tb"))
        self.assertIn("hw/policy", tested)
        self.assertEqual(tested - folders_of(files_under(*SOURCE_FOLDERS)), set())


class Includes(unittest.TestCase):
    maxDiff = None

    @classmethod
    def setUpClass(cls):
        cls.graph = includes_of(files_under(*SOURCE_FOLDERS))

    def test_they_are_found(self):
        self.assertIn(PurePosixPath("hw/policy/registry.hpp"),
                      self.graph[PurePosixPath("hw/policy/registry.cpp")])

    def test_they_point_one_way(self):
        self.assertEqual(upward_includes(self.graph), [])
        self.assertEqual(upward_in_engine(self.graph), [])

    def test_traces_workloads_and_the_model_need_no_testbench(self):
        self.assertEqual(testbench_users(self.graph), [])

    def test_the_folders_of_sim_form_no_cycle(self):
        self.assertEqual(cycle_in_sim(self.graph), [])

    def test_each_kind_of_wrong_include_is_noticed(self):
        for edge in [("tb/a", "sim/io/b"), ("sim/core/a", "tb/b"), ("hw/tlm/a", "sim/core/b"),
                     ("hw/parts/a", "hw/tlm/b"), ("hw/policy/a", "hw/b")]:
            self.assertTrue(upward_includes(made_up(edge)), edge)
        for edge in [("sim/engine/plan/a", "sim/engine/b"),
                     ("sim/engine/opt/a", "sim/engine/accel/b")]:
            self.assertTrue(upward_in_engine(made_up(edge)), edge)
        self.assertTrue(testbench_users(made_up(("sim/trace/a", "sim/io/b"), ("sim/io/b", "tb/c"))))
        self.assertTrue(cycle_in_sim(made_up(("sim/x/a", "sim/y/b"), ("sim/y/c/d", "sim/x/e"))))


class Map(unittest.TestCase):
    def setUp(self):
        self.named = paths_named((ROOT / "docs/architecture.md").read_text("utf-8"))

    def test_it_names_every_top_folder_and_every_folder_of_sim(self):
        parts = {f"sim/{folder.name}" for folder in (ROOT / "sim").iterdir() if folder.is_dir()}
        self.assertEqual((parts | set(SOURCE_FOLDERS)) - self.named, set())

    def test_every_path_that_it_names_exists(self):
        self.assertEqual({path for path in self.named if not (ROOT / path).exists()}, set())


if __name__ == "__main__":
    unittest.main()
