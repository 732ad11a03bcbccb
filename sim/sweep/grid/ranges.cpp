#include "sim/sweep/grid/ranges.hpp"

#include <fmt/format.h>

#include <bit>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <optional>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/engine/run.hpp"

namespace dicecache {
namespace {

using Spellings = std::vector<std::string>;

bool take_word(std::string_view& text, std::string_view word) {
  const bool found = text.starts_with(word);
  text = trim(text.substr(found ? word.size() : 0));
  return found;
}

std::optional<std::int64_t> take_number(std::string_view& text) {
  constexpr std::uint64_t kLargest = std::uint64_t{1} << 48U;
  std::uint64_t number = 0;
  const auto [end, status] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (status != std::errc{} || number > kLargest) {
    return std::nullopt;
  }
  text = trim({end, text.data() + text.size()});
  return static_cast<std::int64_t>(number);
}

/// Nothing if the text is not a term.
std::optional<std::int64_t> evaluate_term(std::string_view term, unsigned ways) {
  const std::string lower = to_lower(trim(term));
  std::string_view text = lower;
  std::optional<std::int64_t> value = take_number(text);
  if (take_word(text, "log2k") || take_word(text, "log2 k") || take_word(text, "log2(k)")) {
    value = value.value_or(1) * (static_cast<int>(std::bit_width(ways)) - 1);
  } else if (take_word(text, "k")) {
    value = value.value_or(1) * ways;
  } else {
    return text.empty() ? value : std::nullopt;
  }
  if (take_word(text, "/")) {
    const std::int64_t divisor = take_number(text).value_or(0);
    if (divisor == 0) {
      return std::nullopt;
    }
    *value /= divisor;
  }
  if (const bool adds = take_word(text, "+"); adds || take_word(text, "-")) {
    const std::optional<std::int64_t> step = take_number(text);
    if (!step) {
      return std::nullopt;
    }
    *value += adds ? *step : -*step;
  }
  return text.empty() ? value : std::nullopt;
}

bool mentions_ways(std::string_view text) {
  return text.find_first_of("kK") != std::string_view::npos;
}

/// It would otherwise be taken for a value that merely does not fit, and be skipped.
bool is_mistyped_number(std::string_view text) {
  const std::string copy(text);
  char* end = nullptr;
  static_cast<void>(std::strtod(copy.c_str(), &end));
  return text.empty() || (end != copy.c_str() && *end != '\0');
}

void require_within_limit(std::uint64_t count) {
  if (count > RunRequest::kMaxRuns) {
    throw InputError(
        fmt::format("it stands for more than the limit of {} runs", RunRequest::kMaxRuns));
  }
}

void add_alternative(std::string_view text, unsigned ways, Spellings& values) {
  const std::size_t dots = text.find("..");
  if (dots == std::string_view::npos) {
    const auto value = mentions_ways(text) ? evaluate_term(text, ways) : std::nullopt;
    if (!value && is_mistyped_number(text)) {
      throw InputError("found " + quote(text) + "; write a number, or a term such as 2k or k+1");
    }
    values.push_back(value ? std::to_string(*value) : std::string(text));
    return;
  }
  const std::optional<std::int64_t> first = evaluate_term(text.substr(0, dots), ways);
  const std::optional<std::int64_t> last = evaluate_term(text.substr(dots + 2), ways);
  if (!first || !last || (*last < *first && !mentions_ways(text))) {
    throw InputError("found " + quote(text) +
                     "; a range goes up between whole numbers, as in 0..4, 1..2k or 0..log2k");
  }
  for (std::int64_t value = *first; value <= *last; ++value) {
    values.push_back(std::to_string(value));
    require_within_limit(values.size());
  }
}

/// `option` starts with its separator.
Spellings expand_option(std::string_view option, unsigned ways) {
  const std::size_t equals = option.find('=');
  if (equals == std::string_view::npos) {
    return {std::string(option)};
  }
  Spellings values;
  std::string_view rest = option.substr(equals + 1);
  for (std::size_t bar = 0; bar != std::string_view::npos; rest.remove_prefix(bar + 1)) {
    bar = rest.find('|');
    add_alternative(trim(rest.substr(0, bar)), ways, values);
  }
  for (std::string& value : values) {
    value.insert(0, option.substr(0, equals + 1));
  }
  return values;
}

}  // namespace

Spellings expand_spelling(std::string_view spelling, unsigned ways) {
  Spellings spellings{""};
  for (std::string_view rest = trim(spelling); !rest.empty();) {
    const std::string_view part = rest.substr(0, rest.find_first_of(":,", 1));
    rest.remove_prefix(part.size());
    const Spellings endings = expand_option(part, ways);
    require_within_limit(spellings.size() * endings.size());
    Spellings longer;
    for (const std::string& start : spellings) {
      for (const std::string& ending : endings) {
        longer.push_back(start + ending);
      }
    }
    spellings = std::move(longer);
  }
  return spellings;
}

}  // namespace dicecache
