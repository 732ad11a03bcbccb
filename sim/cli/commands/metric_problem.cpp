#include "sim/cli/commands/metric_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/analysis/metric/forecast.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kMaxNumberLength = 24;
constexpr std::size_t kMaxTourLength = 1024;
constexpr const char* kWordSeparators = " ,\t\r\n";

[[noreturn]] void refuse_value(const OptionValue& value, const std::string& reason) {
  throw InputError(value.origin + ": " + reason);
}

std::vector<OptionValue> cut_at(const char* separators, const std::vector<OptionValue>& values) {
  std::vector<OptionValue> pieces;
  for (const OptionValue& value : values) {
    for (std::size_t begin = 0; begin < value.text.size();) {
      const std::size_t end =
          std::min(value.text.find_first_of(separators, begin), value.text.size());
      const std::string_view piece = trim(std::string_view(value.text).substr(begin, end - begin));
      if (!piece.empty()) {
        pieces.push_back(value.part(std::string(piece)));
      }
      begin = end + 1;
    }
  }
  if (pieces.empty() && !values.empty()) {
    refuse_value(values.front(), "found only separators; give a value");
  }
  return pieces;
}

Fraction exact_number(const OptionValue& word) {
  if (word.text.size() > kMaxNumberLength) {
    refuse_value(word, fmt::format("found {}; the limit for a number is {} characters",
                                   quote(word.text), kMaxNumberLength));
  }
  const std::size_t mark = word.text.find_first_of("./");
  std::string above = word.text.substr(0, mark);
  std::string below = mark == std::string::npos ? "1" : word.text.substr(mark + 1);
  if (mark != std::string::npos && word.text[mark] == '.') {
    above += below;
    below = '1' + std::string(below.size(), '0');
  }
  if (above.empty() || (above + below).find_first_not_of("0123456789") != std::string::npos ||
      below.find_first_not_of('0') == std::string::npos) {
    refuse_value(word, "found " + quote(word.text) +
                           "; write a number that is not negative, such as 3, 2.5 or 7/3");
  }
  return Fraction(above, 10) / Fraction(below, 10);
}

metric::Matrix number_rows(const std::vector<OptionValue>& rows, std::size_t points,
                           const char* rule) {
  metric::Matrix matrix;
  for (const OptionValue& row : rows) {
    const std::vector<OptionValue> words = cut_at(kWordSeparators, {row});
    if (words.size() != points) {
      refuse_value(row, fmt::format("row {} has length {}, not {}; {}", matrix.size() + 1,
                                    words.size(), points, rule));
    }
    std::ranges::transform(words, std::back_inserter(matrix.emplace_back()), exact_number);
  }
  return matrix;
}

void refuse_repeats(const std::vector<OptionValue>& words) {
  for (auto word = words.begin(); word != words.end(); ++word) {
    if (std::ranges::find(words.begin(), word, word->text, &OptionValue::text) != word) {
      refuse_value(*word, "found " + quote(word->text) + " twice; name a point once");
    }
  }
}

std::vector<std::string> point_names(const std::vector<OptionValue>& words, std::size_t points) {
  if (!words.empty() && words.size() != points) {
    refuse_value(words.front(), fmt::format("the matrix has {} rows; give as many names, not {}",
                                            points, words.size()));
  }
  refuse_repeats(words);
  std::vector<std::string> names(points);
  for (std::size_t point = 0; point < points; ++point) {
    names[point] = words.empty() ? std::to_string(point) : words[point].text;
  }
  return names;
}

metric::Points named_points(const std::vector<OptionValue>& words,
                            const std::vector<std::string>& names) {
  metric::Points points;
  for (const OptionValue& word : words) {
    const auto found = std::ranges::find(names, word.text);
    if (found == names.end()) {
      refuse_value(word, unknown_name("point", word.text, names));
    }
    points.push_back(static_cast<std::size_t>(found - names.begin()));
  }
  return points;
}

metric::Points read_tour(const std::vector<OptionValue>& words,
                         const std::vector<std::string>& names) {
  if (words.empty() || (words.size() == 1 && words.front().text == "harmonic")) {
    return {};
  }
  if (words.size() == 1 && words.front().text == "cyclic") {
    metric::Points tour(names.size());
    std::iota(tour.begin(), tour.end(), 0);
    return tour;
  }
  if (words.size() == 1 || words.size() > kMaxTourLength) {
    refuse_value(words.front(),
                 fmt::format("write harmonic, cyclic or a tour of 2 to {} points", kMaxTourLength));
  }
  metric::Points tour = named_points(words, names);
  for (std::size_t at = 0; at < tour.size(); ++at) {
    if (tour[at] == tour[(at + 1) % tour.size()]) {
      refuse_value(words[at], quote(words[at].text) +
                                  " follows itself; drop one, as the tour closes on its own");
    }
  }
  for (std::size_t point = 0; point < names.size(); ++point) {
    if (std::ranges::count(tour, point) == 0) {
      refuse_value(words.front(), "the tour must visit every point; add " + quote(names[point]));
    }
  }
  return tour;
}

