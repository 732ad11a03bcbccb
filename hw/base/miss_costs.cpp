#include "hw/base/miss_costs.hpp"

#include <string>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {

void MissCosts::add(const Region& region) {
  const auto spell = [](const Region& shown) {
    return to_hex(shown.first) + "-" + to_hex(shown.last);
  };
  const std::string name = "miss-cost region " + spell(region);
  if (region.first > region.last) {
    throw InputError(name + " ends before it starts; write the lower address first");
  }
  if (region.cost < 1 || region.cost > kMaxCost) {
    throw InputError(name + " has cost " + std::to_string(region.cost) + "; a cost is from 1 to " +
                     std::to_string(kMaxCost));
  }
  for (const Region& other : regions_) {
    if (region.first <= other.last && other.first <= region.last) {
      throw InputError(name + " overlaps " + spell(other) +
                       "; both ends belong to a region, so write 0x0-0xfff and 0x1000-0x1fff");
    }
  }
  if (regions_.size() == kMaxRegions) {
    throw InputError(name + " is one too many; the limit is " + std::to_string(kMaxRegions));
  }
  regions_.push_back(region);
}

}  // namespace dicecache
