#pragma once

#include <cstdint>
#include <memory>

#include "cache.h"
#include "modules.h"

namespace dicecache::example {
class Replacer;
}

/// Any dicecache policy as a replacement module. ChampSim takes the class's name from its folder.
class dice : public champsim::modules::replacement {
 public:
  explicit dice(CACHE* cache);
  dice(dice&& other) noexcept;
  ~dice();

  void initialize_replacement();
  long find_victim(std::uint32_t cpu, std::uint64_t instruction, long set,
                   const champsim::cache_block* lines, champsim::address ip,
                   champsim::address address, access_type type);
  void replacement_cache_fill(std::uint32_t cpu, long set, long way, champsim::address address,
                              champsim::address ip, champsim::address evicted, access_type type);
  void update_replacement_state(std::uint32_t cpu, long set, long way, champsim::address address,
                                champsim::address ip, access_type type, bool hit);
  void replacement_final_stats();

 private:
  /// No hook marks the end of the warm-up, so every hook looks for it here.
  dicecache::example::Replacer& replacer();

  std::unique_ptr<dicecache::example::Replacer> replacer_;
};
