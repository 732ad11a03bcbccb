#include "sim/trace/columns/column_names.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <string>
#include <vector>

#include "sim/trace/columns/cells.hpp"
#include "sim/trace/text/numbers.hpp"
#include "sim/trace/text/operation_words.hpp"

namespace dicecache {
namespace {

/// A name as words in lower case, with a blank before and after each.
class NameWords {
 public:
  explicit NameWords(std::string_view name) {
    unsigned char previous = ' ';
    for (const char byte : name) {
      const auto letter = static_cast<unsigned char>(byte);
      const bool is_letter = std::isalpha(letter) != 0;
      if ((!is_letter || (std::isupper(letter) != 0 && std::islower(previous) != 0)) &&
          !words_.ends_with(' ')) {
        words_ += ' ';
      }
      if (is_letter) {
        words_ += lower_letter(byte);
        joined_ += words_.back();
      }
      previous = letter;
    }
    words_ += ' ';
  }

  /// `list` has blanks between its words.
  bool has_any(std::string_view list) const {
    return any_of(list, [&](std::string_view word) {
      return words_.find(std::string(" ").append(word).append(" ")) != std::string::npos;
    });
  }

  /// Whether the whole name, run together, is in `list`.
  bool is_any(std::string_view list) const {
    return any_of(list, [&](std::string_view word) { return joined_ == word; });
  }

  bool contains(std::string_view letters) const {
    return joined_.find(letters) != std::string::npos;
  }
  bool empty() const { return joined_.empty(); }

 private:
  template <class Test>
  static bool any_of(std::string_view list, Test test) {
    return std::ranges::any_of(CellSplitter{}.split(list), test);
  }

  std::string words_ = " ";
  std::string joined_;
};

constexpr std::string_view kOtherWords =
    "cycle cycles clock clk tick ticks time timestamp ts date index idx i n t no num seq row "
    "unnamed id rev version host hostname data value val latency delay hit miss set way tag bank "
    "channel rank comment note "
    "notes flags policy seed victim bits";

constexpr std::string_view kOwnerWords =
    "cpu cpuid vcpu core coreid hart hartid processor thread threadid tid pid process asid vmid "
    "asu "
    "disk device dev volume lun";

bool names_program_counter(const NameWords& name) {
  return name.has_any("pc ip eip rip") ||
         name.is_any(
             "programcounter instructionpointer instrpointer instptr iaddr instaddr "
             "instraddr insnaddr") ||
         (name.contains("addr") && name.has_any("inst instr insn instruction code"));
}

ColumnRole role_of_address(const NameWords& name) {
  if (name.has_any("space")) {
    return ColumnRole::kOwner;
  }
  if (name.has_any("mode bits width type")) {
    return ColumnRole::kOther;
  }
  return name.has_any("block blk line cacheline page sector") ||
                 name.is_any("blockaddr blockaddress lineaddr lineaddress")
             ? ColumnRole::kLineAddress
             : ColumnRole::kAddress;
}

bool matters_to_a_cache(ColumnRole role) {
  // The names of flags are also operations.
  return role > ColumnRole::kOwner && role != ColumnRole::kWriteFlag &&
         role != ColumnRole::kReadFlag;
}

ColumnRole role_of_size(const NameWords& name) {
  if (name.has_any("inst instr insn instruction page cache line key")) {
    return ColumnRole::kOther;
  }
  return name.has_any("k kb kib ki mb mib mi bits words blocks sectors") ? ColumnRole::kSizeInUnits
                                                                         : ColumnRole::kSize;
}

bool names_a_flag(const NameWords& name, std::string_view operations) {
  return name.has_any(operations) && name.has_any("is flag en enable mem") &&
         !(name.has_any("read load") && name.has_any("write store")) && !name.has_any("data value");
}

/// Counts of these are no part of an access, but a count or a width of anything else may be.
ColumnRole role_of_the_rest(const NameWords& name) {
  const bool may_be_size = name.has_any("width count") &&
                           !name.has_any("cycle cycles tick ticks inst instr instruction hit miss");
  if (name.has_any(kOwnerWords) && !may_be_size) {
    return name.has_any("cycle cycles tick ticks time clock") ? ColumnRole::kOther
                                                              : ColumnRole::kOwner;
  }
  return name.empty() || ((name.has_any(kOtherWords) || name.has_any("count")) && !may_be_size)
             ? ColumnRole::kOther
             : ColumnRole::kUnknown;
}

ColumnRole role_of_words(const NameWords& name) {
  if (names_program_counter(name)) {
    return ColumnRole::kProgramCounter;
  }
  if (name.contains("addr") || name.has_any("adr adress") || name.is_any("va pa ea location")) {
    return role_of_address(name);
  }
  if (name.has_any("offset")) {
    return ColumnRole::kOffset;
  }
  if (name.has_any("size sz bytes len length") ||
      name.is_any("width nbytes numbytes datasize iosize")) {
    return role_of_size(name);
  }
  if (name.has_any("blocks sectors") || name.is_any("nblocks numblocks nsectors numsectors") ||
      (name.has_any("block blk sector") && name.has_any("count cnt"))) {
    return ColumnRole::kSizeInUnits;
  }
  if (name.has_any("block blk lba lbn sector") || name.is_any("blkno blockno blocknum")) {
    return ColumnRole::kBlock;
  }
  if (name.is_any("iswrite write isstore store wr we wen w writeenable iswr") ||
      names_a_flag(name, "write store")) {
    return ColumnRole::kWriteFlag;
  }
  if (name.is_any("isread read isload load rd") || names_a_flag(name, "read load")) {
    return ColumnRole::kReadFlag;
  }
  if ((name.has_any("op operation cmd command") && !name.has_any("id count num seq")) ||
      name.is_any("rw readwrite ls loadstore optype iotype memop accesstype")) {
    return ColumnRole::kOperation;
  }
  if (name.has_any("type kind label") ||
      name.is_any("access action mode opcode dir direction ldst")) {
    return ColumnRole::kKind;
  }
  return role_of_the_rest(name);
}

}  // namespace

ColumnRole role_of_name(std::string_view name) { return role_of_words(NameWords(name)); }

bool is_header_row(std::string_view line) {
  // A spreadsheet's limit.
  constexpr std::size_t kMostColumns = 16384;
  const Cells cells = splitters_for(line).front().split(line);
  // Among several names, a short one such as a0 is no number.
  const auto is_number = [&](std::string_view cell) {
    return is_decimal(cell.substr(0, 1)) ||
           (looks_numeric(cell) && (cell.size() > 3 || cells.size() < 3));
  };
  if (cells.size() > kMostColumns || std::ranges::any_of(cells, is_number)) {
    return false;
  }
  std::size_t names = 0;
  std::size_t other_names = 0;
  bool may_be_record = false;
  for (const std::string_view cell : cells) {
    const ColumnRole role = role_of_name(cell);
    names += matters_to_a_cache(role) ? 1 : 0;
    other_names += role != ColumnRole::kUnknown && cell.size() > 1 ? 1 : 0;
    may_be_record = may_be_record || find_column_operation(cell) != nullptr ||
                    (role == ColumnRole::kUnknown && read_number(cell, 16).valid);
  }
  const bool names_address = std::ranges::count(cells, ColumnRole::kAddress, role_of_name) != 0;
  const bool is_damaged_record =
      names_address ? cells.size() == 2 && find_operation(cells.front()) != nullptr : may_be_record;
  return names != 0 && (other_names > 1 || !is_damaged_record);
}

}  // namespace dicecache
