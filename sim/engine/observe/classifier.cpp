#include "sim/engine/observe/classifier.hpp"

namespace dicecache {

MissClass Classifier::access(std::uint64_t line, bool is_write) {
  const auto [found, is_new] = seen_.try_emplace(line);
  Link& link = found->second;
  if (link.older != nullptr) {
    if (order_ == Order::kLru) {
      remove(link);
      make_newest(link);
    }
    return MissClass::kConflict;
  }
  if (cache_.allocates(is_write)) {
    if (held_ == cache_.lines()) {
      remove(*ends_.newer);
    }
    make_newest(link);
  }
  return is_new ? MissClass::kCompulsory : MissClass::kCapacity;
}

void Classifier::invalidate(std::uint64_t line) {
  if (const auto found = seen_.find(line); found != seen_.end() && found->second.older != nullptr) {
    remove(found->second);
  }
}

void Classifier::invalidate_all() {
  // clear() would keep the buckets, and wipe them all again at each invalidation.
  seen_ = decltype(seen_)();
  ends_ = {&ends_, &ends_};
  held_ = 0;
}

void Classifier::make_newest(Link& link) {
  link = {ends_.older, &ends_};
  ends_.older->newer = &link;
  ends_.older = &link;
  ++held_;
}

void Classifier::remove(Link& link) {
  link.older->newer = link.newer;
  link.newer->older = link.older;
  link = {};
  --held_;
}

}  // namespace dicecache
