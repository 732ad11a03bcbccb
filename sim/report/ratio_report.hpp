#pragma once

#include <string>

#include "sim/analysis/ratio/certificate.hpp"

namespace dicecache {

std::string ratio_report(const RatioQuestion& question, const RatioAnswer& answer);
std::string ratio_json(const RatioQuestion& question, const RatioAnswer& answer);

std::string theorem_report(const RatioQuestion& question, const TheoremAnswer& answer);
std::string theorem_json(const RatioQuestion& question, const TheoremAnswer& answer);

std::string check_text(const CheckedCertificate& checked);
std::string check_json(const CheckedCertificate& checked);

}  // namespace dicecache
