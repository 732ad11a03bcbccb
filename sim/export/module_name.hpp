#pragma once

#include <string>

namespace dicecache {

/// Throws InputError unless every tool takes it as the name of a module.
void check_module_name(const std::string& name);

}  // namespace dicecache
