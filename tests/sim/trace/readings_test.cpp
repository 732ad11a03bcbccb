// Tables without a header, made from known references: each is read right, or the message leads
// there.
#include <gmock/gmock.h>

#include <functional>
#include <random>
#include <regex>

#include "tests/sim/trace/text_fixture.hpp"

namespace dicecache {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

struct MadeTable {
  std::string text;
  std::vector<std::uint64_t> addresses;
};

/// `row` has {op}, {address}, {pc}, {cycle}, {core} and {size}. Addresses are drawn, or `stride`
/// apart.
MadeTable make_table(const std::string& row, std::uint64_t base, std::uint64_t stride,
                     unsigned rows) {
  std::mt19937 dice(rows);
  MadeTable table;
  std::uint64_t cycle = 0;
  for (unsigned index = 0; index < rows; ++index) {
    table.addresses.push_back(base + (stride == 0 ? 8 * (dice() % 4096) : stride * index));
    cycle += 1 + (dice() % 40);
    const char* operation = dice() % 3 == 0 ? "W" : "R";
    const std::uint64_t counter = 0x401000 + (3 * (dice() % 9));
    const std::uint64_t core = dice() % 4;
    table.text +=
        fmt::format(fmt::runtime(row + "\n"), fmt::arg("op", operation),
                    fmt::arg("address", table.addresses.back()), fmt::arg("pc", counter),
                    fmt::arg("cycle", cycle), fmt::arg("core", core), fmt::arg("size", 8));
  }
  return table;
}

class TwoReadings : public TextTraces {
 protected:
  static void for_each_table(const std::string& row,
                             const std::function<void(const MadeTable&)>& check) {
    for (const std::uint64_t base : {0x10000000ULL, 0x7ffc20000000ULL}) {
      for (const std::uint64_t stride : {0, 4, 64, 4096}) {
        for (const unsigned rows : {40, 2000}) {
          SCOPED_TRACE(fmt::format("{} from {:#x} by {}, {} rows", row, base, stride, rows));
          check(make_table(row, base, stride, rows));
        }
      }
    }
  }

  std::vector<std::uint64_t> addresses_in(const std::string& text) {
    std::vector<std::uint64_t> addresses;
    for (const Reference& reference : read(text)) {
      addresses.push_back(reference.address);
    }
    return addresses;
  }
};

TEST_F(TwoReadings, AreNotSeenWhereTheUsualOrderIsRight) {
  options.radix = 10;
  for (const char* row :
       {"{address} {op} {cycle}", "{address:#x} {op} {cycle}", "{op} {address}",
        "{cycle} {op} {address:#x}", "{pc:#x},{address:#x}", "{op} {address} {size}"}) {
    for_each_table(row, [&](const MadeTable& table) {
      EXPECT_EQ(addresses_in(table.text), table.addresses);
      EXPECT_THAT(notices, IsEmpty());
    });
  }
}

TEST_F(TwoReadings, AreRefusedAndTheFirstHintIsRight) {
  const std::regex hint(R"(--columns (\S+)( --radix 10)? takes)");
  for (const char* row :
       {"{cycle} {op} {address}", "{core} {op} {address}", "{pc} {op} {address}",
        "{core},{op},{address},{size},{cycle}", "{address:x} {pc:x}", "{address:#x},{pc:#x}",
        "{op} {pc:#x} {address:#x}", "{op} {cycle} {address:#x}", "{pc:#x} {op} {address:#x}",
        "{core} {cycle} {address:#x} {op}", "{cycle} {core} {op} {address}"}) {
    for_each_table(row, [&](const MadeTable& table) {
      options = {};
      const std::string message = error(table.text);
      std::smatch found;
      ASSERT_TRUE(std::regex_search(message, found, hint)) << message;
      options.columns.names = found[1];
      options.radix = found[2].matched ? std::optional(10U) : std::nullopt;
      EXPECT_EQ(addresses_in(table.text), table.addresses) << message;
    });
  }
}

TEST_F(TwoReadings, ThatAreCloseLeaveTheUsualOrder) {
  options.radix = 10;
  for (const char* row : {"{4}: read {0}", "{0} READ {1}", "{2},{0}", "{2:#x},{3:#x}"}) {
    MadeTable table;
    for (std::uint64_t turn = 0; turn < 40; ++turn) {
      const std::uint64_t variable = 0x20000000 + (4 * (turn * turn % 7));
      table.addresses.push_back(std::string_view(row).ends_with("x}") ? variable : 8 * turn);
      table.text += fmt::format(fmt::runtime(row), 8 * turn, 10 + (17 * turn),
                                0x400500 + (4 * (turn % 7)), variable, 1000 + (7 * turn)) +
                    "\n";
    }
    EXPECT_EQ(addresses_in(table.text), table.addresses) << row;
  }
}

TEST_F(TwoReadings, ThatGiveTheSameCountsGetOnlyARemark) {
  EXPECT_EQ(read("0 1a40 8\n1 1a48 8\n").size(), 2U);
  EXPECT_THAT(notices, testing::ElementsAre(HasSubstr("--columns op,address,size takes")));
  EXPECT_THAT(error("0 1a7c 8\n1 1a48 8\n"),
              AllOf(HasSubstr("--columns op,address,size takes"), HasSubstr("--format din takes")));
  cache.line_bytes = 256;
  EXPECT_EQ(read("0 1a7c 8\n1 1a48 8\n").size(), 2U);
}

TEST_F(TwoReadings, NoHintIsGivenThatWouldFail) {
  for (const char* text :
       {"r 0x1a\nr 0x2b\nr zz\n", "0x1a get\n0x2b put\n", "op,pc\nR,0x1a\nW,0x2b\n"}) {
    EXPECT_THAT(error(text), AllOf(HasSubstr("name them with --columns"), Not(HasSubstr("takes"))))
        << text;
  }
}

}  // namespace
}  // namespace dicecache
