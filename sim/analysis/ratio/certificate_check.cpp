#include "sim/analysis/ratio/certificate_check.hpp"

#include <algorithm>
#include <charconv>
#include <unordered_map>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"

namespace dicecache {
namespace {

class PotentialChecker {
 public:
  CheckedPotential check(std::istream& text,
                         const std::function<void(const std::string&)>& on_edge) {
    if (!read_line(text) || !line_.ends_with("dicecache-certificate 1")) {
      reject("a certificate starts with 'dicecache-certificate 1'");
    }
    while (read_line(text) && line_ != "end") {
      const std::string key(word());
      if (key == "edge") {
        check_edge();
        on_edge(line_);
      } else if (key == "ratio" && result_.edges == 0) {
        result_.ratio = number();
      } else if (key == "potential" && word() == std::to_string(potential_.size())) {
        potential_.push_back(number());
        needed_.push_back(potential_.back() == 0);
      } else if (key == "ratio" || key == "potential") {
        reject("the ratio comes before the edges, and potentials are numbered from 0");
      } else {
        result_.claims.emplace(key, trim(rest_));
      }
    }
    if (line_ != "end" || result_.edges == 0 || read_line(text)) {
      reject("a certificate has edges and then 'end' as its last line; this one may be cut short");
    }
    const auto spare = std::ranges::find(needed_, false);
    if (result_.claims.contains("least") && spare != needed_.end()) {
      throw CheckFailure("the potential of state " + std::to_string(spare - needed_.begin()) +
                         " is higher than any of its edges needs, but is claimed to be the least");
    }
    result_.states = potential_.size();
    return result_;
  }

 private:
  // edge FROM COST OPT_COST TO, or with TO CHANCE pairs in place of TO.
  void check_edge() {
    const std::size_t from = state();
    excess_ = number();
    excess_ -= result_.ratio * number();
    std::size_t to = state();
    const bool certain = trim(rest_).empty();
    if (certain) {
      excess_ += potential_[to];
    }
    for (mpq_class total = certain ? 1 : 0; total != 1;) {
      const mpq_class& chance = number();
      excess_ += chance * potential_[to];
      total += chance;
      if (total > 1 || (total < 1) == trim(rest_).empty()) {
        throw CheckFailure(place() + "the chances do not add up to 1");
      }
      to = total < 1 ? state() : to;
    }
    const int comparison = cmp(excess_, potential_[from]);
    if (comparison > 0) {
      throw CheckFailure(place() + "the edge " + quote(line_) + " needs a potential of " +
                         excess_.get_str() + ", but starts at " + potential_[from].get_str());
    }
    needed_[from] = needed_[from] || (comparison == 0 && (!certain || to != from));
    ++result_.edges;
  }

  bool read_line(std::istream& text) {
    do {
      ++line_number_;
      if (!text.getline(buffer_.data(), static_cast<std::streamsize>(buffer_.size()))) {
        line_.clear();
        return false;
      }
      line_ = trim(buffer_.data());
    } while (line_.empty() || line_.front() == '#');
    rest_ = line_;
    return true;
  }

  std::string_view word() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
    const std::string_view first = rest_.substr(0, rest_.find_first_of(" \t"));
    rest_.remove_prefix(first.size());
    return first;
  }

  const mpq_class& number() {
    const auto [found, is_new] = numbers_.try_emplace(std::string(word()));
    mpq_class& value = found->second;
    if (is_new) {
      if (value.set_str(found->first, 10) != 0 || value.get_den() <= 0) {
        reject(quote(found->first) + " is not a whole number or a fraction such as 3/2");
      }
      value.canonicalize();
      if (value < 0) {
        throw CheckFailure(place() + found->first + " is negative");
      }
    }
    return value;
  }

  std::size_t state() {
    const std::string_view text = word();
    std::size_t index = potential_.size();
    if (std::from_chars(text.begin(), text.end(), index).ptr != text.end() ||
        index >= potential_.size()) {
      reject(quote(text) + " is not a state whose potential was given");
    }
    return index;
  }

  std::string place() const { return "line " + std::to_string(line_number_) + ": "; }

  [[noreturn]] void reject(const std::string& reason) const {
    throw InputError(place() + "found " + quote(line_) + ": " + reason);
  }

  CheckedPotential result_;
  std::vector<mpq_class> potential_;
  /// Whether the state's potential is 0, or is attained by an edge that leaves it.
  std::vector<bool> needed_;
  /// Few different numbers occur, and reading one is the slow part.
  std::unordered_map<std::string, mpq_class> numbers_;
  mpq_class excess_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 20U);
  std::string line_;
  std::string_view rest_;
  std::uint64_t line_number_ = 0;
};

}  // namespace

CheckedPotential check_potential(std::istream& text,
                                 const std::function<void(const std::string&)>& on_edge) {
  return PotentialChecker().check(text, on_edge);
}

}  // namespace dicecache
