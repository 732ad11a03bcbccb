#include "sim/engine/observe/event_log.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <utility>

#include "sim/io/descriptor.hpp"

namespace dicecache {
namespace {

class LoggedSimulation final : public Simulation {
 public:
  LoggedSimulation(std::filesystem::path part, const std::string& policy, std::uint64_t seed,
                   const WatchedStart& make)
      : part_(std::move(part)),
        // A valid spelling starts with a policy's name and holds no quotation mark.
        row_start_(policy.find_first_of(",\r\n") == std::string::npos
                       ? fmt::format("{},{}", policy, seed)
                       : fmt::format("\"{}\",{}", policy, seed)),
        inner_(make([this](const AccessEvent& event) { add_row(event); })) {}

  void feed(Batch batch) override { inner_->feed(batch); }
  void restart_counts() override { inner_->restart_counts(); }

  Outcome finish() override {
    Outcome outcome = inner_->finish();
    flush();
    return outcome;
  }

 private:
  void add_row(const AccessEvent& event) {
    rows_ += fmt::format("{},{},{},{:#x},{:d},{},{},{},{},{:#x},{}\n", row_start_, accesses_++,
                         event.is_write ? "write" : "read", event.line_address, event.hit,
                         event.set, event.way ? fmt::to_string(*event.way) : "",
                         event.victim ? fmt::format("{:#x}", *event.victim) : "", event.bits_drawn,
                         event.program_counter,
                         event.victim ? fmt::format("{:d}", event.victim_dirty) : "");
    if (rows_.size() >= kEventBufferBytes) {
      flush();
    }
  }

  // Opened for each block, because there can be more runs than a process may have open files.
  void flush() {
    Descriptor::open(part_, O_WRONLY | O_CREAT | O_APPEND).write(rows_);
    rows_.clear();
  }

  std::filesystem::path part_;
  std::string row_start_;
  std::string rows_;
  std::uint64_t accesses_ = 0;
  std::unique_ptr<Simulation> inner_;
};

}  // namespace

std::unique_ptr<Simulation> with_event_log(const std::filesystem::path& part,
                                           const std::string& policy, std::uint64_t seed,
                                           const WatchedStart& make) {
  return std::make_unique<LoggedSimulation>(part, policy, seed, make);
}

}  // namespace dicecache
