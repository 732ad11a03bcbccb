#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "sim/cli/shape.hpp"
#include "sim/engine/model/hierarchy_config.hpp"

namespace dicecache {

/// A level as NAME:KEY=VALUE:... gives it, before the studied cache's line is known.
struct LevelSpelling {
  /// Complete but for the sets and the line.
  LevelConfig level;
  Capacity capacity{};
  std::optional<std::uint32_t> line_bytes{};

  /// `seed` serves unless the text gives one. Both throw InputError.
  static LevelSpelling parse(std::string_view text, std::uint64_t seed);
  LevelConfig beside(const CacheConfig& studied) const;
};

}  // namespace dicecache
