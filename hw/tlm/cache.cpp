#include "hw/tlm/cache.hpp"

#include <algorithm>
#include <string>

#include "hw/policy/registry.hpp"
#include "hw/prediction_pins.hpp"
#include "hw/tlm/address_map.hpp"
#include "hw/tlm/core.hpp"
#include "hw/tlm/cpu_port.hpp"
#include "hw/tlm/program_counter.hpp"

namespace dicecache {

using sc_core::sc_time;
using tlm_detail::AddressMap;
using tlm_detail::CpuPort;
using tlm_detail::MemoryPort;
using tlm_detail::Payload;
using tlm_detail::Status;

namespace {

/// Enough transactions at once to keep the controller's pipeline full.
constexpr unsigned kPipelineDepth = 4;

// All is checked before the first process exists, since a process cannot be taken back.
std::unique_ptr<Policy> checked_policy(const TlmConfig& config) {
  config.cache.validate();
  const std::uint32_t line = config.cache.line_bytes;
  if (line < TlmConfig::kMinLineBytes || line > TlmConfig::kMaxLineBytes) {
    throw InputError("line is " + std::to_string(line) + " bytes; a TLM cache takes 4 to 1,024");
  }
  if (config.timing == TimingStyle::kApproximatelyTimed && config.clock_period.value() < 2) {
    throw InputError("clock_period is " + config.clock_period.to_string() +
                     "; an approximately timed cache needs at least twice the time resolution");
  }
  return make_policy(config.policy, config.cache, config.rng);
}

}  // namespace

/// Takes the calls on both sockets, and passes each to the part that deals with it.
class TlmCacheBase::Parts final : public tlm::tlm_fw_transport_if<>,
                                  public tlm::tlm_bw_transport_if<> {
 public:
  Parts(const TlmConfig& config, const Policy& policy, CpuPort::Port& to_cpu,
        MemoryPort::Port& to_memory)
      : to_cpu_(&to_cpu),
        to_memory_(&to_memory),
        last_address_(low_bits(config.cache.address_bits)),
        map_(config),
        memory_(to_memory, config),
        debug_(config.cache, memory_,
               [this](std::uint64_t address) { return core_->line_data(address); }),
        core_(config.timing == TimingStyle::kLooselyTimed
                  ? make_loose_core(config, memory_, debug_)
                  : make_clocked_core(config, memory_, debug_)),
        cpu_(
            to_cpu, config.timing == TimingStyle::kLooselyTimed ? 1 : kPipelineDepth,
            [this](Payload& payload, sc_time& delay) {
              passes_through(payload) ? memory_.transport(payload, delay) : serve(payload, delay);
            },
            [this](const Payload& payload) { return passes_through(payload); }),
        expects_counters_(policy.traits().reads_program_counters) {
    if (const std::string caveat = policy.caveat(); !caveat.empty()) {
      warn_of_policy(to_cpu, "has the policy " + config.policy + ": " + caveat);
    }
  }

  void b_transport(Payload& payload, sc_time& delay) override {
    passes_through(payload) ? (*to_memory_)->b_transport(payload, delay) : serve(payload, delay);
  }

  tlm::tlm_sync_enum nb_transport_fw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) override {
    return cpu_.nb_transport_fw(payload, phase, delay);
  }

  tlm::tlm_sync_enum nb_transport_bw(Payload& payload, tlm::tlm_phase& phase,
                                     sc_time& delay) override {
    return memory_.nb_transport_bw(payload, phase, delay);
  }

  unsigned transport_dbg(Payload& payload) override {
    const std::uint64_t address = payload.get_address();
    const unsigned length = payload.get_data_length();
    if (length != 0 && is_uncached(address, length)) {
      return (*to_memory_)->transport_dbg(payload);
    }
    if (length == 0 || payload.get_data_ptr() == nullptr ||
        payload.get_command() == tlm::TLM_IGNORE_COMMAND || address > last_address_) {
      return 0;
    }
    const std::uint64_t bytes = std::min<std::uint64_t>(length - 1, last_address_ - address) + 1;
    return debug_.transfer(payload.is_write(), address, payload.get_data_ptr(),
                           static_cast<unsigned>(bytes));
  }

  bool get_direct_mem_ptr(Payload& payload, tlm::tlm_dmi& dmi) override {
    const AddressMap::Region region = map_.region_of(payload.get_address());
    bool granted = false;
    if (region.cached) {
      // In a refusal, the descriptor says what is refused.
      dmi.init();
      dmi.allow_read_write();
    } else {
      granted = (*to_memory_)->get_direct_mem_ptr(payload, dmi);
    }
    if (dmi.get_start_address() < region.first) {
      if (granted) {
        dmi.set_dmi_ptr(dmi.get_dmi_ptr() + (region.first - dmi.get_start_address()));
      }
      dmi.set_start_address(region.first);
    }
    dmi.set_end_address(std::min<std::uint64_t>(dmi.get_end_address(), region.last));
    return granted;
  }

