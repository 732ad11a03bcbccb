#include "hw/tlm/memory_port.hpp"

#include <algorithm>
#include <cstring>

#include "hw/tlm/program_counter.hpp"
#include "hw/tlm/violation.hpp"

namespace dicecache::tlm_detail {

using sc_core::sc_time;

MemoryPort::MemoryPort(Port& port, const TlmConfig& config)
    : port_(&port),
      line_bytes_(config.cache.line_bytes),
      blocking_(config.timing == TimingStyle::kLooselyTimed) {}

Status MemoryPort::read_line(std::uint64_t address, std::uint64_t* words, const Cause& cause,
                             sc_time& delay) {
  const Lease payload = lease(tlm::TLM_READ_COMMAND, address, line_bytes_, cause);
  const Status status = send(*payload, delay);
  std::memcpy(words, payload->bytes.data(), line_bytes_);
  return status;
}

Status MemoryPort::write_line(std::uint64_t address, const std::uint64_t* words, sc_time& delay) {
  const Lease payload = lease(tlm::TLM_WRITE_COMMAND, address, line_bytes_);
  std::memcpy(payload->bytes.data(), words, line_bytes_);
  return send(*payload, delay);
}

Status MemoryPort::write_word(std::uint64_t address, std::uint64_t data, std::uint32_t strobes,
                              const Cause& cause, sc_time& delay) {
  const unsigned first = lowest_one(strobes);
  unsigned bytes = 0;
  while (strobes >> (first + bytes) != 0) {
    ++bytes;
  }
  const Lease payload = lease(tlm::TLM_WRITE_COMMAND, address + first, bytes, cause);
  for (unsigned byte = 0; byte < bytes; ++byte) {
    payload->bytes[byte] = static_cast<unsigned char>(data >> (8 * (first + byte)));
    payload->enables[byte] = has_bit(strobes, first + byte) ? TLM_BYTE_ENABLED : TLM_BYTE_DISABLED;
  }
  if (count_ones(strobes) != bytes) {
    payload->set_byte_enable_ptr(payload->enables.data());
    payload->set_byte_enable_length(bytes);
  }
  return send(*payload, delay);
}

unsigned MemoryPort::debug(tlm::tlm_command command, std::uint64_t address, unsigned char* data,
                           unsigned bytes) {
  const Lease payload = lease(command, address, bytes);
  payload->set_data_ptr(data);
  return std::min(bytes, (*port_)->transport_dbg(*payload));
}

MemoryPort::Lease MemoryPort::lease(tlm::tlm_command command, std::uint64_t address, unsigned bytes,
                                    const Cause& cause) {
  if (spare_.empty()) {
    tlm::tlm_mm_interface* manager = this;
    payloads_.push_back(std::make_unique<OwnPayload>(manager));
    payloads_.back()->bytes.resize(line_bytes_);
    spare_.push_back(payloads_.back().get());
  }
  Lease payload(spare_.back());
  spare_.pop_back();
  payload->acquire();
  payload->set_command(command);
  payload->set_address(address);
  payload->set_data_ptr(payload->bytes.data());
  payload->set_data_length(bytes);
  payload->set_streaming_width(bytes);
  payload->set_byte_enable_ptr(nullptr);
  payload->set_byte_enable_length(0);
  payload->set_dmi_allowed(false);
  payload->set_response_status(tlm::TLM_INCOMPLETE_RESPONSE);
  if (cause) {
    payload->set_auto_extension(std::make_unique<ProgramCounterExtension>(*cause).release());
  }
  return payload;
}

void MemoryPort::free(Payload* payload) {
  payload->reset();
  spare_.push_back(static_cast<OwnPayload*>(payload));
}

Status MemoryPort::send(Payload& payload, sc_time& delay) {
  transport(payload, delay);
  const Status status = payload.get_response_status();
  return status == tlm::TLM_INCOMPLETE_RESPONSE ? tlm::TLM_GENERIC_ERROR_RESPONSE : status;
}

void MemoryPort::transport(Payload& payload, sc_time& delay) {
  // Only b_transport may carry a payload that has no memory manager.
  if (blocking_ || !payload.has_mm()) {
    (*port_)->b_transport(payload, delay);
    return;
  }
  wait_until(now() + delay);
  delay = sc_core::SC_ZERO_TIME;
  run_phases(payload);
}

void MemoryPort::run_phases(Payload& payload) {
  Flight flight{&payload};
  bool must_end_response = false;
  {
    const Turn turn(request_channel_);
    flights_.push_back(&flight);
    tlm::tlm_phase phase = tlm::BEGIN_REQ;
    sc_time delay;
    const tlm::tlm_sync_enum reply = (*port_)->nb_transport_fw(payload, phase, delay);
    if (reply == tlm::TLM_COMPLETED) {
      note_phase(flight, tlm::BEGIN_RESP, delay);
    } else if (reply == tlm::TLM_UPDATED) {
      note_phase(flight, phase, delay);
      must_end_response = phase == tlm::BEGIN_RESP;
    }
    await(flight.request_end);
  }
  await(flight.response);
  std::erase(flights_, &flight);
  if (must_end_response) {
    tlm::tlm_phase phase = tlm::END_RESP;
    sc_time delay;
    (*port_)->nb_transport_fw(payload, phase, delay);
  }
}

tlm::tlm_sync_enum MemoryPort::nb_transport_bw(Payload& payload, const tlm::tlm_phase& phase,
                                               const sc_time& delay) {
  if (phase > tlm::END_RESP) {
    return tlm::TLM_ACCEPTED;
  }
  const auto found = std::ranges::find(flights_, &payload, &Flight::payload);
  if (found == flights_.end() || (phase != tlm::END_REQ && phase != tlm::BEGIN_RESP)) {
    report_violation(*port_, phase, "no request of the cache's is waiting for it");
    return tlm::TLM_ACCEPTED;
  }
  note_phase(**found, phase, delay);
  return phase == tlm::BEGIN_RESP ? tlm::TLM_COMPLETED : tlm::TLM_ACCEPTED;
}

void MemoryPort::note_phase(Flight& flight, const tlm::tlm_phase& phase, const sc_time& delay) {
  const sc_time time = now() + delay;
  if (phase == tlm::BEGIN_RESP) {
    flight.response = time;
  }
  // BEGIN_RESP implies END_REQ.
  if (!flight.request_end && (phase == tlm::END_REQ || phase == tlm::BEGIN_RESP)) {
    flight.request_end = time;
  }
  phase_noted_.notify();
}

void MemoryPort::await(const std::optional<sc_time>& time) {
  while (!time) {
    sc_core::wait(phase_noted_);
  }
  wait_until(*time);
}

}  // namespace dicecache::tlm_detail
