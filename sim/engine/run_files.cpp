#include "sim/engine/run_files.hpp"

#include <string>

#include "hw/base/text.hpp"
#include "sim/engine/observe/event_log.hpp"

namespace dicecache {

RunFiles::RunFiles(const RunRequest& request, std::span<Job> jobs) : jobs_(jobs) {
  if (!request.events_file.empty()) {
    events_.emplace(request.events_file);
  }
  if (!request.wave_file.empty()) {
    if (to_lower(request.wave_file.extension().string()) == ".fst") {
      fst_converter_.emplace("vcd2fst", "gtkwave");
    }
    wave_.emplace(request.wave_file);
  }
  if (!events_ && !wave_) {
    return;
  }
  const std::filesystem::path& folder = scratch_.emplace().path();
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    if (events_) {
      jobs[index].events_part = folder / std::to_string(index);
    }
    if (wave_ && jobs[index].is_clocked()) {
      jobs[index].wave_stem = folder / "wave";
    }
  }
}

void RunFiles::commit() {
  if (events_) {
    events_->write(kEventHeader);
    for (const Job& job : jobs_) {
      events_->append_file(job.events_part);
      std::filesystem::remove(job.events_part);
    }
  }
  commit_wave();
  if (events_) {
    events_->commit();
  }
}

void RunFiles::commit_wave() {
  if (!wave_ || !scratch_) {
    return;
  }
  if (fst_converter_) {
    fst_converter_->run({"wave.vcd", "wave.fst"}, scratch_->path());
  }
  wave_->append_file(scratch_->path() / (fst_converter_ ? "wave.fst" : "wave.vcd"));
  wave_->commit();
}

}  // namespace dicecache
