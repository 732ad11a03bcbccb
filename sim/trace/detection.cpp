#include "sim/trace/detection.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "hw/base/bits.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/line_blocks.hpp"

namespace dicecache {
namespace {

constexpr std::size_t kSampleLines = 4096;

using Sample = std::vector<std::string_view>;

bool is_column_name(const std::string& field) {
  constexpr std::array<std::string_view, 9> kNames{"op",     "operation", "type", "kind", "label",
                                                   "access", "size",      "rw",   "r/w"};
  return field.find("addr") != std::string::npos ||
         std::ranges::find(kNames, field) != kNames.end();
}

bool is_record_field(const std::string& field) {
  constexpr std::array<std::string_view, 4> kOperations{"ld", "st", "read", "write"};
  return field.size() == 1 || is_decimal(field.substr(0, 1)) || read_number(field, 16).valid ||
         std::ranges::find(kOperations, field) != kOperations.end();
}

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

Sample lines_that_fit(const TextFormat& format, Sample sample) {
  std::erase_if(sample, [&](std::string_view line) {
    TextRecord record;
    const LineStatus status = format.parse(line, 16, record);
    return status != LineStatus::kRecord && status != LineStatus::kNoRecord;
  });
  return sample;
}

FieldNumber third_field(std::string_view line) {
  Fields fields(line);
  fields.next();
  fields.next();
  return read_number(fields.next(), 16);
}

std::size_t votes_for(const TextFormat& format, const Sample& sample) {
  const Sample fitting = lines_that_fit(format, sample);
  if (format.name != "rw") {
    return fitting.size();
  }
  // Among records with a size, one that has lost its size is damage and no evidence for rw.
  const auto sized = static_cast<std::size_t>(std::ranges::count_if(
      fitting, [](std::string_view line) { return third_field(line).valid; }));
  return 2 * sized >= fitting.size() ? sized : fitting.size();
}

/// "L 10,4": a blank after the operation, and a comma before the size.
bool is_spaced_like_lackey(std::string_view line) {
  Fields fields(line);
  fields.next();
  const bool delimited_operation = fields.after_delimiter();
  fields.next();
  return !delimited_operation && fields.after_delimiter();
}

bool has_usual_size(std::string_view line) {
  constexpr std::uint64_t kWidestUsualAccess = 64;
  const std::uint64_t size = third_field(line).value;
  return is_power_of_two(size) && size <= kWidestUsualAccess;
}

std::size_t count_fields(std::string_view line) {
  std::size_t count = 0;
  for (Fields fields(line); !fields.exhausted(); fields.next()) {
    ++count;
  }
  return count;
}

/// "r 10 4" is both xdin and rw, "L 10 4" both lackey and rw, and "M 10 4" both xdin and lackey.
Detection break_tie(const TextFormat& first, const TextFormat& second, const Sample& sample) {
  const Sample shared = lines_that_fit(first, lines_that_fit(second, sample));
  if (shared.empty()) {
    return {lines_that_fit(second, {sample.front()}).empty() ? &first : &second, nullptr};
  }
  if (first.name == "xdin" && second.name == "rw") {
    return {&first, std::ranges::all_of(shared, has_usual_size) ? nullptr : &second};
  }
  const TextFormat* lackey = first.name == "lackey" ? &first : &second;
  const TextFormat* other = lackey == &first ? &second : &first;
  if (is_spaced_like_lackey(shared.front())) {
    return {lackey, nullptr};
  }
  const char operation = Fields(shared.front()).next().front();
  return lower_letter(operation) == operation ? Detection{other, lackey} : Detection{lackey, other};
}

}  // namespace

bool is_header_row(std::string_view line) {
  bool named = false;
  for (Fields fields(line); !fields.exhausted();) {
    const std::string field = to_lower(fields.next());
    if (is_record_field(field)) {
      return false;
    }
    named = named || is_column_name(field);
  }
  return named;
}

std::optional<std::size_t> address_column(std::string_view header, std::string_view record) {
  constexpr std::string_view kDelimiters = ",;";
  const std::size_t place = to_lower(header).find("addr");
  if (place == std::string::npos) {
    return std::nullopt;
  }
  if (header.find_first_of(kDelimiters) == std::string_view::npos) {
    const std::size_t words_to_name = count_fields(header.substr(0, place + 1));
    if (words_to_name == 0 || count_fields(header) != count_fields(record)) {
      return std::nullopt;
    }
    return words_to_name - 1;
  }
  return std::ranges::count_if(header.substr(0, place), [&](char letter) {
    return kDelimiters.find(letter) != std::string_view::npos;
  });
}

Detection detect_format(std::string_view block) {
  const Sample sample = sample_lines(block);
  Detection best;
  std::size_t most_votes = 0;
  for (const TextFormat& format : text_formats()) {
    const std::size_t votes = votes_for(format, sample);
    if (votes > most_votes) {
      best = {&format, nullptr};
      most_votes = votes;
    } else if (votes == most_votes && best.format != nullptr) {
      best = break_tie(*best.format, format, sample);
    }
  }
  return best;
}

}  // namespace dicecache
