#include <algorithm>
#include <vector>

#include "hw/parts/data_array.hpp"
#include "hw/parts/policy_chooser.hpp"
#include "hw/parts/same_cycle_core.hpp"
#include "hw/tlm/core.hpp"

namespace dicecache::tlm_detail {
namespace {

using sc_core::sc_time;

/// The controller's behaviour with no clock. It sends memory what the controller would, in the same
/// order and also after an error, so that the next level counts the same in both styles.
class LooseCore final : public Core {
 public:
  LooseCore(const TlmConfig& config, MemoryPort& memory, DebugAccess& debug)
      : config_(config),
        memory_(&memory),
        debug_(&debug),
        chooser_(config, config.seed),
        store_(config.cache),
        fill_(chooser_.policy()),
        draws_at_fill_(uses_same_cycle_unit(chooser_.policy().traits(), config.rng)),
        data_(config),
        refill_(config.words_per_line()) {}

  Status access(Payload& payload, const Cause& cause, sc_time& delay) override {
    return in_turn(delay, [&] {
      Status status = tlm::TLM_OK_RESPONSE;
      for_each_word(payload, config_, [&](Word& word) {
        delay += config_.clock_period;
        status = access_word(word, payload.is_write(), cause, delay);
        if (status == tlm::TLM_OK_RESPONSE && payload.is_read()) {
          store_word(word, payload);
        }
        return status == tlm::TLM_OK_RESPONSE;
      });
      return status;
    });
  }

  Status maintain(Op op, std::uint64_t address, sc_time& delay) override {
    return in_turn(delay, [&] {
      const Request request(*debug_);
      if (op == Op::kWriteBack) {
        return write_back(config_.cache.set_of(address), match(address), delay);
      }
      if (op == Op::kWriteBackAll) {
        return write_back_all(delay);
      }
      if (op == Op::kInvalidateAll) {
        store_.remove_all();
        chooser_.reset();
      } else {
        invalidate(address);
      }
      return tlm::TLM_OK_RESPONSE;
    });
  }

  std::uint64_t* line_data(std::uint64_t address) const override {
    const WayMask ways = match(address);
    return ways != 0 ? data_.line(config_.cache.set_of(address), lowest_one(ways)) : nullptr;
  }

  Counts counts() const override {
    Counts counts = counts_;
    store_.add_counts(counts);
    chooser_.add_counts(counts);
    return counts;
  }

 private:
  /// Memory may wait(), and a blocking cache serves nobody else meanwhile.
  template <class Serve>
  Status in_turn(sc_time& delay, const Serve& serve) {
    const sc_time arrival = now() + delay;
    const Turn turn(queue_);
    delay = std::max(arrival, now()) - now() + config_.clock_period;
    return serve();
  }

  /// Brackets one request of the controller's, even if its thread is killed.
  class Request {
   public:
    explicit Request(DebugAccess& debug) : debug_(&debug) { debug.begin_request(); }
    Request(const Request&) = delete;
    Request& operator=(const Request&) = delete;
    ~Request() { debug_->end_request(); }

   private:
    DebugAccess* debug_;
  };

  WayMask match(std::uint64_t address) const {
    return store_.tags().match(config_.cache.set_of(address), config_.cache.tag_of(address));
  }

  void invalidate(std::uint64_t address) {
    if (const WayMask found = match(address); found != 0) {
      store_.remove(config_.cache.set_of(address), lowest_one(found));
    }
  }

