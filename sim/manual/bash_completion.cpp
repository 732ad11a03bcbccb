#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "hw/base/text.hpp"
#include "hw/policy/registry.hpp"
#include "sim/cli/command_line.hpp"
#include "sim/io/shell.hpp"
#include "sim/manual/manual.hpp"
#include "sim/trace/open_source.hpp"
#include "sim/trace/trace_writer.hpp"

namespace dicecache {
namespace {

using Names = std::vector<std::string>;

constexpr const char* kCompletionHead =
    R"(# Completion for dicecache(1), made from its table of options.
# shellcheck shell=bash

# _dicecache_words WORD...: completes what follows the last comma of $current.
_dicecache_words() {
  local last=${current##*,}
  mapfile -t COMPREPLY < <(compgen -P "${current%"$last"}" -W "$*" -- "$last")
}

# Readline knows best how to quote a file's name.
_dicecache_files() { compopt -o default 2>/dev/null || true; }
_dicecache_folders() { compopt -o dirnames 2>/dev/null || true; }

_dicecache() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} index
  COMPREPLY=()
  # Bash splits --option=value into three words.
  if [[ $current == = ]]; then
    current=
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  for ((index = 2; index < COMP_CWORD; index++)); do
    if [[ ${COMP_WORDS[index]} == -- ]]; then
      if ((index + 1 == COMP_CWORD)) && [[ $current != */* ]]; then
        mapfile -t COMPREPLY < <(compgen -c -- "$current")
      fi
      _dicecache_files
      return
    fi
  done
  local command=${COMP_WORDS[1]}
  if ((COMP_CWORD == 1)) || [[ $command == help ]]; then
    command=
  fi
  case $command:$previous in
)";

constexpr const char* kCompletionTail = R"(  esac
}

complete -F _dicecache dicecache
)";

std::string offer(Names words) {
  std::ranges::transform(words, words.begin(), shell_word);
  return "_dicecache_words " + join(words, " ");
}

Names names_of(const std::vector<SourceHelp>& sources) {
  Names names;
  for (const SourceHelp& source : sources) {
    names.push_back(source.name);
  }
  return names;
}

Names policy_names() {
  Names names = {"opt"};
  for (const auto* entries : {&registered_policies(), &guarded_policies()}) {
    for (const PolicyEntry& entry : *entries) {
      names.push_back(entry.info.name);
    }
  }
  return names;
}

/// The words of a placeholder such as `back|through`. One in capitals stands for something else.
Names alternatives(const std::string& placeholder) {
  Names words;
  std::istringstream parts(placeholder);
  for (std::string part; std::getline(parts, part, '|');) {
    if (part == to_lower(part)) {
      words.push_back(part);
    }
  }
  return words;
}

std::string value_action(const Option& option) {
  if (option.placeholder == "DIR") {
    return "_dicecache_folders";
  }
  if (option.placeholder == "FILE" || option.kind == OptionKind::kPath) {
    return "_dicecache_files";
  }
  if (option.name == "policy") {
    return offer(policy_names());
  }
  if (option.name == "format") {
    return offer(names_of(list_formats()));
  }
  if (option.name == "workload") {
    return offer(names_of(list_workloads()));
  }
  if (option.name == "to") {
    return offer(writable_formats());
  }
  const Names words = alternatives(option.placeholder);
  return words.empty() ? "" : offer(words);
}

std::string command_cases(const Command& command) {
  std::string cases;
  Names flags = {"--help"};
  for (const OptionGroup& group : command.groups) {
    for (const Option& option : group.options) {
      if (!group.title.empty()) {
        flags.push_back(flags_of(option).back());
      }
      if (option.kind != OptionKind::kSwitch) {
        for (const std::string& flag : flags_of(option)) {
          cases += fmt::format("    {}:{}) {} ;;\n", command.name, flag, value_action(option));
        }
      }
    }
  }
  const std::string other =
      command.takes_config
          ? fmt::format("if [[ $current == -* ]]; then {}; else _dicecache_files; fi", offer(flags))
          : offer(flags);
  return cases + fmt::format("    {}:*) {} ;;\n", command.name, other);
}

}  // namespace

std::string bash_completion(const std::vector<Command>& commands) {
  std::string cases;
  Names first_words = {"help", "--help", "--version"};
  for (const Command& command : commands) {
    cases += command_cases(command);
    first_words.push_back(command.name);
  }
  return fmt::format("{}{}    :*) {} ;;\n{}", kCompletionHead, cases, offer(first_words),
                     kCompletionTail);
}

}  // namespace dicecache
