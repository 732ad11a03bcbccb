"""Keeps the manual short. Words are counted as by `wc -w`."""

import unittest

from pages import ROOT, all_pages


def words_in(*paths):
    return sum(len(path.read_text("utf-8").split()) for path in paths)


class Length(unittest.TestCase):
    def test_the_readme_is_under_1300_words(self):
        self.assertLess(words_in(ROOT / "README.md"), 1300)

    def test_the_guide_has_at_most_12000_words(self):
        pages = list(ROOT.glob("docs/guide/**/*.md"))
        self.assertTrue(pages)
        self.assertLessEqual(words_in(*pages), 12000)

    def test_the_whole_is_under_55000_words(self):
        self.assertLess(words_in(*(page.path for page in all_pages())), 55000)


if __name__ == "__main__":
    unittest.main()