void require_with(const Settings& settings, const char* given, const char* needed) {
  if (settings.has(given) && !settings.has(needed)) {
    throw InputError(fmt::format("{}: this needs {}; give both or neither",
                                 settings.origin_of({given}), needed));
  }
}

[[noreturn]] void refuse_size(std::uint64_t limit, const std::string& what_fits) {
  throw InputError(fmt::format(
      "the exact answer needs more than the limit of {} states; {}, or raise --max-states",
      with_commas(limit), what_fits));
}

/// "At most", since long fractions count for more and show only in the analysis itself.
std::string room_for(std::size_t fitting, std::size_t given, const char* noun) {
  return fitting == 0 ? fmt::format("there is no room for even the first {}", noun)
                      : fmt::format("there is room for at most the first {} of the {}",
                                    with_commas(fitting), counted(given, noun));
}

}  // namespace

metric::Traversal MetricProblem::traversal() const {
  return tour.empty() ? metric::harmonic_traversal(distance, start)
                      : metric::cyclic_traversal(distance, tour, start);
}

void require_within_states(const MetricProblem& problem, std::uint64_t limit) {
  const std::size_t points = problem.distance.size();
  if (metric::walk_states(points) > limit) {
    std::size_t fitting = points;
    while (metric::walk_states(fitting) > limit) {
      --fitting;
    }
    refuse_size(
        limit,
        fmt::format("the harmonic walk on {} points takes {} or more. Take at most {} points",
                    points, with_commas(metric::walk_states(points)), fitting));
  }
  const std::uint64_t room = limit - metric::walk_states(points);
  const metric::Forecast servers =
      metric::forecast_servers(problem.servers, problem.requests, room);
  if (servers.rounds < problem.requests.size()) {
    refuse_size(limit, room_for(servers.rounds, problem.requests.size(), "request") +
                           ". Take fewer requests, servers or points");
  }
  if (problem.tasks.empty()) {
    return;
  }
  const metric::Forecast tasks = metric::forecast_tasks(problem.distance, problem.traversal(),
                                                        problem.tasks, room - servers.states);
  if (tasks.rounds < problem.tasks.size()) {
    refuse_size(limit, room_for(tasks.rounds, problem.tasks.size(), "task") +
                           (problem.requests.empty() ? "" : " beside the requests") +
                           ". Take fewer or cheaper tasks" +
                           (problem.tour.empty() ? ", try --traversal cyclic" : ""));
  }
}

MetricProblem read_metric_problem(const Settings& settings) {
  const MetricSettings& given = settings.metric;
  const std::vector<OptionValue> rows = cut_at(";\n", given.distances);
  if (rows.empty()) {
    throw InputError("found no distances; name a config that has them, such as configs/banks.yaml");
  }
  if (rows.size() < 2 || rows.size() > metric::kMaxPoints) {
    refuse_value(
        rows.front(),
        fmt::format("a matrix has 2 to {} rows, not {}; start each with '- ' on a new line",
                    metric::kMaxPoints, rows.size()));
  }
  require_with(settings, "servers", "requests");
  require_with(settings, "requests", "servers");
  require_with(settings, "traversal", "tasks");
  require_with(settings, "start", "tasks");

  MetricProblem problem;
  problem.distance = number_rows(rows, rows.size(), "the matrix must be square");
  problem.names = point_names(cut_at(kWordSeparators, given.points), rows.size());
  if (const auto flaw = metric::find_flaw(problem.distance, problem.names)) {
    refuse_value(rows[flaw->row], flaw->reason);
  }
  const std::vector<OptionValue> servers = cut_at(kWordSeparators, given.servers);
  problem.servers = named_points(servers, problem.names);
  refuse_repeats(servers);
  problem.requests = named_points(cut_at(kWordSeparators, given.requests), problem.names);
  problem.tasks = number_rows(cut_at(";\n", given.tasks), rows.size(), "give one cost a point");
  problem.tour = read_tour(cut_at(kWordSeparators, given.traversal), problem.names);
  if (!given.start.empty()) {
    problem.start = named_points(given.start, problem.names).front();
  }
  return problem;
}

}  // namespace dicecache
