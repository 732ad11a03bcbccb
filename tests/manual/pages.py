"""The manual's Markdown, as blocks, code spans, tables, links and anchors."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
SHELLS = {"sh", "bash", "shell", "console"}
# A comment on the line before a block changes what the test does with it:
#   not run: REASON            It only checks that the block's commands and options exist.
#   not run (PREFIX): REASON   The same, for just the commands that start so.
#   output                     The block must be what the sh block before it printed.
#   part of the output         Its lines must be among those; a line of … stands for others.
#   saved as FILE              The block becomes that file, for the page's later commands.
MARKER = re.compile(r"<!-- (?:not run(?: \((?P<prefix>[^)]+)\))?: (?P<reason>\S.*)"
                    r"|(?P<output>output|part of the output)|saved as (?P<file>\S+)) -->")


@dataclass
class Block:
    place: str
    language: str
    text: str
    prefix: str = None
    reason: str = None
    output: str = None
    file: str = None

    def lines(self):
        return self.text.replace("\\\n", " ").splitlines()

    def script(self):
        """What is left to run."""
        if not self.reason:
            return self.text
        return "\n".join(line for line in self.lines() if not line.startswith(self.prefix or ""))


def simple_commands(line):
    """The words of each command in a line of shell, without leading assignments."""
    lexer = shlex.shlex(line, posix=True, punctuation_chars="|&;")
    lexer.whitespace_split = True
    commands = [[]]
    for word in lexer:
        if set(word) <= set("|&;") and word:
            commands.append([])
        elif commands[-1] or not re.match(r"\w+=", word):
            commands[-1].append(word)
    return [words for words in commands if words]


class Page:
    def __init__(self, path):
        self.path = path
        self.name = str(path.relative_to(ROOT))
        self.tokens = MarkdownIt("commonmark").enable("table").parse(path.read_text("utf-8"))

    def blocks(self):
        for before, token in zip([None, *self.tokens], self.tokens):
            if token.type != "fence":
                continue
            place = f"{self.name}:{token.map[0] + 1}"
            marks = {}
            if before and before.type == "html_block" and before.content.startswith("<!--"):
                marker = MARKER.fullmatch(before.content.strip())
                if not marker:
                    raise ValueError(f"{place}: no such marker: {before.content}")
                marks = marker.groupdict()
            yield Block(place, token.info.strip(), token.content, **marks)

    def inlines(self, *types):
        return [child for token in self.tokens for child in token.children or []
                if child.type in types]

    def spans(self):
        return [span.content for span in self.inlines("code_inline")]

    def links(self):
        return [link.attrs.get("href") or link.attrs["src"]
                for link in self.inlines("link_open", "image")]

    def anchors(self):
        """As GitHub makes them from the headings."""
        anchors = []
        for opening, heading in zip(self.tokens, self.tokens[1:]):
            if opening.type == "heading_open":
                text = "".join(child.content for child in heading.children)
                anchors.append(re.sub(r"[^\w\- ]", "", text.lower()).replace(" ", "-"))
        return {anchor + (f"-{repeat}" if repeat else "")
                for anchor in anchors for repeat in range(anchors.count(anchor))}

    def table(self, *first_headings):
        """The rows, headings first, of the table whose headings start so."""
        rows = []
        for token in self.tokens:
            if token.type == "table_open":
                rows = []
            elif token.type == "tr_open":
                rows.append([])
            elif token.type == "table_close":
                if tuple(rows[0][:len(first_headings)]) == first_headings:
                    return rows
                rows = []
            elif token.type == "inline" and rows:
                rows[-1].append(token.content)
        raise LookupError(f"{self.name} has no table under {first_headings}")


def all_pages():
    paths = [ROOT / "README.md", ROOT / "configs/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
    return [Page(path) for path in paths]
