#include "sim/verilog/verilator_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>

#include "hw/base/text.hpp"
#include "sim/io/scratch_folder.hpp"
#include "sim/rtl/library_builder.hpp"

namespace dicecache {
namespace {

std::uint64_t length_between(std::int64_t left, std::int64_t right) {
  return static_cast<std::uint64_t>(std::abs(left - right)) + 1;
}

bool is_edge_name(std::string_view name) {
  return name == "POS" || name == "NEG" || name == "BOTH";
}

std::string xml_attribute(std::string_view tag, std::string_view name) {
  const std::string opening = fmt::format(" {}=\"", name);
  const std::size_t start = tag.find(opening);
  if (start == std::string_view::npos) {
    return "";
  }
  tag.remove_prefix(start + opening.size());
  return std::string(tag.substr(0, tag.find('"')));
}

/// Of a constant such as 32'sh1f.
std::int32_t xml_bound(const TreeNode& constant) {
  const std::string digits = constant.name.substr(constant.name.find('h') + 1);
  return static_cast<std::int32_t>(std::strtoll(digits.c_str(), nullptr, 16));
}

TreeNode xml_node(std::string_view tag) {
  const auto bound = [&](const char* side) {
    return std::strtoll(xml_attribute(tag, side).c_str(), nullptr, 10);
  };
  return {.kind = std::string(tag.substr(0, tag.find_first_of(" /"))),
          .name = xml_attribute(tag, "name"),
          .id = xml_attribute(tag, "id"),
          .type = xml_attribute(tag, "dtype_id") + xml_attribute(tag, "sub_dtype_id"),
          .count = length_between(bound("left"), bound("right")),
          .is_edge = is_edge_name(xml_attribute(tag, "edgeType"))};
}

/// Verilator writes only tags, and escapes < and > inside them.
TreeNode tree_of_xml(std::string_view text) {
  std::vector<TreeNode> open(1);
  for (std::size_t start = 0; (start = text.find('<', start)) != std::string_view::npos;) {
    ++start;
    const std::string_view tag = text.substr(start, text.find('>', start) - start);
    if (tag.starts_with('?') || tag.starts_with('!')) {
      continue;
    }
    if (!tag.starts_with('/')) {
      open.push_back(xml_node(tag));
    }
    if ((tag.starts_with('/') || tag.ends_with('/')) && open.size() > 1) {
      TreeNode node = std::move(open.back());
      open.pop_back();
      if (node.kind == "range" && node.children.size() == 2) {
        open.back().count =
            length_between(xml_bound(node.children[0]), xml_bound(node.children[1]));
      } else {
        open.back().children.push_back(std::move(node));
      }
    }
  }
  return std::move(open.front());
}

/// Of a range such as 7:0 or [0:63], or 1 for none.
std::uint64_t json_length(const std::string& range) {
  const std::size_t colon = range.find(':');
  if (colon == std::string::npos) {
    return 1;
  }
  return length_between(std::strtoll(&range[range.starts_with('[') ? 1 : 0], nullptr, 10),
                        std::strtoll(&range[colon + 1], nullptr, 10));
}

TreeNode tree_of_json(const nlohmann::json& json) {
  TreeNode node{.kind = to_lower(json.value("type", "")),
                .name = json.value("name", ""),
                .id = json.value("addr", ""),
                .type = json.value("refDTypep", json.value("dtypep", "")),
                .count = json_length(json.value("declRange", json.value("range", ""))),
                .is_edge = is_edge_name(json.value("edgeType", ""))};
  for (const auto& member : json.items()) {
    if (!member.value().is_array() || member.key() == "rangep") {
      continue;
    }
    TreeNode list{.kind = "begin"};
    for (const nlohmann::json& child : member.value()) {
      list.children.push_back(tree_of_json(child));
    }
    // The keys come in the order of the alphabet.
    const bool is_first = member.key() == "fromp" || member.key() == "rhsp";
    const auto place = is_first ? node.children.begin() : node.children.end();
    if (member.key() == "thensp" || member.key() == "elsesp") {
      node.children.insert(place, std::move(list));
    } else {
      node.children.insert(place, std::make_move_iterator(list.children.begin()),
                           std::make_move_iterator(list.children.end()));
    }
  }
  return node;
}

}  // namespace

TreeNode verilator_tree(const Tool& verilator, const VerilogDesign& design) {
  const ScratchFolder scratch;
  write_source(scratch.path() / "module.sv", design.sources->text());
  const auto written_with = [&](std::vector<std::string> arguments) {
    arguments.insert(arguments.end(), {"--flatten", "--no-timing", "-Wno-fatal", "-Wno-lint",
                                       "-Wno-style", "--top-module", design.top, "module.sv"});
    for (const RtlParameter& parameter : design.parameters) {
      arguments.push_back(fmt::format("-G{}={}", parameter.name, parameter.value));
    }
    verilator.run(arguments, scratch.path());
    return file_contents(scratch.path() / "tree");
  };
  // The newest versions have only JSON. In some that have both, it lacks the types of members.
  try {
    return tree_of_xml(written_with({"--xml-only", "--xml-output", "tree"}));
  } catch (const ToolFailure& failure) {
    if (failure.printed().find("--xml-only") == std::string::npos) {
      throw;
    }
  }
  try {
    return tree_of_json(
        nlohmann::json::parse(written_with({"--json-only", "--json-only-output", "tree"})));
  } catch (const nlohmann::json::exception& fault) {
    throw EnvironmentError(fmt::format("verilator's tree cannot be read: {}", fault.what()));
  }
}

}  // namespace dicecache
