#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/bytes/tar_refusal.hpp"
#include "sim/trace/bytes/text_decoding.hpp"
#include "sim/trace/bytes/watched_bytes.hpp"
#include "sim/trace/formats/binary_trace.hpp"
#include "sim/trace/formats/pages_detection.hpp"
#include "sim/trace/formats/pages_trace.hpp"
#include "sim/trace/open_source.hpp"
#include "sim/trace/text_trace.hpp"

namespace dicecache {
namespace {

/// The format's own spelling; empty if none was given.
std::string given_format(const SourceOptions& options) {
  if (options.format.empty()) {
    return "";
  }
  std::vector<std::string> names;
  for (SourceHelp& format : list_formats()) {
    if (to_lower(trim(options.format)) == format.name) {
      return format.name;
    }
    names.push_back(std::move(format.name));
  }
  throw InputError(unknown_name("format", options.format, names));
}

/// Chooses the reader from the format that was given, or else from the trace's first bytes.
struct TraceOpener {
  const WatchedBytes& bytes;
  std::string_view head;
  const SourceOptions& options;
  const CacheConfig& cache;
  const Notice& notice;
  std::string name = trace_name(options.trace);

  OpenedSource open(std::string format) const {
    if (format.empty() && !is_wide_text(head)) {
      format = detect_binary_format(head);
    }
    if (format == kDineroBinFormat || format == kChampsimFormat) {
      refuse_radix(format);
      refuse_known_binary(head, name);
      refuse_text(format);
      return open_binary_trace(bytes.lend(), format, options, cache);
    }
    if (format == kPagesFormat) {
      return open_pages(weigh_head());
    }
    return format.empty() && !options.radix ? open_detected_text() : open_records();
  }

  PagesEvidence weigh_head() const {
    return weigh_pages(decode_text_start(head, name), head.size() < PeekedSource::kSampleBytes);
  }

  OpenedSource open_detected_text() const {
    using enum PagesEvidence::Verdict;
    const PagesEvidence evidence = weigh_head();
    if (evidence.verdict == kPagesInDoubt) {
      remark(fmt::format(
          "read as pages, where each word or number names a line and none is an address; "
          "--format pages confirms it{}",
          evidence.rival.empty()
              ? ""
              : fmt::format(", and --format {} reads a record a line", evidence.rival)));
    } else if (evidence.verdict == kRecordsInDoubt) {
      remark(
          fmt::format("read as {0}, but it also fits pages; --format {0} or --format pages "
                      "decides",
                      evidence.rival));
    }
    if (evidence.verdict == kPages || evidence.verdict == kPagesInDoubt) {
      return open_pages(evidence);
    }
    try {
      return open_records();
    } catch (const InputError& error) {
      if (evidence.verdict != kUnknown) {
        throw;
      }
      throw InputError(
          fmt::format("{}; for a sequence of names, give --format pages", error.what()));
    }
  }

  OpenedSource open_records() const {
    return open_text_trace(bytes.lend(), options, cache, notice);
  }

  OpenedSource open_pages(const PagesEvidence& evidence) const {
    refuse_radix(kPagesFormat);
    return open_pages_trace(bytes.lend(), evidence.header_words, options, cache);
  }

  // Any 64 bytes make a ChampSim record, so text would give a result that means nothing.
  void refuse_text(std::string_view format) const {
    const bool is_text = std::ranges::all_of(head, [](unsigned char byte) {
      return std::isprint(byte) != 0 || std::isspace(byte) != 0;
    });
    if (is_text && !head.empty()) {
      throw InputError(
          fmt::format("{}: found text, but {} is binary; leave out --format", name, format));
    }
  }

  void refuse_radix(std::string_view format) const {
    if (options.radix.value_or(16) != 16) {
      throw InputError(
          fmt::format("{}: {} has no decimal addresses; leave out --radix", name, format));
    }
  }

  void remark(const std::string& text) const {
    if (notice) {
      notice(name + ": " + text);
    }
  }
};

}  // namespace

OpenedSource open_trace_bytes(std::unique_ptr<ByteSource> bytes, const SourceOptions& options,
                              const CacheConfig& cache, Notice notice) {
  const std::string format = given_format(options);
  const std::string name = trace_name(options.trace);
  Unpacked unpacked = unpack(std::move(bytes), name);
  const std::string_view head = unpacked.bytes->head();
  refuse_tar(head, options.trace);
  const WatchedBytes watched(std::move(unpacked), name);
  try {
    OpenedSource opened = TraceOpener{watched, head, options, cache, notice}.open(format);
    return watched.watch(std::move(opened), std::move(notice));
  } catch (const InputError&) {
    watched.blame_compression();
    throw;
  }
}

}  // namespace dicecache
