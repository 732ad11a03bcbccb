#include "hw/axi/cache.hpp"

#include <algorithm>
#include <string>

namespace dicecache {
namespace {

// The Non-secure bit travels in the address. That frees its place in the controller's AxPROT to say
// that the memory type is Write-Through, which the next level must be told.
constexpr std::uint32_t kThroughInProt = axi::kNonSecure;

AxiCacheConfig checked(const AxiCacheConfig& config) {
  config.validate();
  return config;
}

AxiBurst offered_read(const FullAxiSubordinatePorts& bus, const AxiSidePorts& side) {
  return {.op = Op::kRead,
          .id = bus.arid.read(),
          .address = bus.araddr.read(),
          .len = bus.arlen.read(),
          .size = bus.arsize.read(),
          .kind = bus.arburst.read(),
          .lock = bus.arlock.read(),
          .cache = bus.arcache.read(),
          .prot = bus.arprot.read(),
          .qos = bus.arqos.read(),
          .user = side.s_axi_aruser.read()};
}

AxiBurst offered_write(const FullAxiSubordinatePorts& bus, const AxiSidePorts& side) {
  return {.op = Op::kWrite,
          .id = bus.awid.read(),
          .address = bus.awaddr.read(),
          .len = bus.awlen.read(),
          .size = bus.awsize.read(),
          .kind = bus.awburst.read(),
          .lock = bus.awlock.read(),
          .cache = bus.awcache.read(),
          .prot = bus.awprot.read(),
          .qos = bus.awqos.read(),
          .user = side.s_axi_awuser.read()};
}

AxiBurst offered_maintenance(const AxiSidePorts& side) {
  if (side.maint_all.read()) {
    return {.op = side.maint_invalidate.read() ? Op::kInvalidateAll : Op::kWriteBackAll};
  }
  return {.op = side.maint_invalidate.read() ? Op::kInvalidate : Op::kWriteBack,
          .address = side.maint_addr.read(),
          .prot = side.maint_nonsecure.read() ? axi::kNonSecure : 0};
}

void show_read(FullAxiManagerPorts& bus, const AxiBurst& burst) {
  bus.arid.write(burst.id);
  bus.araddr.write(burst.address);
  bus.arlen.write(burst.len);
  bus.arsize.write(burst.size);
  bus.arburst.write(burst.kind);
  bus.arlock.write(burst.lock);
  bus.arcache.write(burst.cache);
  bus.arprot.write(burst.prot);
  bus.arqos.write(burst.qos);
}

void show_write(FullAxiManagerPorts& bus, const AxiBurst& burst) {
  bus.awid.write(burst.id);
  bus.awaddr.write(burst.address);
  bus.awlen.write(burst.len);
  bus.awsize.write(burst.size);
  bus.awburst.write(burst.kind);
  bus.awlock.write(burst.lock);
  bus.awcache.write(burst.cache);
  bus.awprot.write(burst.prot);
  bus.awqos.write(burst.qos);
}

}  // namespace

AxiCache::AxiCache(const sc_core::sc_module_name& name, const AxiCacheConfig& config)
    : sc_module(name),
      config_(checked(config)),
      cache_("cache", config.inner(), config.overlap),
      issuer_(config.controller) {
  bind_pins(cache_.control, control);
  bind_pins(cache_.cpu, cpu_);
  bind_pins(cache_.memory, memory_);
  bind_pins(cache_.overlap, overlap_);
  cache_.prediction.req_pc(program_counter_);
  cache_.prediction.guard_alarm(side.guard_alarm);
  cache_.prediction.guard_fallback(side.guard_fallback);
  cache_.prediction.guard_proved(side.guard_proved);

  SC_METHOD(tick);
  sensitive << control.clk.pos();
  dont_initialize();

  // The controller's outputs change only at an edge, so `ticked_` stands for them too.
  SC_METHOD(drive);
  sensitive << ticked_ << s_axi.wvalid << s_axi.wdata << s_axi.wstrb << s_axi.wlast << s_axi.bready
            << s_axi.rready << m_axi.awready << m_axi.wready << m_axi.bvalid << m_axi.bid
            << m_axi.bresp << m_axi.arready << m_axi.rvalid << m_axi.rid << m_axi.rdata
            << m_axi.rresp << m_axi.rlast;
}

void AxiCache::end_of_elaboration() { warn_if_unbound(side.s_axi_aruser, policy()); }

// It goes from the end of the pipeline to the start, so that each stage sees the room that the next
// makes at this edge.
void AxiCache::tick() {
  ticked_.notify(sc_core::SC_ZERO_TIME);
  if (!control.rst_n.read()) {
    reset();
    return;
  }
  const bool was_quiet = is_quiet();
  const bool was_busy = walker_.has_value();
  const bool was_maintaining = walker_ && !is_access(walker_->burst().op);
  collect_response();
  issue_request();
  walk();
  pass(was_quiet);
  start_next(was_busy, was_maintaining);
  accept_addresses();
}

void AxiCache::reset() {
  accepted_.clear();
  walker_.reset();
  issuer_.reset();
  askers_.clear();
  has_failed_ = false;
  passage_.reset();
}

bool AxiCache::is_quiet() const {
  return !issuer_.has_request() && askers_.empty() && overlap_.memory_idle.read();
}

bool AxiCache::has_room() const {
  return askers_.size() <= std::max(4U, config_.overlap.actual_queue_depth());
}

void AxiCache::collect_response() {
  if (cpu_.rsp_valid.read() && cpu_.rsp_ready.read()) {
    const Asker& asker = askers_.front();
    has_failed_ =
        asker.op == Op::kWrite && !asker.is_last && (has_failed_ || cpu_.rsp_error.read());
    askers_.pop_front();
  }
}

void AxiCache::issue_request() {
  if (cpu_.req_valid.read() && cpu_.req_ready.read()) {
    const WordIssuer::Request& request = issuer_.request();
    askers_.push_back({.op = request.burst.op, .id = request.burst.id, .is_last = request.is_last});
    issuer_.pop();
  }
}

void AxiCache::walk() {
  if (!walker_) {
    return;
  }
  if (walker_->wants_beat() && s_axi.wvalid.read()) {
    issuer_.gather(walker_->burst().address, s_axi.wdata.read(), s_axi.wstrb.read());
    walker_->take_beat();
  } else if (walker_->has_step() && !issuer_.has_request()) {
    issuer_.take_step(*walker_);
    if (walker_->is_last()) {
      walker_.reset();
    } else {
      walker_->advance();
    }
  }
}

void AxiCache::pass(bool was_quiet) {
  if (!walker_ || !walker_->must_pass()) {
    return;
  }
  const bool is_write = walker_->burst().is_write();
  if (!passage_) {
    if (was_quiet) {
      passage_ = {.address = true, .data = is_write};
    }
    return;
  }
  if (is_write ? m_axi.awready.read() : m_axi.arready.read()) {
    passage_->address = false;
  }
  if (s_axi.wvalid.read() && m_axi.wready.read() && s_axi.wlast.read()) {
    passage_->data = false;
  }
  if (is_write ? m_axi.bvalid.read() && s_axi.bready.read()
               : m_axi.rvalid.read() && s_axi.rready.read() && m_axi.rlast.read()) {
    passage_.reset();
    walker_.reset();
  }
}

// Maintenance and bursts go by turns, so that neither can shut the other out.
void AxiCache::start_next(bool was_busy, bool was_maintaining) {
  const unsigned offset_bits = config_.controller.cache.offset_bits();
  if (side.maint_valid.read() && !was_maintaining) {
    if (!was_busy) {
      walker_.emplace(within_widths(offered_maintenance(side)), offset_bits);
    }
  } else if (!walker_ && !accepted_.empty()) {
    walker_.emplace(accepted_.front(), offset_bits);
    accepted_.pop_front();
  }
}

void AxiCache::accept_addresses() {
  if (s_axi.arvalid.read() && s_axi.arready.read()) {
    accepted_.push_back(within_widths(offered_read(s_axi, side)));
  }
  if (s_axi.awvalid.read() && s_axi.awready.read()) {
    accepted_.push_back(within_widths(offered_write(s_axi, side)));
  }
}

AxiBurst AxiCache::within_widths(AxiBurst burst) const {
  burst.id &= static_cast<std::uint32_t>(low_bits(config_.id_bits));
  burst.address &= low_bits(config_.controller.cache.address_bits);
  burst.len &= 0xffU;
  burst.size &= 7U;
  burst.kind &= 3U;
  return burst;
}

void AxiCache::drive() {
  drive_request();
  drive_responses();
  drive_write_data();
  drive_addresses();
  drive_side();
}

void AxiCache::drive_request() {
  cpu_.req_valid.write(issuer_.has_request() && has_room());
  if (!issuer_.has_request()) {
    return;
  }
  const WordIssuer::Request& request = issuer_.request();
  const AxiBurst& burst = request.burst;
  const bool is_nonsecure = (burst.prot & axi::kNonSecure) != 0;
  const bool goes_through = (burst.cache & axi::kBufferable) == 0;
  cpu_.req_op.write(static_cast<std::uint32_t>(burst.op));
  cpu_.req_addr.write(burst.address |
                      (is_nonsecure ? bit(config_.controller.cache.address_bits) : 0));
  cpu_.req_wdata.write(request.data);
  cpu_.req_wstrb.write(request.strobes);
  cpu_.req_follow.write(request.follows);
  overlap_.req_prot.write((burst.prot & ~kThroughInProt) | (goes_through ? kThroughInProt : 0));
  overlap_.req_through.write(goes_through);
  overlap_.req_whole_line.write(request.replaces_line);
  program_counter_.write(burst.user);
}

void AxiCache::drive_responses() {
  const bool is_passing = passage_.has_value();
  const bool responds = cpu_.rsp_valid.read() && !askers_.empty();
  const Asker asker = responds ? askers_.front() : Asker{};
  const bool answers_read = responds && asker.op == Op::kRead;
  const bool answers_write = responds && asker.op == Op::kWrite && asker.is_last;
  const bool is_done = responds && !is_access(asker.op);
  const bool failed = cpu_.rsp_error.read() || has_failed_;
  const std::uint32_t answer = failed ? axi::kSlaveError : axi::kOkay;
  cpu_.rsp_ready.write((!answers_read || s_axi.rready.read()) &&
                       (!answers_write || s_axi.bready.read()));
  side.maint_done.write(is_done);
  side.maint_error.write(is_done && failed);

  memory_.bvalid.write(m_axi.bvalid.read() && !is_passing);
  memory_.bresp.write(m_axi.bresp.read());
  m_axi.bready.write(!is_passing || s_axi.bready.read());
  s_axi.bvalid.write(is_passing ? m_axi.bvalid.read() : answers_write);
  s_axi.bid.write(is_passing ? m_axi.bid.read() : asker.id);
  s_axi.bresp.write(is_passing ? m_axi.bresp.read() : answer);

  memory_.rvalid.write(m_axi.rvalid.read() && !is_passing);
  overlap_.rid.write(m_axi.rid.read());
  memory_.rdata.write(m_axi.rdata.read());
  memory_.rresp.write(m_axi.rresp.read());
  memory_.rlast.write(m_axi.rlast.read());
  m_axi.rready.write(!is_passing || s_axi.rready.read());
  s_axi.rvalid.write(is_passing ? m_axi.rvalid.read() : answers_read);
  s_axi.rid.write(is_passing ? m_axi.rid.read() : asker.id);
  s_axi.rdata.write(is_passing ? m_axi.rdata.read() : cpu_.rsp_rdata.read());
  s_axi.rresp.write(is_passing ? m_axi.rresp.read() : answer);
  s_axi.rlast.write(is_passing ? m_axi.rlast.read() : asker.is_last);
}

void AxiCache::drive_write_data() {
  const bool passes = passage_ && passage_->data;
  memory_.wready.write(m_axi.wready.read());
  s_axi.wready.write(passes ? m_axi.wready.read() : walker_ && walker_->wants_beat());
  m_axi.wvalid.write(passes ? s_axi.wvalid.read() : memory_.wvalid.read());
  m_axi.wdata.write(passes ? s_axi.wdata.read() : memory_.wdata.read());
  m_axi.wstrb.write(passes ? s_axi.wstrb.read() : memory_.wstrb.read());
  m_axi.wlast.write(passes ? s_axi.wlast.read() : memory_.wlast.read());
}

void AxiCache::drive_addresses() {
  s_axi.awready.write(std::ranges::none_of(accepted_, &AxiBurst::is_write));
  s_axi.arready.write(std::ranges::all_of(accepted_, &AxiBurst::is_write));
  memory_.awready.write(m_axi.awready.read());
  memory_.arready.write(m_axi.arready.read());
  if (passage_ && walker_) {
    const AxiBurst& burst = walker_->burst();
    m_axi.awvalid.write(passage_->address && burst.is_write());
    m_axi.arvalid.write(passage_->address && !burst.is_write());
    show_write(m_axi, burst);
    show_read(m_axi, burst);
    return;
  }
  AxiBurst write = own_burst(memory_.awaddr.read(), memory_.awlen.read(), memory_.awprot.read());
  // A write-back has the bit of the request that caused it, which says nothing of the victim.
  write.cache = write.len == 0 ? write.cache : axi::kWriteBack;
  m_axi.awvalid.write(memory_.awvalid.read());
  show_write(m_axi, write);

  AxiBurst read = own_burst(memory_.araddr.read(), memory_.arlen.read(), memory_.arprot.read());
  read.id = overlap_.arid.read();
  m_axi.arvalid.write(memory_.arvalid.read());
  show_read(m_axi, read);
}

AxiBurst AxiCache::own_burst(std::uint64_t address, std::uint32_t len, std::uint32_t prot) const {
  const unsigned address_bits = config_.controller.cache.address_bits;
  return {
      .address = address & low_bits(address_bits),
      .len = len,
      .size = lowest_one(config_.controller.word_bytes()),
      .cache = (prot & kThroughInProt) != 0 ? axi::kWriteThrough : axi::kWriteBack,
      .prot = (prot & ~kThroughInProt) | (has_bit(address, address_bits) ? axi::kNonSecure : 0)};
}

void AxiCache::drive_side() {
  const unsigned address_bits = config_.controller.cache.address_bits;
  side.maint_ready.write(!walker_);
  side.write_lost.write(overlap_.write_lost.read());
  side.lost_addr.write(overlap_.lost_addr.read() & low_bits(address_bits));
  side.lost_nonsecure.write(has_bit(overlap_.lost_addr.read(), address_bits));
  side.idle.write(is_quiet() && !walker_ && accepted_.empty());
}

}  // namespace dicecache
