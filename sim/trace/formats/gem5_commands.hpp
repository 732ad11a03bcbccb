#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace dicecache::gem5 {

/// What a command asks of a cache that receives it.
enum class Effect : std::uint8_t {
  /// A response, or a command that is never sent.
  kNoRequest,
  kRead,
  kWrite,
  kSwap,
  kClean,
  kFlush,
  kInvalidate,
  kPrefetch,
  /// Upgrades, clean evictions, fences and the like.
  kNoData,
};

/// gem5 numbers its commands by their place in a list, and has added some in the middle. A trace
/// does not say which list it means.
inline constexpr std::array<std::string_view, 6> kEras{
    "2016 and 2017",         "2018",         "2019 to version 20.0",
    "versions 20.1 to 21.2", "version 22.0", "today"};

struct Command {
  std::string_view name;
  Effect effect = Effect::kNoRequest;
  /// The first of kEras that has it.
  std::size_t since = 0;
};

/// MemCmd::Command of src/mem/packet.hh.
inline constexpr auto kCommands = [] {
  using enum Effect;
  return std::to_array<Command>({
      {"InvalidCmd", kNoRequest},
      {"ReadReq", kRead},
      {"ReadResp", kNoRequest},
      {"ReadRespWithInvalidate", kNoRequest},
      {"WriteReq", kWrite},
      {"WriteResp", kNoRequest},
      {"WriteCompleteResp", kNoRequest, 3},
      {"WritebackDirty", kWrite},
      {"WritebackClean", kNoData},
      {"WriteClean", kWrite, 1},
      {"CleanEvict", kNoData},
      {"SoftPFReq", kPrefetch},
      {"SoftPFExReq", kPrefetch, 2},
      {"HardPFReq", kPrefetch},
      {"SoftPFResp", kNoRequest},
      {"HardPFResp", kNoRequest},
      {"WriteLineReq", kWrite},
      {"UpgradeReq", kNoData},
      {"SCUpgradeReq", kNoData},
      {"UpgradeResp", kNoRequest},
      {"SCUpgradeFailReq", kRead},
      {"UpgradeFailResp", kNoRequest},
      {"ReadExReq", kRead},
      {"ReadExResp", kNoRequest},
      {"ReadCleanReq", kRead},
      {"ReadSharedReq", kRead},
      {"LoadLockedReq", kRead},
      {"StoreCondReq", kWrite},
      {"StoreCondFailReq", kNoRequest},
      {"StoreCondResp", kNoRequest},
      {"LockedRMWReadReq", kRead, 4},
      {"LockedRMWReadResp", kNoRequest, 4},
      {"LockedRMWWriteReq", kWrite, 4},
      {"LockedRMWWriteResp", kNoRequest, 4},
      {"SwapReq", kSwap},
      {"SwapResp", kNoRequest},
      {"MessageReq", kNoData},
      {"MessageResp", kNoRequest},
      {"MemFenceReq", kNoData},
      {"MemSyncReq", kNoData, 3},
      {"MemSyncResp", kNoRequest, 3},
      {"MemFenceResp", kNoRequest},
      {"CleanSharedReq", kClean, 1},
      {"CleanSharedResp", kNoRequest, 1},
      {"CleanInvalidReq", kFlush, 1},
      {"CleanInvalidResp", kNoRequest, 1},
      {"InvalidDestError", kNoRequest},
      {"BadAddressError", kNoRequest},
      {"ReadError", kNoRequest, 5},
      {"WriteError", kNoRequest, 5},
      {"FunctionalReadError", kNoRequest},
      {"FunctionalWriteError", kNoRequest},
      {"PrintReq", kNoData},
      {"FlushReq", kFlush},
      {"InvalidateReq", kInvalidate},
      {"InvalidateResp", kNoRequest},
      {"HTMReq", kNoData, 3},
      {"HTMReqResp", kNoRequest, 3},
      {"HTMAbort", kNoData, 3},
      {"TlbiExtSync", kNoData, 4},
  });
}();

/// Follows which numberings take every command of a trace for a request, and uses the newest.
class Numbering {
 public:
  /// False, with no change, if no numbering has this request and all the earlier ones.
  bool learn(std::uint64_t number) {
    if (number >= kCommands.size()) {
      return false;
    }
    if (seen_[number]) {
      return true;
    }
    seen_[number] = true;
    for (std::size_t era = era_ + 1; era-- > 0;) {
      if (const Commands commands = commands_of(era); explains_all(commands)) {
        era_ = era;
        commands_ = commands;
        return true;
      }
    }
    seen_[number] = false;
    return false;
  }

  /// From now on, what a command has been taken for cannot change.
  Effect use(std::uint64_t number) {
    used_[number] = true;
    return commands_[number].effect;
  }

  /// Empty if there is no such command.
  std::string_view name(std::uint64_t number) const {
    return number < commands_.size() ? commands_[number].name : "";
  }

  bool is_newest() const { return era_ == kEras.size() - 1; }
  std::string_view era() const { return kEras.at(era_); }

 private:
  using Commands = std::array<Command, kCommands.size()>;

  static Commands commands_of(std::size_t era) {
    Commands commands{};
    std::ranges::copy_if(kCommands, commands.begin(),
                         [era](const Command& command) { return command.since <= era; });
    return commands;
  }

  bool explains_all(const Commands& commands) const {
    for (std::size_t number = 0; number < commands.size(); ++number) {
      const Effect effect = commands[number].effect;
      if ((seen_[number] && effect == Effect::kNoRequest) ||
          (used_[number] && effect != commands_[number].effect)) {
        return false;
      }
    }
    return true;
  }

  std::size_t era_ = kEras.size() - 1;
  Commands commands_ = kCommands;
  std::array<bool, kCommands.size()> seen_{};
  std::array<bool, kCommands.size()> used_{};
};

}  // namespace dicecache::gem5
