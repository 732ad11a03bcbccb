#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <map>

#include "hw/axi/walker.hpp"
#include "hw/controller_config.hpp"

namespace dicecache {

/// Turns a walker's steps into the cache's word requests. It gathers a write's beats for one line
/// while it issues the words of another, so it knows before the first whether all bytes are
/// written.
class WordIssuer {
 public:
  struct Request {
    /// With the word's address.
    AxiBurst burst{};
    std::uint64_t data = 0;
    std::uint32_t strobes = 0;
    bool follows = false;
    bool replaces_line = false;
    /// Of its burst.
    bool is_last = false;
  };

  explicit WordIssuer(const ControllerConfig& config)
      : word_bytes_(config.word_bytes()),
        words_(config.words_per_line()),
        all_strobes_(config.all_strobes()) {}

  void reset() {
    gathered_.clear();
    requests_.clear();
  }

  /// It takes a step only while it has no request.
  bool has_request() const { return !requests_.empty(); }
  const Request& request() const { return requests_.front(); }
  void pop() { requests_.pop_front(); }

  void gather(std::uint64_t address, std::uint64_t data, std::uint32_t strobes) {
    Word& word =
        gathered_.try_emplace(address - (address % word_bytes_), Word{data, 0}).first->second;
    word.data = merge_bytes(word.data, data, strobes & all_strobes_);
    word.strobes |= strobes & all_strobes_;
  }

  void take_step(const BurstWalker& walker) {
    Request request;
    request.burst = walker.burst();
    request.follows = walker.follows();
    if (request.burst.is_write()) {
      add_gathered(request);
    } else {
      requests_.push_back(request);
    }
    requests_.back().is_last = walker.is_last();
  }

 private:
  struct Word {
    std::uint64_t data;
    std::uint32_t strobes;
  };

  void add_gathered(Request request) {
    request.replaces_line = gathered_.size() == words_ &&
                            std::all_of(gathered_.begin(), gathered_.end(), [&](const auto& entry) {
                              return entry.second.strobes == all_strobes_;
                            });
    for (const auto& [address, word] : gathered_) {
      request.burst.address = address;
      request.data = word.data;
      request.strobes = word.strobes;
      requests_.push_back(request);
      request.follows = true;
      request.replaces_line = false;
    }
    gathered_.clear();
  }

  unsigned word_bytes_;
  unsigned words_;
  std::uint32_t all_strobes_;
  /// By address.
  std::map<std::uint64_t, Word> gathered_;
  std::deque<Request> requests_;
};

}  // namespace dicecache
