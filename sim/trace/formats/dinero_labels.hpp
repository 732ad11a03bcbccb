#pragma once

#include <array>

#include "sim/core/reference.hpp"

namespace dicecache {

/// By Dinero's label. Its "miscellaneous" reference, the fourth, is a plain read.
inline constexpr std::array kDineroKinds{RefKind::kRead, RefKind::kWrite,     RefKind::kFetch,
                                         RefKind::kRead, RefKind::kWriteBack, RefKind::kInvalidate};

}  // namespace dicecache
