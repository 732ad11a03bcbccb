#include "sim/trace/text/detection.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

#include "sim/trace/columns/column_layout.hpp"
#include "sim/trace/text/line_reader.hpp"

namespace dicecache {
namespace {

using Sample = std::vector<std::string_view>;

struct Candidate {
  const TraceFormat* format;
  /// In the order of the file.
  Sample fitting{};
  std::size_t votes = 0;
};

/// Where another format fits every line, it gives up if none of the first few fits this one.
Candidate try_format(const TraceFormat& format, const LineSyntax& syntax, LineContext context,
                     bool another_fits_all) {
  constexpr std::size_t kFewLines = 128;
  Candidate candidate{.format = &format};
  LineContext in_any_radix = context;
  in_any_radix.radix = 16;
  const std::unique_ptr<LineParser> parser = syntax.open_parser(in_any_radix);
  const ColumnLayout* const layout = syntax.follows_layout ? nullptr : context.layout;
  TextRecords records;
  std::size_t misfits = 0;
  for (const std::string_view line : context.sample) {
    records.clear();
    const LineStatus status = parser->parse(line, records);
    if (status == LineStatus::kNoRecord ||
        (status == LineStatus::kRecord &&
         (layout == nullptr || layout->agrees_with(records.front(), line)))) {
      candidate.fitting.push_back(line);
    } else if (another_fits_all && candidate.fitting.empty() && ++misfits == kFewLines) {
      break;
    }
  }
  context.sample = candidate.fitting;
  candidate.votes = syntax.count_votes == nullptr || candidate.fitting.empty()
                        ? candidate.fitting.size()
                        : syntax.count_votes(context);
  return candidate;
}

std::optional<Detection> apply_tie_rule(const TraceFormat& owner, const TraceFormat& rival,
                                        std::string_view named, const LineContext& shared) {
  const std::vector<TieRule>& rules = std::get<LineSyntax>(owner.syntax).ties;
  const auto rule = std::ranges::find(rules, named, &TieRule::rival);
  if (rule == rules.end()) {
    return std::nullopt;
  }
  switch (rule->settle(shared)) {
    case TieWinner::kThis:
      return Detection{.format = &owner};
    case TieWinner::kThisInDoubt:
      return Detection{.format = &owner, .rival = &rival};
    case TieWinner::kEither:
      return Detection{.format = &owner, .rival = &rival, .rival_is_as_likely = true};
    case TieWinner::kRivalInDoubt:
      return Detection{.format = &rival, .rival = &owner};
    default:
      return Detection{.format = &rival};
  }
}

Detection break_tie(const Candidate& first, const Candidate& second, const LineContext& context) {
  const auto place = [](std::string_view line) { return line.data(); };
  Sample lines;
  std::ranges::set_intersection(first.fitting, second.fitting, std::back_inserter(lines), {}, place,
                                place);
  const TraceFormat& one = *first.format;
  const TraceFormat& other = *second.format;
  // Then neither reads the whole file. The one that it starts in gives the more useful error.
  if (lines.empty()) {
    return {.format =
                place(second.fitting.front()) == place(context.sample.front()) ? &other : &one};
  }
  LineContext shared = context;
  shared.sample = lines;
  for (const bool by_name : {true, false}) {
    if (auto settled = apply_tie_rule(one, other, by_name ? other.name : "", shared)) {
      return *settled;
    }
    if (auto settled = apply_tie_rule(other, one, by_name ? one.name : "", shared)) {
      return *settled;
    }
  }
  return {.format = &one, .rival = &other, .rival_is_as_likely = true};
}

std::vector<Candidate> leading_candidates(const LineContext& context,
                                          std::span<const TraceFormat> formats) {
  std::vector<Candidate> leaders;
  for (const TraceFormat& format : formats) {
    const LineSyntax* syntax = format.lines();
    if (syntax == nullptr) {
      continue;
    }
    const std::size_t most_votes = leaders.empty() ? 1 : leaders.front().votes;
    Candidate candidate = try_format(format, *syntax, context, most_votes >= context.sample.size());
    if (candidate.votes > most_votes) {
      leaders.clear();
    }
    if (candidate.votes >= most_votes) {
      leaders.push_back(std::move(candidate));
    }
  }
  return leaders;
}

}  // namespace

std::vector<std::string_view> sample_lines(std::string_view block, std::size_t most) {
  Sample sample;
  while (!block.empty() && sample.size() < most) {
    const std::string_view line = take_line(block);
    if (!Fields(line).exhausted()) {
      sample.push_back(line);
    }
  }
  return sample;
}

Detection detect_line_format(const LineContext& context, std::span<const TraceFormat> formats) {
  std::vector<Candidate> leaders = leading_candidates(context, formats);
  if (leaders.empty()) {
    return {};
  }
  Candidate* winner = &leaders.front();
  Detection best{.format = winner->format};
  for (Candidate& challenger : std::span(leaders).subspan(1)) {
    const Detection next = break_tie(*winner, challenger, context);
    // A doubt about the winner still stands when it beats a third format.
    if (next.format != best.format || next.rival != nullptr) {
      best = next;
    }
    winner = best.format == challenger.format ? &challenger : winner;
  }
  best.fitting = std::move(winner->fitting);
  return best;
}

std::optional<TextRecord> first_record(const LineSyntax& syntax, const LineContext& context,
                                       std::string_view line) {
  TextRecords records;
  if (syntax.open_parser(context)->parse(line, records) != LineStatus::kRecord) {
    return std::nullopt;
  }
  return records.front();
}

}  // namespace dicecache
