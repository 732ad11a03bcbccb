#include "sim/trace/text/detection.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <utility>
#include <vector>

#include "sim/trace/bytes/line_blocks.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kSampleLines = 4096;

using Sample = std::vector<std::string_view>;

Sample sample_lines(std::string_view block) {
  Sample sample;
  while (!block.empty() && sample.size() < kSampleLines) {
    const std::string_view line = take_line(block);
    if (!Fields(line).exhausted()) {
      sample.push_back(line);
    }
  }
  return sample;
}

struct Candidate {
  const TraceFormat* format;
  /// In the order of the file.
  Sample fitting{};
  std::size_t votes = 0;
};

Candidate try_format(const TraceFormat& format, const LineSyntax& syntax, const Sample& sample,
                     std::string_view header) {
  Candidate candidate{.format = &format};
  const std::unique_ptr<LineParser> parser = syntax.open_parser({.header = header});
  TextRecords records;
  for (const std::string_view line : sample) {
    records.clear();
    const LineStatus status = parser->parse(line, records);
    if (status == LineStatus::kRecord || status == LineStatus::kNoRecord) {
      candidate.fitting.push_back(line);
    }
  }
  candidate.votes = syntax.count_votes == nullptr ? candidate.fitting.size()
                                                  : syntax.count_votes(candidate.fitting);
  return candidate;
}

std::optional<Detection> apply_tie_rule(const TraceFormat& owner, const TraceFormat& rival,
                                        TextLines shared) {
  const std::vector<TieRule>& rules = std::get<LineSyntax>(owner.syntax).ties;
  const auto rule = std::ranges::find(rules, rival.name, &TieRule::rival);
  if (rule == rules.end()) {
    return std::nullopt;
  }
  switch (rule->settle(shared)) {
    case TieWinner::kThis:
      return Detection{.format = &owner};
    case TieWinner::kThisInDoubt:
      return Detection{.format = &owner, .rival = &rival};
    case TieWinner::kRivalInDoubt:
      return Detection{.format = &rival, .rival = &owner};
    default:
      return Detection{.format = &rival};
  }
}

Detection break_tie(const Candidate& first, const Candidate& second, std::string_view first_line) {
  const auto place = [](std::string_view line) { return line.data(); };
  Sample shared;
  std::ranges::set_intersection(first.fitting, second.fitting, std::back_inserter(shared), {},
                                place, place);
  // Then neither reads the whole file. The one that it starts in gives the more useful error.
  if (shared.empty()) {
    return {.format =
                second.fitting.front().data() == first_line.data() ? second.format : first.format};
  }
  if (const auto settled = apply_tie_rule(*first.format, *second.format, shared)) {
    return *settled;
  }
  return apply_tie_rule(*second.format, *first.format, shared)
      .value_or(Detection{.format = first.format, .rival = second.format, .undecided = true});
}

}  // namespace

Detection detect_line_format(std::string_view block, std::string_view header,
                             std::span<const TraceFormat> formats) {
  const Sample sample = sample_lines(block);
  std::vector<Candidate> leaders;
  for (const TraceFormat& format : formats) {
    const LineSyntax* syntax = format.lines();
    if (syntax == nullptr) {
      continue;
    }
    Candidate candidate = try_format(format, *syntax, sample, header);
    const std::size_t most_votes = leaders.empty() ? 1 : leaders.front().votes;
    if (candidate.votes > most_votes) {
      leaders.clear();
    }
    if (candidate.votes >= most_votes) {
      leaders.push_back(std::move(candidate));
    }
  }
  if (leaders.empty()) {
    return {};
  }
  const Candidate* winner = &leaders.front();
  Detection best{.format = winner->format};
  for (const Candidate& challenger : std::span(leaders).subspan(1)) {
    best = break_tie(*winner, challenger, sample.front());
    if (best.undecided) {
      break;
    }
    winner = best.format == challenger.format ? &challenger : winner;
  }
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
