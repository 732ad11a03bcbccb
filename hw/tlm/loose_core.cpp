#include <algorithm>
#include <vector>

#include "hw/parts/data_array.hpp"
#include "hw/parts/functional_cache.hpp"
#include "hw/policy/registry.hpp"
#include "hw/rng/sampler.hpp"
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
        policy_(make_policy(config.policy, config.cache, config.rng)),
        states_(policy_->layout(), config.cache.sets),
        filled_state_(policy_->layout()),
        sampler_(config.rng, seed_word(config.seed)),
        lines_(config.cache),
        data_(config),
        refill_(config.words_per_line()) {
    clear_states();
    policy_->start(sampler_);
  }

  Status access(Payload& payload, sc_time& delay) override {
    return in_turn(delay, [&] {
      Status status = tlm::TLM_OK_RESPONSE;
      for_each_word(payload, config_, [&](Word& word) {
        delay += config_.clock_period;
        status = access_word(word, payload.is_write(), delay);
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
      lines_.maintain(true, op == Op::kInvalidateAll, address);
      if (op == Op::kInvalidateAll) {
        clear_states();
      }
      return tlm::TLM_OK_RESPONSE;
    });
  }

  std::uint64_t* line_data(std::uint64_t address) const override {
    const WayMask ways = match(address);
    return ways != 0 ? data_.line(config_.cache.set_of(address), lowest_one(ways)) : nullptr;
  }

  Counts counts() const override {
    Counts counts = lines_.counts();
    counts.random_bits = sampler_.random_bits();
    counts.entropy_bits = sampler_.entropy_bits();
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
    return lines_.tags().match(config_.cache.set_of(address), config_.cache.tag_of(address));
  }

  Status access_word(Word& word, bool is_write, sc_time& delay) {
    const Request request(*debug_);
    const CacheConfig& cache = config_.cache;
    const std::uint32_t set = cache.set_of(word.address);
    const WayMask found = match(word.address);
    unsigned way = found != 0 ? lowest_one(found) : 0;
    if (!word.follows && found != 0) {
      lines_.count_hits(1);
      policy_->on_hit(states_[set], way);
    } else if (!word.follows) {
      lines_.count_miss(set, cache.tag_of(word.address), is_write);
    }

    const bool allocates = found == 0 && (!is_write || cache.write_allocate);
    const bool stays_out = found == 0 && !allocates;
    Status status = allocates ? prepare_fill(word.address, way, delay) : tlm::TLM_OK_RESPONSE;
    if (status == tlm::TLM_OK_RESPONSE && is_write && (cache.write_through || stays_out)) {
      debug_->note_traffic(word.address);
      try {
        status = memory_->write_word(word.address, word.data, word.strobes, delay);
      } catch (...) {
        // The thread was killed or reset, and memory may have the word. The line is clean, so it
        // can go.
        lines_.maintain(true, false, word.address);
        throw;
      }
    }
    if (status != tlm::TLM_OK_RESPONSE || stays_out) {
      return status;
    }

    if (allocates) {
      std::ranges::copy(refill_, data_.line(set, way));
      states_.copy_set(set, filled_state_[0]);
      lines_.fill(set, cache.tag_of(word.address), is_write, way, policy_->traits().flushes_set);
    }
    lines_.touch(set, way, is_write);
    std::uint64_t& stored = data_.line(set, way)[config_.word_in_line(word.address)];
    if (is_write) {
      stored = merge_bytes(stored, word.data, word.strobes);
    } else {
      word.data = stored;
    }
    return status;
  }

  /// Fetches the line, chooses its way and cleans the lines that must leave. It installs nothing.
  Status prepare_fill(std::uint64_t address, unsigned& way, sc_time& delay) {
    const CacheConfig& cache = config_.cache;
    const std::uint32_t set = cache.set_of(address);
    debug_->note_traffic(address);
    const Status fetched = memory_->read_line(cache.line_address(address), refill_.data(), delay);

    const Miss miss{set, cache.tag_of(address), lines_.tags().valid(set), lines_.tags().tags(set)};
    filled_state_.copy_set(0, states_[set]);
    way = place_line(*policy_, filled_state_[0], miss, sampler_);
    const Status cleaned =
        write_back(set, evicted_ways(policy_->traits().flushes_set, miss.valid_ways, way), delay);
    return fetched != tlm::TLM_OK_RESPONSE ? fetched : cleaned;
  }

  Status write_back(std::uint32_t set, WayMask ways, sc_time& delay) {
    for (WayMask left = ways & lines_.tags().dirty(set); left != 0; left &= left - 1) {
      const unsigned way = lowest_one(left);
      const std::uint64_t address = config_.cache.line_address(lines_.tags().tags(set)[way], set);
      debug_->note_traffic(address);
      const Status status = memory_->write_line(address, data_.line(set, way), delay);
      if (status != tlm::TLM_OK_RESPONSE) {
        return status;
      }
      lines_.write_back(set, bit(way));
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

  void clear_states() {
    for (std::uint32_t set = 0; set < config_.cache.sets; ++set) {
      policy_->clear(states_[set]);
    }
  }

  TlmConfig config_;
  MemoryPort* memory_;
  DebugAccess* debug_;
  std::unique_ptr<Policy> policy_;
  StateStore states_;
  /// The missing set's next state, kept apart until memory has answered without error.
  StateStore filled_state_;
  Sampler sampler_;
  FunctionalCache lines_;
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