  void invalidate_direct_mem_ptr(sc_dt::uint64 first, sc_dt::uint64 last) override {
    for (const AddressRange& range : map_.uncached()) {
      if (first <= range.last && range.first <= last) {
        (*to_cpu_)->invalidate_direct_mem_ptr(std::max<std::uint64_t>(first, range.first),
                                              std::min<std::uint64_t>(last, range.last));
      }
    }
  }

  Status maintain(Op op, std::uint64_t address, sc_time& delay) {
    return address <= last_address_ ? core_->maintain(op, address, delay)
                                    : tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }

  Counts counts() const { return core_->counts(); }

 private:
  bool is_uncached(std::uint64_t address, unsigned bytes) const {
    const AddressMap::Region region = map_.region_of(address);
    return !region.cached && bytes - 1 <= region.last - address;
  }

  bool passes_through(const Payload& payload) const {
    return is_uncached(payload.get_address(), std::max(tlm_detail::extent(payload), 1U));
  }

  tlm_detail::Cause cause_of(const Payload& payload) {
    if (const auto* extension = payload.get_extension<ProgramCounterExtension>()) {
      return extension->address;
    }
    // A write-back from a cache further in rightly has none.
    if (payload.is_read() && std::exchange(expects_counters_, false)) {
      warn_of_no_program_counter(*to_cpu_, "got a read without a ProgramCounterExtension");
    }
    return std::nullopt;
  }

  void serve(Payload& payload, sc_time& delay) {
    Status status = tlm::TLM_OK_RESPONSE;
    if (payload.get_command() != tlm::TLM_IGNORE_COMMAND) {
      status = check(payload);
      if (status == tlm::TLM_OK_RESPONSE) {
        status = core_->access(payload, cause_of(payload), delay);
      }
    }
    payload.set_dmi_allowed(false);
    payload.set_response_status(status);
  }

  Status check(const Payload& payload) const {
    if (payload.get_data_length() == 0) {
      return tlm::TLM_BURST_ERROR_RESPONSE;
    }
    if (payload.get_data_ptr() == nullptr) {
      return tlm::TLM_GENERIC_ERROR_RESPONSE;
    }
    if (payload.get_byte_enable_ptr() != nullptr && payload.get_byte_enable_length() == 0) {
      return tlm::TLM_BYTE_ENABLE_ERROR_RESPONSE;
    }
    const std::uint64_t address = payload.get_address();
    const std::uint64_t last = std::min(map_.region_of(address).last, last_address_);
    return address <= last && tlm_detail::extent(payload) - 1 <= last - address
               ? tlm::TLM_OK_RESPONSE
               : tlm::TLM_ADDRESS_ERROR_RESPONSE;
  }

  CpuPort::Port* to_cpu_;
  MemoryPort::Port* to_memory_;
  std::uint64_t last_address_;
  AddressMap map_;
  MemoryPort memory_;
  tlm_detail::DebugAccess debug_;
  std::unique_ptr<tlm_detail::Core> core_;
  CpuPort cpu_;
  bool expects_counters_;
};

TlmCacheBase::TlmCacheBase(const sc_core::sc_module_name& name) : sc_module(name) {}

TlmCacheBase::~TlmCacheBase() = default;

void TlmCacheBase::assemble(const TlmConfig& config, CpuPort::Port& to_cpu,
                            MemoryPort::Port& to_memory) {
  try {
    parts_ = std::make_unique<Parts>(config, *checked_policy(config), to_cpu, to_memory);
  } catch (const InputError& error) {
    throw InputError(std::string(name()) + ": " + error.what());
  }
}

tlm::tlm_fw_transport_if<>& TlmCacheBase::from_cpu() { return *parts_; }

tlm::tlm_bw_transport_if<>& TlmCacheBase::from_memory() { return *parts_; }

Counts TlmCacheBase::counts() const { return parts_->counts(); }

Status TlmCacheBase::write_back(std::uint64_t address, sc_time& delay) {
  return parts_->maintain(Op::kWriteBack, address, delay);
}

Status TlmCacheBase::write_back_all(sc_time& delay) {
  return parts_->maintain(Op::kWriteBackAll, 0, delay);
}

Status TlmCacheBase::invalidate(std::uint64_t address, sc_time& delay) {
  return parts_->maintain(Op::kInvalidate, address, delay);
}

Status TlmCacheBase::invalidate_all(sc_time& delay) {
  return parts_->maintain(Op::kInvalidateAll, 0, delay);
}

}  // namespace dicecache
