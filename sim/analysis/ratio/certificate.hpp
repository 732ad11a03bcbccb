#pragma once

#include <filesystem>
#include <optional>

#include "sim/analysis/ratio/certificate_check.hpp"
#include "sim/analysis/ratio/ratio.hpp"
#include "sim/io/output_file.hpp"

namespace dicecache {

/// Writes the game and the potential that bounds it. Throws InputError if the ratio is infinite.
void write_certificate(const RatioQuestion& question, const RatioAnswer& answer,
                       const OutputFile& file);

struct CheckedCertificate {
  CheckedPotential potential;
  /// What it proves a bound for. None if it names no policy, and so only its own graph was checked.
  std::optional<RatioQuestion> question;
};

/// Checks the potential, and that the edges are exactly those of the policy that the file names.
/// Throws CheckFailure or InputError.
CheckedCertificate check_certificate(const std::filesystem::path& file,
                                     const WorkProgress& progress = {});

}  // namespace dicecache
