#include "sim/workload/workload.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/core/batch_buffer.hpp"
#include "sim/workload/line_patterns.hpp"
#include "sim/workload/traffic.hpp"
#include "sim/workload/workload_dice.hpp"

namespace dicecache {
namespace {

constexpr std::uint64_t kBatchReferences = 4096;

class Workload final : public ReferenceSource {
 public:
  Workload(LinePattern pattern, const PatternSetting& setting, std::uint64_t stride, double writes)
      : pattern_(std::move(pattern)),
        length_(setting.length),
        stride_(stride),
        writes_(writes),
        write_dice_(setting.seed, WorkloadDice::Stream::kWrites) {}

  Batch next() override {
    batch_.resize(std::min(kBatchReferences, length_ - made_));
    for (Reference& reference : batch_) {
      const bool is_write = writes_ > 0 && write_dice_.fraction() < writes_;
      reference = {pattern_.next() * stride_, 1, is_write ? RefKind::kWrite : RefKind::kRead};
    }
    made_ += batch_.size();
    return batch_;
  }

  std::optional<double> fraction_read() const override {
    return static_cast<double>(made_) / static_cast<double>(length_);
  }

 private:
  LinePattern pattern_;
  std::uint64_t length_;
  std::uint64_t stride_;
  double writes_;
  /// A stream of its own, so that `writes` leaves the addresses as they are.
  WorkloadDice write_dice_;
  std::uint64_t made_ = 0;
  std::vector<Reference> batch_;
};

/// Write-backs and invalidations come on top of its length.
class TrafficWorkload final : public ReferenceSource {
 public:
  TrafficWorkload(const CacheConfig& cache, const PatternSetting& setting)
      : traffic_(cache, setting.seed), length_(setting.length) {}

  void prepare(const ReadingNeeds& needs) override { batch_ = BatchBuffer(needs.program_counters); }

  Batch next() override {
    batch_.clear();
    while (made_ < length_ && batch_.size() < kBatchReferences) {
      Reference reference = traffic_.next();
      // No workload has instructions.
      if (reference.kind == RefKind::kFetch) {
        reference.kind = RefKind::kRead;
      }
      made_ += reference.is_access() ? 1U : 0U;
      batch_.append(reference, Traffic::program_counter_of(reference));
    }
    return batch_.batch();
  }

  std::optional<double> fraction_read() const override {
    return static_cast<double>(made_) / static_cast<double>(length_);
  }

 private:
  Traffic traffic_;
  std::uint64_t length_;
  std::uint64_t made_ = 0;
  BatchBuffer batch_;
};

const WorkloadKind& find_workload(const std::string& name) {
  std::vector<std::string> names;
  for (const WorkloadKind& kind : workload_kinds()) {
    if (kind.name == name) {
      return kind;
    }
    names.emplace_back(kind.name);
  }
  throw InputError(unknown_name("workload", name, names));
}

}  // namespace

std::unique_ptr<ReferenceSource> open_workload(std::string_view spelling, std::uint64_t length,
                                               const CacheConfig& cache) {
  const std::string name = Spec::name_of(spelling);
  const WorkloadKind& kind = find_workload(name);
  const Spec spec(spelling, kind.options);
  if (length == 0) {
    spec.reject("--length 0 gives no references; use 1 or more");
  }
  const PatternSetting setting{
      cache.ways, length, spec.integer("seed", 0, std::numeric_limits<std::uint64_t>::max(), 1)};
  if (kind.make == nullptr) {
    return std::make_unique<TrafficWorkload>(cache, setting);
  }
  LinePattern pattern = kind.make(spec, setting);

  const std::uint64_t stride = std::uint64_t{cache.line_bytes} * (kind.one_set ? cache.sets : 1);
  const unsigned needed_bits = bits_for(stride) + bits_for(pattern.lines);
  if (needed_bits > cache.address_bits) {
    spec.reject(fmt::format("its {} lines need {} address bits, but the cache has {}; {}",
                            pattern.lines, needed_bits, cache.address_bits,
                            needed_bits > 64 ? "use fewer lines" : "raise --address-bits"));
  }
  return std::make_unique<Workload>(std::move(pattern), setting, stride,
                                    real_option(spec, "writes", 1, 0));
}

}  // namespace dicecache
