#include "sim/sweep/store/identity.hpp"

#include "hw/policy/registry.hpp"
#include "sim/io/digest.hpp"
#include "sim/io/shell.hpp"
#include "sim/rtl/design.hpp"
#include "source_digest.hpp"

namespace dicecache {

std::string simulator_identity(Engine engine) {
  std::string parts = kSourceDigest;
  // The source of a policy that a program registered is known only through that program.
  if (!own_policies().empty()) {
    parts += Digest::of_file(this_program()).hex();
  }
  if (uses_rtl(engine)) {
    parts += rtl_identity();
  }
  return Digest::of_text(parts).hex();
}

std::string rtl_identity() {
  std::string parts;
  for (const std::filesystem::path& source : rtl_sources()) {
    parts += Digest::of_file(source).hex();
  }
  return Digest::of_text(parts).hex();
}

}  // namespace dicecache