  Status access_word(Word& word, bool is_write, const Cause& cause, sc_time& delay) {
    const Request request(*debug_);
    const CacheConfig& cache = config_.cache;
    const LineAccess access =
        LineAccess::to(cache.index_map(), word.address, is_write, cause.value_or(0));
    const std::uint32_t set = access.set;
    std::uint32_t way = store_.find(access);
    if (!word.follows && way != kNoWay) {
      ++counts_.hits;
      chooser_.on_hit(access, way);
    } else if (!word.follows) {
      count_miss(cache, access, counts_);
    }

    const bool allocates = way == kNoWay && cache.allocates(is_write);
    const bool stays_out = way == kNoWay && !allocates;
    Status status =
        allocates ? prepare_fill(word.address, access, way, cause, delay) : tlm::TLM_OK_RESPONSE;
    if (status == tlm::TLM_OK_RESPONSE && is_write && (cache.write_through || stays_out)) {
      debug_->note_traffic(word.address);
      try {
        status = memory_->write_word(word.address, word.data, word.strobes, cause, delay);
      } catch (...) {
        // The thread was killed or reset, and memory may have the word. The line is clean, so it
        // can go.
        invalidate(word.address);
        throw;
      }
    }
    if (status != tlm::TLM_OK_RESPONSE || stays_out) {
      return status;
    }

    if (allocates) {
      std::ranges::copy(refill_, data_.line(set, way));
      if (draws_at_fill_) {
        chooser_.choose(store_, access);
      } else {
        chooser_.commit(fill_, set);
      }
      store_.fill(access, way, chooser_.flushes_set(), nullptr);
    }
    store_.touch(access, way);
    std::uint64_t& stored = data_.line(set, way)[config_.word_in_line(word.address)];
    if (is_write) {
      stored = merge_bytes(stored, word.data, word.strobes);
    } else {
      word.data = stored;
    }
    return status;
  }

  /// Fetches the line, chooses its way and cleans the lines that must leave. It installs nothing.
  Status prepare_fill(std::uint64_t address, const LineAccess& access, std::uint32_t& way,
                      const Cause& cause, sc_time& delay) {
    const CacheConfig& cache = config_.cache;
    debug_->note_traffic(address);
    const Status fetched =
        memory_->read_line(cache.line_address(address), refill_.data(), cause, delay);

    way = draws_at_fill_ ? chooser_.foresee(fill_, store_, access)
                         : chooser_.plan(fill_, store_, access);
    const WayMask leaving =
        evicted_ways(chooser_.flushes_set(), store_.tags().valid(access.set), way);
    const Status cleaned = write_back(access.set, leaving, delay);
    return fetched != tlm::TLM_OK_RESPONSE ? fetched : cleaned;
  }

  Status write_back(std::uint32_t set, WayMask ways, sc_time& delay) {
    for (WayMask left = ways & store_.tags().dirty(set); left != 0; left &= left - 1) {
      const unsigned way = lowest_one(left);
      const std::uint64_t address = config_.cache.line_address(store_.tags().tags(set)[way], set);
      debug_->note_traffic(address);
      const Status status = memory_->write_line(address, data_.line(set, way), delay);
      if (status != tlm::TLM_OK_RESPONSE) {
        return status;
      }
      store_.write_back(set, way, nullptr);
    }
    return tlm::TLM_OK_RESPONSE;
  }

  Status write_back_all(sc_time& delay) {
    Status status = tlm::TLM_OK_RESPONSE;
    for (std::uint32_t set = 0; set < config_.cache.sets && status == tlm::TLM_OK_RESPONSE; ++set) {
      status = write_back(set, config_.cache.all_ways(), delay);
    }
    return status;
  }

  TlmConfig config_;
  MemoryPort* memory_;
  DebugAccess* debug_;
  PolicyChooser chooser_;
  TagStore store_;
  /// The hits and the misses.
  Counts counts_;
  /// Committed once memory has answered without error.
  PlannedFill fill_;
  /// As in the same-cycle unit, where a miss that fails spends no random bits.
  bool draws_at_fill_;
  DataArray data_;
  std::vector<std::uint64_t> refill_;
  Turn::Queue queue_;
};

}  // namespace

std::unique_ptr<Core> make_loose_core(const TlmConfig& config, MemoryPort& memory,
                                      DebugAccess& debug) {
  return std::make_unique<LooseCore>(config, memory, debug);
}

}  // namespace dicecache::tlm_detail
