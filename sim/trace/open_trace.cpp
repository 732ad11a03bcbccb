#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>
#include <vector>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "sim/trace/binary/recognition.hpp"
#include "sim/trace/bytes/tar_refusal.hpp"
#include "sim/trace/bytes/text_decoding.hpp"
#include "sim/trace/bytes/watched_bytes.hpp"
#include "sim/trace/open_source.hpp"
#include "sim/trace/registry.hpp"
#include "sim/trace/text/text_trace.hpp"

namespace dicecache {
namespace {

std::string binary_format_names() {
  std::vector<std::string> names;
  for (const TraceFormat& format : trace_formats()) {
    if (std::holds_alternative<BinarySyntax>(format.syntax)) {
      names.emplace_back(format.name);
    }
  }
  return join(names, ", ");
}

/// Chooses the reader from the format that was given, or else from the trace's first bytes.
struct TraceOpener {
  const WatchedBytes& bytes;
  std::string_view head;
  const SourceOptions& options;
  const CacheConfig& cache;
  const Notice& notice;
  std::string name = trace_name(options.trace);

  /// `format` is null if none was given.
  OpenedSource open(const TraceFormat* format) const {
    try {
      if (options.columns.any()) {
        return open_lines();
      }
      if (format == nullptr && !is_wide_text(head)) {
        format = detect_binary_format(head, name, trace_formats());
      }
      if (format == nullptr) {
        return options.radix ? open_lines() : open_detected_text();
      }
      if (const auto* binary = std::get_if<BinarySyntax>(&format->syntax)) {
        return open_binary(*format, *binary);
      }
      return format->lines() != nullptr ? open_lines() : open_free_text(*format, text_start());
    } catch (const UnknownBinaryData& error) {
      throw InputError(fmt::format("{}; if it is one of {}, name that with --format", error.what(),
                                   binary_format_names()));
    }
  }

  TextStart text_start() const {
    return {.text = decode_text_start(head, name),
            .is_whole = head.size() < PeekedSource::kSampleBytes};
  }

  OpenedSource open_detected_text() const {
    const TextStart start = text_start();
    const TraceFormat* claimant = nullptr;
    std::string advice;
    std::vector<std::string> remarks;
    for (const TraceFormat& format : trace_formats()) {
      const auto* syntax = std::get_if<FreeTextSyntax>(&format.syntax);
      if (syntax == nullptr) {
        continue;
      }
      const TextClaim claim = syntax->recognise(start);
      if (claim.claimed && claimant != nullptr) {
        refuse_tie(name, *claimant, format);
      }
      claimant = claim.claimed ? &format : claimant;
      advice += claim.advice.empty() ? "" : "; " + claim.advice;
      remarks.push_back(claim.remark);
    }
    OpenedSource opened =
        claimant != nullptr ? open_free_text(*claimant, start) : open_lines_or_advise(advice);
    for (const std::string& remark : remarks) {
      if (notice && !remark.empty()) {
        notice(name + ": " + remark);
      }
    }
    return opened;
  }

  OpenedSource open_lines_or_advise(const std::string& advice) const {
    try {
      return open_lines();
    } catch (const InputError& error) {
      if (advice.empty()) {
        throw;
      }
      throw InputError(error.what() + advice);
    }
  }

  OpenedSource open_lines() const { return open_text_trace(bytes.lend(), options, cache, notice); }

  OpenedSource open_free_text(const TraceFormat& format, const TextStart& start) const {
    refuse_radix(format.name);
    return {.references =
                std::get<FreeTextSyntax>(format.syntax).open(bytes.lend(), start, options, cache),
            .format = std::string(format.name),
            .length = std::nullopt};
  }

  OpenedSource open_binary(const TraceFormat& format, const BinarySyntax& syntax) const {
    refuse_radix(format.name);
    refuse_known_binary(head, name);
    refuse_text(format.name);
    const bool detected = options.format.empty();
    if (const std::string_view or_else = syntax.recognise(head).or_else;
        detected && notice && !or_else.empty()) {
      notice(fmt::format("{0}: read as {1}, but {2}; --format {1} confirms it", name, format.name,
                         or_else));
    }
    BinaryInput input{.bytes = nullptr,
                      .format = format.name,
                      .options = &options,
                      .cache = &cache,
                      .head = head,
                      .notice = notice,
                      .doubt = detected ? "" : doubt_about(format, head)};
    input.bytes = bytes.lend();
    return {.references = syntax.open(std::move(input)),
            .format = std::string(format.name),
            .length = std::nullopt};
  }

  // Almost any bytes make a binary record, so text would give a result that means nothing.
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
};

}  // namespace

OpenedSource open_trace_bytes(std::unique_ptr<ByteSource> bytes, const SourceOptions& options,
                              const CacheConfig& cache, Notice notice) {
  const TraceFormat* given = options.format.empty() ? nullptr : &find_format(options.format);
  if (options.columns.any() && given != nullptr &&
      (given->lines() == nullptr || !given->lines()->follows_layout)) {
    throw InputError(fmt::format(
        "--columns, --write-words and the units are for delimited text; leave out --format {}",
        given->name));
  }
  const std::string name = trace_name(options.trace);
  Unpacked unpacked = unpack(std::move(bytes), name, notice);
  const std::string_view head = unpacked.bytes->head();
  refuse_tar(head, options.trace);
  const WatchedBytes watched(std::move(unpacked), name);
  try {
    OpenedSource opened = TraceOpener{watched, head, options, cache, notice}.open(given);
    // With a length, the end of the file may never be reached.
    const EndCheck check_end = options.length ? nullptr : find_format(opened.format).check_end;
    return watched.watch(std::move(opened), check_end, std::move(notice));
  } catch (const InputError&) {
    watched.blame_compression();
    throw;
  }
}

}  // namespace dicecache
