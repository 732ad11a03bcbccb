#include "hw/base/cache_config.hpp"

#include <string>

#include "hw/base/error.hpp"

namespace dicecache {

void CacheConfig::validate() const {
  using std::to_string;
  if (ways < 1 || ways > kMaxWays) {
    throw InputError("ways is " + to_string(ways) + "; the limit is 1 to " + to_string(kMaxWays));
  }
  if (!is_power_of_two(sets)) {
    throw InputError("sets is " + to_string(sets) + "; it must be a power of two");
  }
  validate_as_model();
}

void CacheConfig::validate_as_model() const {
  using std::to_string;
  if (!is_power_of_two(line_bytes) || line_bytes > kMaxLineBytes) {
    throw InputError("line is " + to_string(line_bytes) +
                     " bytes; it must be a power of two, at most 1 GiB");
  }
  if (lines() == 0) {
    throw InputError(std::string(ways == 0 ? "ways" : "sets") + " is 0; it must be 1 or more");
  }
  if (lines() > kMaxLines) {
    throw InputError("the cache has " + to_string(lines()) + " lines; the limit is 2^24 (" +
                     to_string(kMaxLines) + ")");
  }
  const unsigned fewest_bits = offset_bits() + set_bits() + 1;
  if (address_bits < fewest_bits || address_bits > 64) {
    throw InputError("an address has " + to_string(address_bits) + " bits; this cache needs " +
                     to_string(fewest_bits) + " to 64, so that a tag is left above set and offset");
  }
}

}  // namespace dicecache
