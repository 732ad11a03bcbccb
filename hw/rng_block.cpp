#include "hw/rng_block.hpp"

namespace dicecache {

RngBlock::RngBlock(const sc_core::sc_module_name& name, const RngConfig& config)
    : RngBlock(name, config, TickedByOwner{}) {
  SC_METHOD(tick);
  sensitive << clk.pos();
  dont_initialize();
}

RngBlock::RngBlock(const sc_core::sc_module_name& name, const RngConfig& config,
                   TickedByOwner /*tag*/)
    : sc_module(name), config_(config), stream_(config, 0) {}

bool RngBlock::is_idle() const {
  return rst_n.read() && !seed_load.read() && primed_ && !drawing_ && !draw_done.read() &&
         !draw_valid.read();
}

void RngBlock::tick() {
  const bool in_reset = !rst_n.read();
  const bool loading = in_reset || seed_load.read();
  if (in_reset) {
    drawing_ = false;
    draw_done.write(false);
    random_bits.write(0);
  } else if (drawing_) {
    drawing_ = draw_valid.read();
    if (drawing_ && primed_ && !loading) {
      take_bit();
    }
  } else if (draw_done.read()) {
    draw_done.write(false);
  } else if (draw_valid.read()) {
    draw_ = UniformDraw(draw_range.read());
    toss_ = ThriftyToss(draw_range.read());
    drawing_ = true;
  }
  if (loading) {
    stream_ = BitStream(config_, seed.read());
  }
  primed_ = !loading;
}

void RngBlock::take_bit() {
  const unsigned word_bits = config_.draw_bits;
  random_bits.write(random_bits.read() + (word_bits != 0 ? word_bits : 1));
  if (word_bits != 0) {
    draw_value.write(scale_word(stream_.take_word(word_bits), word_bits, draw_range.read()));
  } else if (config_.steps_once_a_draw()) {
    draw_value.write(stream_.take_step(draw_range.read()));
  } else {
    const bool is_toss = draw_thrifty.read();
    const std::uint32_t next = stream_.take(1);
    if (!(is_toss ? toss_.feed(next) : draw_.feed(next))) {
      return;
    }
    draw_value.write(is_toss ? next : draw_.value());
  }
  drawing_ = false;
  draw_done.write(true);
}

}  // namespace dicecache
