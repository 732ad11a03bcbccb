"""Tries every command as a new user would: its help, and the slips of a first day."""

import re
import unittest

from program import Checkout, command_names, examples_of, help_of, options_of

WORKLOAD = "--workload cycle:lines=3"
# What a command needs before it looks at anything else.
NEEDS = {"sweep": "--dry-run", "convert": "-o out.din", "export": "-o out.sv"}
# The option, a value with a slip, and what was meant.
SLIPS = [("--policy", "mrak", "mark"),
         ("--policy", "equitable:bookmark=2", "bookmarks"),
         ("--workload", "zpif:lines=3", "zipf"),
         ("--workload", "cycle:linse=3", "lines"),
         ("--rng", "xoshro", "xoshiro"),
         ("--rng", "lfsr:bit=8", "bits"),
         ("--format", "lacky", "lackey"),
         ("--to", "xdn", "xdin"),
         ("--refs", "dta", "data"),
         ("--engine", "fsat", "fast"),
         ("--write", "thru", "through"),
         ("--adversary", "adaptiv", "adaptive")]


def long_options(command):
    return sorted(flag for flag in options_of(command) if flag.startswith("--"))


def some_options(command):
    options = [flag for flag in long_options(command) if flag != "--help"]
    return [options[0], options[-1]]


def with_a_slip(name):
    """Doubles the last letter but one, which leaves it nearer to itself than to any other name."""
    return name[:-1] + name[-2:]


class Usage(unittest.TestCase):
    def setUp(self):
        self.checkout = Checkout(self)

    def assert_refused(self, line, *phrases):
        with self.subTest(line):
            result = self.checkout.shell(f"dicecache {line}")
            self.assertEqual((result.returncode, result.stdout), (2, ""), result.stderr)
            for phrase in phrases:
                self.assertIn(phrase, result.stderr)

    def test_each_help_has_an_example_of_its_command(self):
        self.assertIn("run", command_names())
        for command in command_names():
            self.assertRegex("\n".join(examples_of(command)), f"^dicecache {command} ")

    def test_a_mistyped_command_gets_the_right_one(self):
        for command in command_names():
            self.assert_refused(with_a_slip(command), f"did you mean '{command}'")

    def test_a_mistyped_option_gets_the_right_one(self):
        for command in command_names():
            for flag in [*some_options(command), "--help"]:
                self.assert_refused(f"{command} {with_a_slip(flag)}", f"did you mean '{flag}'")

    def test_a_mistyped_key_gets_the_right_one(self):
        for command in command_names():
            if "[CONFIG]" not in help_of(command):
                continue
            for key in (flag[2:] for flag in some_options(command)):
                (self.checkout.path / "c.yaml").write_text(f"{with_a_slip(key)}: 1\n")
                self.assert_refused(f"{command} c.yaml", "c.yaml: line 1", f"did you mean '{key}'")

    def test_a_mistyped_value_gets_the_right_one(self):
        for flag, typed, meant in SLIPS:
            commands = [command for command in command_names() if flag in options_of(command)]
            self.assertTrue(commands, flag)
            for command in commands:
                needs_source = "--workload" in options_of(command) and flag != "--workload"
                source = WORKLOAD if needs_source else ""
                self.assert_refused(f"{command} {NEEDS.get(command, '')} {source} {flag} {typed}",
                                    f"did you mean '{meant}'")

    def test_expect_suggests_the_policy_that_only_it_has(self):
        self.assert_refused(f"expect {WORKLOAD} --policy partiton", "did you mean 'partition'")

    def test_no_option_is_suggested_that_would_be_refused(self):
        for command in command_names():
            message = self.checkout.shell(f"dicecache {command} --absent").stderr
            self.assertEqual(set(re.findall(r"--[\w-]+", message)) - {"--absent"},
                             set(long_options(command)), command)

    def test_another_commands_option_or_config_names_that_command(self):
        self.assert_refused("ratio --policy mark --seeds 3", "'--seeds' is for dicecache run,")
        self.assert_refused("run configs/lfsr.yaml", "is for dicecache sweep.")
        self.assert_refused("run configs/banks.yaml", "is for dicecache metric.")

    def test_a_value_with_a_space_is_not_taken_for_a_lost_config(self):
        self.assert_refused(f"run {WORKLOAD} --policy mark lru", "'lru'", "--policy mark,lru")
        self.assert_refused(f"run {WORKLOAD} --size 32 KiB", "'KiB'", "--size 32KiB")
        (self.checkout.path / "lru").write_text("policy: lru\n")
        self.assertEqual(self.checkout.shell(f"dicecache run {WORKLOAD} lru").returncode, 0)


if __name__ == "__main__":
    unittest.main()
