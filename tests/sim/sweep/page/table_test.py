"""Compares the report's tables and advice with results.csv."""

import math
import unittest

from report_fixture import (HAS_VEGA, HERE, HOSTILE, ZIPF, Grid, PageTest, browser, column, designs,
                            fewest_misses, fits, folder, ratios_on_both_traces, sweep)
from sweep_results import Sweep


class Instructions(PageTest):
    def test_the_table_has_the_mpki_only_if_a_trace_tells_it(self):
        (folder / "code.din").write_text("2 0\n0 100\n2 4\n2 8\n0 200\n2 c\n")
        self.open(Sweep(folder, "code", {"trace": ["code.din"], "policy": ["lru"]}).report)
        self.assertEqual(column("MPKI"), ["750.000"])
        self.open(sweep.report)
        self.assertRaises(ValueError, column, "MPKI")


class Levels(PageTest):
    def test_each_level_has_a_row_only_in_a_hierarchy(self):
        # The first level holds one of the two lines, and the second both.
        self.open(Sweep(folder, "levels", {
            "workload": ["cycle:lines=2"], "length": 8, "policy": ["lru"], "latency": 10,
            "inner": ["l1:sets=1:ways=1:latency=2"]}).report)
        self.assertEqual(column("Mean access time (cycles)"), ["22.000"])
        rows = browser.driver.execute_script(
            "return [...document.querySelectorAll('#levels tbody tr')].map(row => row.innerText)")
        self.assertEqual([row.split() for row in rows],
                         [["lru", "l1", "8", "8", "100.000", "100.000", "0"],
                          ["studied", "8", "2", "25.000", "25.000", "0"]])
        self.open(sweep.report)
        self.assertFalse(browser.driver.find_element("id", "levels").is_displayed())


class Table(Grid):
    def test_the_page_has_charts_and_their_licences_or_says_why_not(self):
        self.assertEqual(bool(browser.find_all("#charts svg")), HAS_VEGA)
        self.assertEqual(browser.find("footer").is_displayed(), HAS_VEGA)
        self.assertEqual("built without Vega" in browser.find("header").text, not HAS_VEGA)

    def test_table_sorts_by_number_both_ways(self):
        means = sweep.where(**HERE)
        rates = dict(zip(column("Policy"), column("Miss rate (%)")))
        self.assertEqual(rates.keys(), {key.policy for key in means})
        for key, mean in means.items():
            self.assertAlmostEqual(float(rates[key.policy]), mean.rate, delta=0.00051)
        states = sorted(mean.own_state for key, mean in means.items() if key.policy != "opt")
        for expected in (states, states[::-1]):
            [heading] = [button for button in browser.find_all("th button")
                         if button.get_property("textContent") == "State bits per set"]
            browser.scroll_to(heading).click()
            self.assertEqual(column("State bits per set"), [*map(str, expected), ""])

    def test_table_of_everything_has_pages(self):
        self.addCleanup(browser.choose, "table-scope", "the chosen trace and cache")
        browser.choose("table-scope", "every trace")
        traces = column("Trace")
        self.assertEqual(len(traces), 100)
        browser.scroll_to(browser.find("#table-next")).click()
        self.assertCountEqual(traces + column("Trace"), [key.trace for key in sweep.means])


class Advice(Grid):
    def test_the_page_opens_with_the_advice_for_all_traces_and_then_the_chosen_one(self):
        self.assertTrue(browser.find_all("header h1 + #recommendation"))
        everywhere = [key.policy for key in designs(**HERE) if all(
            fits(mean) for mean in designs(size=2048, ways=4, policy=key.policy).values())]
        best = min(everywhere, key=lambda policy: math.prod(ratios_on_both_traces(policy).values()))
        for trace in (HOSTILE, ZIPF):
            browser.choose("trace", trace)
            overall, on_trace = [part.text for part in browser.find_all("#recommendation p")]
            self.assertRegex(overall, f"^Choose {best} for .* across both traces")
            self.assertIn(trace, on_trace)
            self.assertRegex(on_trace, f"^Choose {fewest_misses(trace=trace, size=2048, ways=4)} ")
        self.assertEqual(browser.find_all("img"), [])

    def test_the_table_says_in_words_what_is_over_the_budget_and_what_is_best(self):
        verdicts = dict(zip(column("Policy"), column("Verdict")))
        over = {key.policy for key, mean in designs(**HERE).items() if not fits(mean)}
        self.assertLess({"lru", "random"}, over)  # One for its state, and one for its draws.
        self.assertEqual({name for name, text in verdicts.items() if text == "over budget"}, over)
        self.assertEqual([name for name, text in verdicts.items() if "fewest misses" in text],
                         [fewest_misses(**HERE)])


if __name__ == "__main__":
    unittest.main()
