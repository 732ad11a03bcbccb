#pragma once

#include <cstdint>
#include <iterator>
#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace dicecache::test {

/// Reads a waveform. A signal goes by its path below the outermost scope, such as `cache.clk`.
class Vcd {
 public:
  explicit Vcd(const std::string& text) {
    std::istringstream words(text);
    read_definitions(words);
    std::uint64_t time = 0;
    for (std::string word; words >> word;) {
      if (word == "$comment") {
        while (words >> word && word != "$end") {
        }
      } else if (word.front() == '#') {
        time = std::stoull(word.substr(1));
      } else if (std::string code; word.front() == 'b' && words >> code) {
        changes_[code][time] = word.substr(1);
      } else if (word.front() != '$') {
        changes_[word.substr(1)][time] = word.substr(0, 1);
      }
    }
  }

  /// The bits of each signal whose path starts so, by the rest of its path.
  std::map<std::string, unsigned> widths(const std::string& prefix) const {
    std::map<std::string, unsigned> found;
    for (const auto& [path, signal] : signals_) {
      if (path.starts_with(prefix)) {
        found[path.substr(prefix.size())] = signal.bits;
      }
    }
    return found;
  }

  std::vector<std::uint64_t> rising_edges(const std::string& path) const {
    std::vector<std::uint64_t> times;
    for (const auto& [time, value] : changes_.at(signals_.at(path).code)) {
      if (value == "1") {
        times.push_back(time);
      }
    }
    return times;
  }

  /// After the changes at that time. Throws if it is unknown.
  std::uint64_t value(const std::string& path, std::uint64_t time) const {
    const auto after = changes_.at(signals_.at(path).code).upper_bound(time);
    return std::stoull(std::prev(after)->second, nullptr, 2);
  }

 private:
  struct Signal {
    std::string code;
    unsigned bits = 0;
  };

  void read_definitions(std::istream& words) {
    std::vector<std::string> scopes;
    std::string kind;
    std::string name;
    for (std::string word; words >> word && word != "$enddefinitions";) {
      if (word == "$scope" && words >> kind >> name) {
        scopes.push_back(scopes.empty() ? "" : scopes.back() + name + ".");
      } else if (word == "$upscope") {
        scopes.pop_back();
      } else if (Signal signal;
                 word == "$var" && words >> kind >> signal.bits >> signal.code >> name) {
        signals_[scopes.back() + name] = signal;
      }
    }
  }

  std::map<std::string, Signal> signals_;
  std::map<std::string, std::map<std::uint64_t, std::string>> changes_;
};

}  // namespace dicecache::test
