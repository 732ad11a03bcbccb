#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "sim/core/simulation.hpp"

namespace dicecache {

constexpr std::string_view kEventHeader =
    "policy,seed,access,op,address,hit,set,way,victim,bits_drawn,pc,victim_dirty\n";
constexpr std::size_t kEventBufferBytes = std::size_t{1} << 16U;

/// The simulation that `make` gives, with a CSV row for each access appended to `part`.
std::unique_ptr<Simulation> with_event_log(const std::filesystem::path& part,
                                           const std::string& policy, std::uint64_t seed,
                                           const WatchedStart& make);

}  // namespace dicecache
