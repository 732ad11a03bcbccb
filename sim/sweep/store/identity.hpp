#pragma once

#include <string>

#include "sim/engine/plan/job.hpp"

namespace dicecache {

/// Changes with any source file that a stored result of this engine depends on.
std::string simulator_identity(Engine engine);

/// Changes with the RTL, which is read at run time and which users may edit.
std::string rtl_identity();

}  // namespace dicecache
