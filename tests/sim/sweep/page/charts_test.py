"""Compares what the report's charts draw with results.csv."""

import itertools
import json
import statistics
import unittest
from xml.etree import ElementTree

from report_fixture import (HERE, HOSTILE, HOSTILE_NAME, ZIPF, Grid, PageTest, browser, chart_ids,
                            column, data, designs, fewest_misses, fits, folder, needs_vega, plotted,
                            position, ratios_on_both_traces, sweep)
from sweep_results import SEEDS, Key, Sweep, dicecache

SYNTHESIZED = {"workload": [ZIPF], "length": 500, "sets": 2, "ways": 2, "policy": ["fifo"],
               "synth": True}


@needs_vega
class DecisionCharts(Grid):
    def test_state_bits_are_plotted_with_their_front_the_budget_and_the_best(self):
        means, points = designs(**HERE), plotted("by-state")
        self.assertEqual(points.keys(), means.keys())
        for key, row in points.items():
            self.assert_close(position("by-state", row), [means[key].state, sweep.over_opt(key)])
            self.assertEqual(row["fill"] != "white", fits(means[key]))
        pairs = {(mean.state, mean.misses) for mean in means.values()}
        self.assertEqual(
            {(means[key].state, means[key].misses) for key in plotted("by-state", "front")},
            {a for a in pairs if not any(b != a and b[0] <= a[0] and b[1] <= a[1] for b in pairs)})
        self.assertEqual([line["price"] for line in data("by-state", "budget")], [6])
        self.assertEqual([key.policy for key, ring in plotted("by-state", "rings").items()
                          if ring["shape"] == "circle"], [fewest_misses(**HERE)])

    def test_a_worst_case_that_is_no_number_is_off_the_scale_and_a_bound_has_an_arrow(self):
        points = {key.policy: (key, row) for key, row in plotted("by-worst-case").items()}
        harmonic = sum(1 / n for n in range(1, 5))
        for policy, ratio in [("lru", 4), ("mark", 2 * harmonic - 1)]:
            key, row = points[policy]
            self.assert_close(position("by-worst-case", row), [ratio, sweep.over_opt(key)])
        bounds = {key.policy for key in plotted("by-worst-case", "bounds")}
        self.assertEqual(bounds & {"lru", "equitable-guided:bookmarks=2"},
                         {"equitable-guided:bookmarks=2"})
        [band] = [band for band in data("by-worst-case", "bands") if band["name"] == "unbounded"]
        self.assertTrue(points["lru"][1]["x"] < band["left"] < points["plru"][1]["x"]
                        < band["right"])

    def test_each_design_has_its_ratio_on_each_trace_and_their_geometric_mean(self):
        dots = plotted("across-traces", "dots")
        self.assertEqual(dots.keys(), designs(size=2048, ways=4).keys())
        for key, dot in dots.items():
            self.assert_close([dot["ratio"]], [sweep.over_opt(key)])
            self.assertEqual(dot["chosen"], key.trace == HOSTILE)
        rows = plotted("across-traces")
        self.assertEqual(len(rows), len(dots) // 2)
        for key, row in rows.items():
            ratios = ratios_on_both_traces(key.policy)
            self.assertEqual(key.trace, max(ratios, key=ratios.get))
            self.assert_close([row["mean"], row["worst"]],
                              [statistics.geometric_mean(ratios.values()), ratios[key.trace]])

    def test_lines_differ_in_colour_and_families_in_form_and_no_marker_is_shifted(self):
        rows = plotted("by-size").values()
        self.assertEqual(len({row["stroke"] for row in rows}), len(sweep.where(**HERE)))
        self.assertGreaterEqual(len(sweep.where(**HERE)), 13)
        self.assertEqual(len({(row["shape"], *row["dash"]) for row in rows}),
                         len({key.policy.split(":")[0] for key in sweep.where(**HERE)}))
        columns = browser.driver.execute_script(
            "return [...document.querySelectorAll('#by-size .pointMarks path')]"
            ".map(marker => marker.__data__.x)")
        self.assertEqual(len(set(columns)), 2)

    def test_on_a_phone_every_chart_and_its_key_are_on_the_screen_at_full_size(self):
        self.addCleanup(browser.resize, 0)
        browser.resize(390)
        charts = browser.driver.execute_script("""
            return [...document.querySelectorAll('#charts svg')].map(svg =>
                ({drawn: svg.width.baseVal.value, ...svg.getBoundingClientRect().toJSON()}))""")
        self.assertEqual(len(charts), len(chart_ids()))
        for chart in charts:
            self.assertLessEqual(chart["right"], 390)
            self.assertGreater(chart["width"], 0.9 * chart["drawn"])
        self.assertIn(fewest_misses(**HERE), [key.policy for key in plotted("by-state", "labels")])


@needs_vega
class Charts(Grid):
    def test_trade_off_follows_the_selectors_and_plots_the_means_and_their_front(self):
        for trace, size, ways in [(HOSTILE, 2048, 4), (ZIPF, 1024, 8)]:
            browser.choose("trace", trace.split("/")[-1])
            browser.choose("cache", f"{size // 1024} KiB, {ways} ways")
            means = sweep.where(trace=trace, size=size, ways=ways)
            del means[Key(trace, size, ways, "opt")]
            points = plotted("trade-off")
            self.assertEqual(points.keys(), means.keys())
            for key, row in points.items():
                self.assert_close([row["state"], row["random"], row["misses"]],
                                  [means[key].state, means[key].random, sweep.over_opt(key)])
            front = {key for key, mean in means.items()
                     if not any(other.dominates(mean) for other in means.values())}
            self.assertLess(len(front), len(means))
            self.assertEqual(plotted("trade-off", "front").keys(), front)

    def test_markers_line_and_budget_are_where_the_axes_say(self):
        markers, line = browser.driver.execute_script("""
            const view = views.get('trade-off');
            return ['pointMarks', 'lineMarks'].map(name => view.data(name).map(item => [
                item.datum.point && item.datum.point.policy,
                view.scale('x').invert(item.x), view.scale('y').invert(item.y)]))""")
        self.assertEqual(len(markers), len(sweep.where(**HERE)) - 1)
        for policy, *bits in markers:
            mean = sweep.means[Key(policy=policy, **HERE)]
            self.assert_close(bits, [mean.state, mean.random])
        self.assertGreater(len(line), 20)  # On a logarithmic axis it is a curve.
        self.assert_close([state + bits for _, state, bits in line], [2] * len(line))
        self.assert_close([line[0][1], line[-1][1]], [0, 2])
        self.assertEqual(data("trade-off", "budget"), [{"state": 6, "random": 1.5}])

    def test_miss_rates_have_their_intervals(self):
        for chart, varied in [("by-size", "size"), ("by-ways", "ways")]:
            means = sweep.where(**{field: HERE[field] for field in HERE if field != varied})
            points = plotted(chart)
            self.assertEqual(points.keys(), means.keys())
            for key, row in points.items():
                rate, margin = means[key].rate, means[key].margin
                self.assert_close([row["x"], row["y"], row["y"] - row["low"], row["high"] - rate],
                                  [getattr(key, varied), rate, margin, margin])

    def test_spread_reaches_the_best_and_the_worst_seed(self):
        points = plotted("spread")
        self.assertEqual(points.keys(), sweep.where(**HERE).keys())
        for key, row in points.items():
            mean = sweep.means[key]
            rates = [mean.rate, mean.least, mean.most, mean.rate + mean.margin]
            parts = ["mean", "least", "most", "high"]
            self.assert_close([row["rate"][part] for part in parts], rates)
            self.assert_close([row["change"][part] for part in parts],
                              [100 * (rate / mean.rate - 1) for rate in rates])

    def test_bookmarks_show_misses_beside_the_worst_case_and_its_kind(self):
        points = plotted("bookmarks")
        self.assertEqual(points.keys(),
                         {key for key in sweep.where(**HERE) if "bookmarks" in key.policy})
        for key, row in points.items():
            self.assert_close([row["x"], row["y"]], [int(key.policy[-1]), sweep.over_opt(key)])
        worst = {key.policy: row for key, row in plotted("bookmarks", "worst").items()}
        exact, bound = worst["equitable:bookmarks=2"], worst["equitable-guided:bookmarks=2"]
        self.assert_close([exact["y"], bound["y"]], [73 / 30, 73 / 30 + 1])
        key = {entry["text"].split(",")[0]: entry["shape"] for entry in data("bookmarks", "key")}
        self.assertEqual([exact["shape"], bound["shape"]], [key["Exact"], key["Upper bound"]])
        described = dict(zip(column("Policy"), column("Worst-case ratio")))
        self.assertRegex(described["equitable:bookmarks=2"], r"^73/30 = 2\.433 \(exact, computed")
        self.assertRegex(described["equitable-guided:bookmarks=2"], r"^≤ 103/30 .*\(bound, ")

    def test_every_policy_has_a_label_and_no_text_overlaps(self):
        browser.choose("cache", "2 KiB, 8 ways")
        self.assertEqual(plotted("trade-off", "labels").keys(), plotted("trade-off").keys())
        texts = browser.driver.execute_script("""
            return [...document.querySelectorAll('#charts text:not([opacity="0"])')].map(
                text => ({text: text.textContent, ...text.getBoundingClientRect().toJSON()}))""")
        self.assertGreater(len(texts), 100)
        self.assertEqual([(a["text"], b["text"]) for a, b in itertools.combinations(texts, 2)
                          if a["left"] < b["right"] and b["left"] < a["right"]
                          and a["top"] < b["bottom"] and b["top"] < a["bottom"]], [])

    def test_policy_filter_narrows_the_charts_and_the_table(self):
        box = browser.find("#policy")
        self.addCleanup(box.send_keys, "\b" * 4)
        box.send_keys("lru")
        browser.wait_until_drawn()
        self.assertCountEqual(column("Policy"), ["lru", "plru"])
        self.assertCountEqual([key.policy for key in plotted("trade-off")], ["lru", "plru"])
        box.send_keys("?")
        browser.wait_until_drawn()
        self.assertEqual(browser.find_all("#charts svg, #table td"), [])

    def test_names_stay_text_in_the_page_and_its_tooltips(self):
        index = [key.policy for key in plotted("trade-off")].index("lru")
        browser.point_at(browser.find_all("#trade-off .pointMarks path")[index])
        facts = [span.text for span in browser.find_all("#tooltip span")]
        self.assertEqual(facts[:4], ["Policy", "lru", "Trace", HOSTILE_NAME])
        self.assertIn(f"{sweep.means[Key(policy='lru', **HERE)].rate:.3f} %", facts)
        self.assertEqual(browser.find_all("img"), [])
        self.assertEqual(browser.find("#config").get_property("textContent"), sweep.config)
        self.assertIn("ai:i=3", browser.find("#skipped").text)
        self.assertRegex(browser.find("#licences").get_property("textContent"),
                         "(UW|Washington) Interactive Data Lab")

    def test_each_chart_is_saved_as_svg_with_its_caption_and_units(self):
        for chart, axis in [("trade-off", "Randomness R (bits per miss)"),
                            ("spread", "Miss rate (% of accesses)"),
                            ("by-size", "2 KiB"),
                            ("by-ways", "Miss rate (% of accesses)"),
                            ("bookmarks", "Bookmarks B (tags per set)")]:
            svg = ElementTree.fromstring(browser.save_svg(chart))
            texts = ["".join(text.itertext()) for text in svg.findall(".//{*}text")]
            self.assertIn(axis, texts)
            self.assertEqual(sum(text.startswith(f"{HOSTILE_NAME}: ") for text in texts), 1)
            self.assertEqual(svg.find("{*}rect").get("fill"), "white")


@needs_vega
class SmallSweeps(PageTest):
    def test_choosing_a_trace_moves_to_a_cache_that_it_ran_on(self):
        config = {"workload": ["cycle:lines=k+1"], "length": 100, "sets": 1, "ways": [2, 4],
                  "policy": ["lru"]}
        self.open(Sweep(folder, "cycles", config).report)
        for ways in (2, 4):
            trace = f"cycle:lines={ways + 1}"
            browser.choose("trace", trace)
            self.assertEqual(list(plotted("trade-off")), [Key(trace, 64 * ways, ways, "lru")])

    def test_a_sweep_without_a_config_is_named_and_leads_with_what_it_varied(self):
        dicecache(folder, "sweep", f"--workload={ZIPF}", "--length=3000", "--sets=16",
                  "--ways=2..4", "--policy=lru,nru,drrip", "--out=plain")
        self.open(folder / "plain" / "report.html")
        self.assertEqual(browser.driver.title, f"{ZIPF}: dicecache sweep")
        self.assertRegex(browser.find("#config").text, r"(?s)^dicecache sweep .*--ways=2\.\.4")
        self.assertEqual(chart_ids()[:2], ["by-ways", "by-state"])
        self.assertEqual([band["name"] for band in data("by-worst-case", "bands")], ["unknown"])
        # The two that are left miss nearly alike, so they share a small part of the colours.
        browser.find("#policy").send_keys("ru")
        browser.wait_until_drawn()
        least, most = browser.driver.execute_script(
            "return views.get('trade-off').scale('colour').domain()")
        rates = [row["misses"] for row in plotted("trade-off").values()]
        self.assertEqual(len(set(rates)), 2)
        self.assertLess(max(rates) - min(rates), (most - least) / 2)

    def test_a_budget_that_chose_the_policies_says_what_it_tried(self):
        self.open(Sweep(folder, "tight", {"workload": [ZIPF], "length": 500, "sets": 2, "ways": 4,
                                          "seeds": SEEDS}, "--max-state-bits=3").report)
        browser.find("#recommendation > details summary").click()
        tried = browser.find("#recommendation > details p").text
        self.assertIn("plru", tried)  # A tree over 4 ways has 3 bits, and Mark needs 4.
        self.assertNotIn("mark", tried)

    def test_tails_are_drawn_on_a_logarithmic_axis_and_estimates_marked(self):
        (folder / "abc.rw").write_text("".join(f"r {64 * (n % 3):#x}\n" for n in range(8)))
        self.open(Sweep(folder, "tails", {
            "trace": ["abc.rw"], "workload": [ZIPF], "length": 8, "sets": 1, "ways": 2,
            "seeds": SEEDS, "policy": ["random", "lru", "equitable-once"], "tail": [0.1],
            "rank-by": "tail"}).report)
        self.assertEqual(chart_ids()[0], "tail")
        self.assertIn("choose a trace", browser.find("#tail").text)
        browser.choose("trace", "abc.rw")
        self.assertEqual([entry["text"] for entry in data("tail", "key")],
                         ["random (exact)", "lru (exact)", "equitable-once (estimate)"])
        line = {row["x"]: row["y"] for row in data("tail", "lines") if row["series"] == 0}
        self.assertEqual([line[6], line[7]], [10 / 32, 1 / 32])
        self.assertEqual(browser.driver.execute_script(
            "return views.get('tail').scale('y').type"), "log")
        self.assertEqual(column("Bound on misses at 1e-1"), ["7", "8", ""])
        self.assertIn("least bound", column("Verdict")[0])
        self.assertIn("share state", column("Caveats")[2])
        self.assertEqual(len(data("across-traces", "points")), 2)

    def test_a_ranking_by_time_is_plotted_and_named(self):
        self.open(Sweep(folder, "timed", {
            "workload": [ZIPF], "length": 2000, "inner": ["l1:sets=1:ways=2"], "sets": 2, "ways": 2,
            "policy": ["fifo", "lru", "opt"]}).report)
        self.assertEqual(browser.find("#by-state h2").text, "Access time against state bits")
        runs = json.loads((folder / "timed" / "results.json").read_text())["results"]
        times = {run["policy"]: run["mean_access_time"] for run in runs}
        self.assert_close([row["misses"] for _, row in sorted(plotted("by-state").items())],
                          [times[policy] / times["opt"] for policy in ("fifo", "lru")])

    def test_area_and_clock_are_plotted_and_empty_charts_left_out(self):
        small = Sweep(folder, "small", SYNTHESIZED)
        self.open(small.report)
        self.assertEqual([name for name in chart_ids() if name != "by-area"],
                         ["by-state", "by-worst-case", "trade-off", "spread", "synthesis"])
        [mean] = small.means.values()
        [point] = plotted("trade-off").values()
        self.assert_close([point["misses"]], [mean.rate])  # There is no OPT to divide by.
        [expected] = json.loads(dicecache(
            folder, "synth", "--policy=fifo", "--sets=2", "--ways=2", "--json"))["results"]
        [row] = plotted("synthesis").values()
        fields = ["gate_equivalents", "luts", "flip_flops", "fmax_mhz"]
        self.assert_close([row[field]["length"] for field in fields],
                          [expected[field] or 0 for field in fields])  # No bar without its tool.
        browser.point_at(browser.find("#trade-off .pointMarks path"))
        self.assertIn(f"{expected['luts']} LUTs", browser.find("#tooltip").text)

    def test_misses_are_plotted_against_the_whole_area(self):
        small = Sweep(folder, "small", SYNTHESIZED)
        self.open(small.report)
        [summary] = json.loads((folder / "small" / "results.json").read_text())["summaries"]
        [design], [mean] = summary["designs"], small.means.values()
        if design["synthesis"]["gate_equivalents"] is None:
            self.skipTest("an area needs the osu018 cells")
        self.assertEqual(chart_ids()[0], "by-area")
        [row] = plotted("by-area").values()
        area = row["point"]["area"]
        total = area["state_um2"] + area["logic_um2"] + area["generator_um2"]
        self.assert_close(position("by-area", row), [total, mean.rate])
        self.assertAlmostEqual(float(column("Area (µm²)")[0].replace(",", "")), total, delta=0.51)


if __name__ == "__main__":
    unittest.main()
