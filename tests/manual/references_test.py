"""Checks that what the manual names exists, and that it names all that the program has."""

import re
import unittest
from urllib.parse import unquote, urlsplit

from pages import ROOT, SHELLS, Page, all_pages, simple_commands
from program import command_names, examples_of, options_of

PAGES = all_pages()
SOURCE_PATH = re.compile(r"(configs|docs|hw|rtl|scripts|sim|tb|tests|\.ci)/[\w./-]*")
# Where in docs/reference a command's further options are.
OWN_PAGES = {"audit": "hardware/audit.md", "convert": "recording.md", "cosim": "hardware/cosim.md",
             "expect": "expect.md", "export": "hardware/export.md", "metric": "metric.md",
             "ratio": "ratio.md", "record": "recording.md", "sweep": "sweeps.md",
             "synth": "hardware/synthesis.md", "chart": "report.md"}


def flags_in(words):
    """Up to `--`, after which they are another program's."""
    words = words[:words.index("--")] if "--" in words else words
    return [word.split("=")[0] for word in words if re.match(r"--?[a-zA-Z]", word)]


def commands_on(page):
    """In blocks, whether run or not, and in code spans."""
    for block in page.blocks():
        if block.language in SHELLS:
            for line in block.lines():
                yield from simple_commands(line)
    for span in page.spans():
        yield from (part.split() for part in span.split(" | ") if part.strip())


def source_of(program):
    """The file of a script or a benchmark of ours, or None."""
    if benchmark := re.fullmatch(r"build/bench/(\w+)", program):
        return ROOT / f"tests/bench/{benchmark[1]}_bench.cpp"
    return ROOT / program if SOURCE_PATH.fullmatch(program) else None


def faults_in(words):
    program, *arguments = words
    if program in command_names() and arguments and arguments[0].startswith("--"):
        program, arguments = "dicecache", words
    if program == "scripts/run-with" and arguments:
        program, arguments = "dicecache", arguments[1:]
    if (program == "scripts/run" or re.search(r"(^|/)dicecache$", program)) and arguments:
        command = arguments[:1] if re.fullmatch(r"[a-z]+", arguments[0]) else []
        if command and command[0] not in command_names():
            return [f"no command {command[0]}"]
        return [f"no option {flag}" for flag in flags_in(arguments)
                if flag not in options_of(*command)]
    if source := source_of(program):
        if not source.exists():
            return [f"no file {source}"]
        # scripts/test hands its arguments to CTest.
        flags = [] if program == "scripts/test" else flags_in(arguments)
        return [f"no option {flag}" for flag in flags if flag not in source.read_text("utf-8")]
    return []


class References(unittest.TestCase):
    maxDiff = None

    def test_links_and_anchors_resolve(self):
        broken = []
        for page in PAGES:
            for link in page.links():
                url = urlsplit(link)
                if url.scheme:
                    continue
                target = (page.path.parent / unquote(url.path)).resolve() if url.path else page.path
                if not target.exists() or (
                        url.fragment and unquote(url.fragment) not in Page(target).anchors()):
                    broken.append(f"{page.name}: {link}")
        self.assertEqual(broken, [])

    def test_the_readme_leads_to_the_index_and_that_to_every_page(self):
        readme, *others = PAGES
        index = Page(ROOT / "docs/README.md")
        self.assertIn(index.name, readme.links())
        listed = {(index.path.parent / link).resolve() for link in ["README.md", *index.links()]}
        self.assertEqual([page.name for page in others if page.path not in listed], [])

    def test_commands_and_their_options_exist_even_where_not_run(self):
        commands = [(page.name, words) for page in PAGES for words in commands_on(page)]
        commands += [(f"{name} --help", example.split())
                     for name in command_names() for example in examples_of(name)]
        self.assertEqual([f"{place}: {' '.join(words)}: {fault}"
                          for place, words in commands for fault in faults_in(words)], [])

    def test_a_stale_command_is_noticed(self):
        for line in ["dicecache simulate", "scripts/run ratio --seeds 2", "ratio --way 4",
                     "scripts/run-with own.cpp ratio --seeds 2",
                     "scripts/absent", "build/bench/absent", "build/bench/fast --absent"]:
            self.assertTrue(faults_in(line.split()), line)

    def test_shipped_files_in_commands_exist(self):
        self.assertEqual([f"{page.name}: {word}" for page in PAGES for words in commands_on(page)
                          for word in words[1:]
                          if SOURCE_PATH.fullmatch(word) and not (ROOT / word).exists()], [])

    def test_options_named_alone_exist(self):
        ours = options_of().union(*map(options_of, command_names()))
        for page in PAGES:
            commands = list(commands_on(page))
            alone = {flag for words in commands if words[0].startswith("--")
                     for flag in flags_in(words)}
            # Another tool's option counts if the page shows it in a command.
            shown = {flag for words in commands if not words[0].startswith("-")
                     for word in words for flag in re.findall(r"--[\w-]+", word)}
            self.assertEqual(alone - ours - shown, set(), page.name)

    def test_variables_exist(self):
        sources = [ROOT / "CMakeLists.txt", *(
            path for folder in ("hw", "scripts", "sim", "tb", "tests")
            for path in (ROOT / folder).rglob("*") if path.is_file())]
        variable = re.compile(r"(?:DICECACHE|dicecache)_[A-Z][A-Z0-9_]+")
        known = {name for path in sources
                 for name in variable.findall(path.read_text("utf-8", "replace"))}
        for page in PAGES:
            self.assertEqual(set(variable.findall(page.path.read_text("utf-8"))) - known, set(),
                             page.name)

    def test_the_conda_packages_are_those_that_are_checked(self):
        checked = re.sub("#.*", "", (ROOT / "scripts/packages/conda.txt").read_text("utf-8"))
        shown = [words[words.index("conda-forge") + 1:]
                 for words in commands_on(Page(ROOT / "docs/guide/building.md"))
                 if words[:2] == ["micromamba", "create"]]
        self.assertEqual(shown, [checked.split()])

    def test_every_command_and_option_is_in_the_manual(self):
        reference = Page(ROOT / "docs/reference/commands.md")
        listed = [row[0].strip("`").split()[1] for row in reference.table("Command", "Job")[1:]]
        for name in command_names():
            self.assertIn(name, listed)
            spans = reference.spans()
            if name in OWN_PAGES:
                spans += Page(ROOT / "docs/reference" / OWN_PAGES[name]).spans()
            if name == "synth":  # It takes export's options for a design.
                spans += Page(ROOT / "docs/reference" / OWN_PAGES["export"]).spans()
            described = {flag for span in spans for flag in flags_in(span.split())}
            if name == "metric":  # Its page gives them as a config's keys.
                described |= {f"--{span}" for span in spans}
            self.assertEqual(options_of(name) - described - {"-h"}, set(), name)


if __name__ == "__main__":
    unittest.main()
