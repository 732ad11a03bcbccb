#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/cli/options/option_groups.hpp"
#include "sim/cli/options/settings.hpp"
#include "sim/cli/options/values.hpp"

namespace dicecache {
namespace {

/// A config may give a list, and a command line may repeat the option.
void append_to_list(std::string& list, const OptionValue& value) {
  if (trim(value.text).empty()) {
    throw InputError("found nothing; give one word or more, with commas between them");
  }
  list.append(list.empty() ? "" : ",").append(trim(value.text));
}

void set_columns(Settings& settings, const OptionValue& value) {
  append_to_list(settings.source.columns.names, value);
}

void set_write_words(Settings& settings, const OptionValue& value) {
  append_to_list(settings.source.columns.write_words, value);
}

std::uint64_t parse_unit(const OptionValue& value) {
  const std::uint64_t bytes = parse_size(value.text);
  if (bytes == 0) {
    throw InputError("found 0; a unit is 1 byte or more");
  }
  return bytes;
}

void set_address_unit(Settings& settings, const OptionValue& value) {
  settings.source.columns.address_unit = parse_unit(value);
}

void set_size_unit(Settings& settings, const OptionValue& value) {
  settings.source.columns.size_unit = parse_unit(value);
}

}  // namespace

std::vector<Option> column_options() {
  return {{.name = "columns",
           .placeholder = "NAMES",
           .help = "What the columns of delimited text hold, as in skip,op,address,size,pc",
           .set = set_columns,
           .get = [](const RunSetup& run) { return unless_empty(run.source.columns.names); },
           .kind = OptionKind::kList,
           .displaces = {"format"}},
          {.name = "address-unit",
           .placeholder = "BYTES",
           .help = "For a column of block numbers: the size of a block",
           .set = set_address_unit,
           .get = [](const RunSetup& run) { return unless_zero(run.source.columns.address_unit); }},
          {.name = "size-unit",
           .placeholder = "BYTES",
           .help = "For a column of sizes that count blocks: the size of a block",
           .set = set_size_unit,
           .get = [](const RunSetup& run) { return unless_zero(run.source.columns.size_unit); }},
          {.name = "write-words",
           .placeholder = "WORDS",
           .help = "The operations that are writes, as in set,put; others are reads",
           .set = set_write_words,
           .get = [](const RunSetup& run) { return unless_empty(run.source.columns.write_words); },
           .kind = OptionKind::kList}};
}

}  // namespace dicecache
