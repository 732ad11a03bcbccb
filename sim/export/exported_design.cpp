#include "sim/export/exported_design.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "hw/base/error.hpp"
#include "hw/base/text.hpp"
#include "licence.hpp"
#include "sim/io/descriptor.hpp"
#include "sim/report/format.hpp"

namespace dicecache {
namespace {

using verilog::NotUnderstood;
using verilog::Token;
using verilog::Tokens;

/// A module or a package.
struct RtlModule {
  std::string name;
  Tokens tokens;
  bool was_cut = false;
};

/// It is exported whole, or else only what is outside its modules.
struct RtlFile {
  std::vector<Token> tokens;
  std::vector<Token> outside{};
  std::vector<RtlModule> modules{};
  bool is_whole = false;

  Tokens kept() { return is_whole ? tokens : outside; }
};

RtlFile read_rtl_file(const std::filesystem::path& path) {
  RtlFile file{.tokens = verilog::tokenize(file_contents(path))};
  for (Tokens rest = file.tokens; !rest.empty();) {
    const auto start = rest.begin();
    const std::string kind = take(rest);
    if (kind != "module" && kind != "package") {
      file.outside.push_back(*start);
      continue;
    }
    take_if(rest, "automatic");
    const std::string name = take(rest);
    rest = Tokens(std::ranges::find(rest, "end" + kind, &Token::text), rest.end());
    if (take(rest).empty() || name.starts_with('`') || name.starts_with('\\')) {
      throw NotUnderstood(fmt::format("{} in {} lacks a plain name or an end", quote(name),
                                      printable(path.filename().string())));
    }
    if (take_if(rest, ":")) {
      take(rest);
    }
    file.modules.push_back({name, Tokens(start, rest.begin())});
  }
  return file;
}

/// Whether other text may use its macros, or hold the other end of one of its `ifdefs.
bool is_entangled(const RtlModule& module) {
  const auto count = [&](const char* word) {
    return std::ranges::count(module.tokens, word, &Token::text);
  };
  return count("`define") != 0 || count("`ifdef") + count("`ifndef") != count("`endif");
}

/// Keeps each file with a module that kept text names, and cuts its branches.
void keep_named(std::vector<RtlFile>& files, const ExportRequest& request,
                const verilog::Constants& in_top) {
  verilog::Constants below = request.derived;
  below.insert(in_top.begin(), in_top.end());
  std::set<std::string> named = {request.top};
  const auto is_needed = [&](const RtlModule& module) {
    return named.contains(module.name) || is_entangled(module);
  };
  for (std::size_t named_before = 0; std::exchange(named_before, named.size()) != named.size();) {
    for (RtlFile& file : files) {
      if (!file.is_whole && std::ranges::any_of(file.modules, is_needed)) {
        file.is_whole = true;
        for (RtlModule& module : file.modules) {
          const bool is_top = module.name == request.top;
          module.was_cut = cut_branches(module.tokens, is_top ? in_top : below, is_top);
        }
      }
      for (const Token& token : file.kept()) {
        named.insert(token.text);
      }
    }
  }
}

std::string file_head(const ExportRequest& request) {
  std::string text = fmt::format(
      "// This file holds the module {} and all that it needs. Its parameters are fixed.\n"
      "// To change them, export it again. It was made by {}, with this command:\n"
      "//   {}\n//\n",
      request.name, request.program, printable(request.command));
  std::istringstream licence(kLicence);
  for (std::string line; std::getline(licence, line);) {
    text += line.empty() ? "//\n" : "// " + line + "\n";
  }
  // slang lets all modules have a timescale or none, and has no waiver. Most benches have one.
  return text + "\n`ifdef __slang__\n`timescale 1ns / 1ps\n`endif\n";
}

/// Verilator's lint wants a file for each module, a timescale if any other file has one, and a use
/// for parameters that only cut branches had read. lint_save and lint_restore would corrupt the
/// heap of Verilator 5.032.
std::string with_waivers(std::string_view text, bool was_cut) {
  const auto turn = [was_cut](std::string_view state) {
    return fmt::format("// verilator lint_{0} DECLFILENAME\n// verilator lint_{0} TIMESCALEMOD\n",
                       state) +
           (was_cut ? fmt::format("// verilator lint_{} UNUSEDPARAM\n", state) : "");
  };
  return fmt::format("\n{}{}\n{}", turn("off"), trim(text), turn("on"));
}

/// The text with each name in `new_names` replaced, except where it names a macro.
std::string renamed(Tokens tokens, const std::map<std::string, std::string>& new_names) {
  static const std::set<std::string_view> before_macro = {"`define", "`undef", "`ifdef", "`ifndef",
                                                          "`elsif"};
  std::string text;
  std::string_view last;
  for (const Token& token : tokens) {
    if (token.text == "`include" || token.text == "``") {
      throw NotUnderstood(token.text +
                          " may name modules that cannot be found and renamed; write its text out");
    }
    const bool is_module =
        !before_macro.contains(std::exchange(last, token.text)) && new_names.contains(token.text);
    text += token.before + (is_module ? new_names.at(token.text) : token.text);
  }
  return text;
}

/// A module that was edited suits one set of parameters, so it cannot serve another instance.
void check_instances(std::vector<RtlFile>& files, const RtlModule& module, bool is_top) {
  if (!is_top && (!module.was_cut || verilog::marks_suit_every_instance(module.tokens))) {
    return;
  }
  long count = 0;
  for (RtlFile& file : files) {
    for (Tokens rest = file.kept(); !rest.empty();) {
      count += take(rest) == module.name && take_if(rest, "#") ? 1 : 0;
    }
  }
  // Its own head counts too.
  if (count > (is_top ? 1 : 2)) {
    throw NotUnderstood(module.name +
                        (is_top ? " is the top, but has an instance"
                                : " has two instances; delete its marks, which hold for one"));
  }
}

Tokens find_top(const std::vector<RtlFile>& files, const ExportRequest& request) {
  std::vector<RtlModule> tops;
  for (const RtlFile& file : files) {
    std::ranges::copy_if(file.modules, std::back_inserter(tops),
                         [&](const RtlModule& module) { return module.name == request.top; });
  }
  if (tops.size() != 1) {
    throw NotUnderstood(fmt::format("it has {} modules named {}", tops.size(), request.top));
  }
  return tops.front().tokens;
}

ExportedDesign extract(std::vector<RtlFile>& files, const ExportRequest& request) {
  const Tokens top = find_top(files, request);
  verilog::Constants values;
  for (const RtlParameter& parameter : request.parameters) {
    values[parameter.name] = parameter.value;
  }
  ExportedDesign design{.text = file_head(request),
                        .modules = {},
                        .ports = fix_parameters(top, values, request.derived)};
  keep_named(files, request, values);
  // Verilator takes a signal with the name of the top module for a clash.
  if (request.name != request.top && std::ranges::count(top, request.name, &Token::text) != 0) {
    throw InputError(fmt::format("the design uses the name {} itself; choose another with --name",
                                 quote(request.name)));
  }

  std::map<std::string, std::string> new_names;
  for (const RtlFile& file : files) {
    for (const RtlModule& module : file.modules) {
      const bool is_top = module.name == request.top;
      check_instances(files, module, is_top);
      if (file.is_whole && !new_names.contains(module.name)) {
        new_names[module.name] =
            design.modules.emplace_back(is_top ? request.name : request.name + "_" + module.name);
      }
    }
  }
  for (RtlFile& file : files) {
    if (const Tokens kept = file.kept(); kept.size() > 1) {
      design.text += with_waivers(renamed(kept, new_names),
                                  std::ranges::any_of(file.modules, &RtlModule::was_cut));
    }
  }
  return design;
}

}  // namespace

ExportedDesign export_design(const ExportRequest& request) {
  try {
    std::vector<RtlFile> files;
    std::ranges::transform(rtl_sources(), std::back_inserter(files), read_rtl_file);
    return extract(files, request);
  } catch (const NotUnderstood& fault) {
    throw EnvironmentError(fmt::format("cannot export the RTL in {}: {}",
                                       printable(rtl_folder().string()), fault.what()));
  }
}

}  // namespace dicecache
