#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "sim/io/descriptor.hpp"
#include "sim/io/digest.hpp"
#include "sim/sweep/grid/grid.hpp"

namespace dicecache {

/// A sweep's finished work: values by key, in a folder of journals. Each process appends to a
/// journal of its own, and each line has a checksum, so none waits for another and a torn line is
/// only work to do again. The values stay on disk.
class Store {
 public:
  /// Takes in the journals of this simulator alone. Throws InputError for a later format.
  Store(std::filesystem::path folder, std::string simulator, Shard writer = {});

  /// Of any simulator.
  static bool holds_values(const std::filesystem::path& folder);

  bool has(const Digest& key) const { return places_.contains(key); }
  std::size_t size() const { return places_.size(); }
  std::optional<std::string> find(const Digest& key);

  /// `value` is one line. It is safe from the end of the process once this returns.
  void add(const Digest& key, std::string_view value);

  /// Leaves a sign that the writer has started, even if it then adds nothing.
  void start_journal();

  /// Replaces all journals with one, of the values that were found or added, in the order of keys.
  /// Those of live processes stay. Call it last.
  void compact();

  /// Those that left journals which were not taken in.
  const std::set<std::string>& other_simulators() const { return other_simulators_; }

  /// The shards that left a journal, the latest last.
  const std::vector<Shard>& started_shards() const { return started_shards_; }

 private:
  struct Place {
    std::uint64_t offset;
    std::uint32_t journal;
    bool used;
  };

  void take_in(const std::filesystem::path& journal);
  std::string read_line(const Digest& key, const Place& place);

  std::filesystem::path folder_;
  std::string simulator_;
  Shard writer_;
  std::vector<std::filesystem::path> journals_;
  std::map<Digest, Place> places_;
  std::set<std::string> other_simulators_;
  std::vector<Shard> started_shards_;
  /// The last of `journals_`, once started.
  Descriptor own_journal_;
  std::uint64_t own_bytes_ = 0;
  std::ifstream reader_;
  std::optional<std::uint32_t> read_journal_;
};

}  // namespace dicecache
