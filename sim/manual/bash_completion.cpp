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
#include "sim/workload/line_patterns.hpp"

namespace dicecache {
namespace {

using Names = std::vector<std::string>;

constexpr const char* kCompletionHead =
    R"(# Completion for dicecache(1), made from its table of options.
# shellcheck shell=bash

# Bash breaks words at : and =, and replaces only the last piece. So $current is the whole value,
# and $piece is the end of it that a reply replaces.

# _dicecache_words WORD...: completes what follows the last separator in $current.
_dicecache_words() {
  local last=${current##*[,:=]}
  mapfile -t COMPREPLY < <(compgen -P "${piece%"$last"}" -W "$*" -- "$last")
}

# _dicecache_specs NAME[:KEY...]...: completes a name, or a key of the name that comes before.
_dicecache_specs() {
  local last=${current##*[,:]} spec='' part entry key parts=() keys=() words=()
  local before=${current%"$last"}
  [[ $last != *=* ]] || return 0
  # After a comma, KEY=VALUE belongs to the name before it, and anything else is a new name.
  IFS=, read -ra parts <<<"$before"
  for part in "${parts[@]}"; do
    if [[ ${part%%:*} == *=* ]]; then spec+=,$part; else spec=$part; fi
  done
  for entry; do
    [[ $before == *: ]] || words+=("${entry%%:*}")
    if [[ $spec == "${entry%%:*}":* ]]; then
      IFS=: read -ra keys <<<"$entry"
      for key in "${keys[@]:1}"; do
        [[ $spec == *[,:]"$key"=* ]] || words+=("$key=")
      done
    fi
  done
  _dicecache_words "${words[@]}"
  if [[ ${COMPREPLY[0]-} == *= ]]; then
    compopt -o nospace 2>/dev/null || true
  fi
}

# Readline knows best how to quote a file's name.
_dicecache_files() { compopt -o default 2>/dev/null || true; }
_dicecache_folders() { compopt -o dirnames 2>/dev/null || true; }

_dicecache() {
  local piece=${COMP_WORDS[COMP_CWORD]} line=${COMP_LINE-} index joined
  local current=$piece
  COMPREPLY=()
  line=${line:0:${COMP_POINT-0}}
  for ((index = COMP_CWORD - 1; index > 1; index--)); do
    joined=${COMP_WORDS[index]}$current
    [[ $current == [:=]* || ${COMP_WORDS[index]} == *[:=] ]] || break
    # Only the line shows whether a space stood between the two.
    [[ ${line:-$joined} == *"$joined" ]] || break
    current=$joined
  done
  local previous=${COMP_WORDS[index]}
  [[ $piece == *[!:=]* ]] || piece=
  if [[ $current == --*=* ]]; then
    previous=${current%%=*}
    current=${current#*=}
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

std::string offer(Names words, const std::string& function = "_dicecache_words") {
  std::ranges::transform(words, words.begin(), shell_word);
  return function + " " + join(words, " ");
}

/// NAME:KEY:KEY, as _dicecache_specs takes it.
std::string with_keys(std::string_view name, const Names& keys) {
  return std::string(name) + (keys.empty() ? "" : ":") + join(keys, ":");
}

Names names_of(const std::vector<SourceHelp>& sources) {
  Names names;
  for (const SourceHelp& source : sources) {
    names.push_back(source.name);
  }
  return names;
}

Names workload_specs() {
  Names specs;
  for (const WorkloadKind& kind : workload_kinds()) {
    specs.push_back(with_keys(kind.name, kind.options));
  }
  return specs;
}

Names policy_specs() {
  Names names = {"opt"};
  for (const auto* entries : {&registered_policies(), &guarded_policies()}) {
    for (const PolicyEntry& entry : *entries) {
      names.push_back(with_keys(entry.info.name, entry.info.options));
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
    return offer(policy_specs(), "_dicecache_specs");
  }
  if (option.name == "format") {
    return offer(names_of(list_formats()));
  }
  if (option.name == "workload") {
    return offer(workload_specs(), "_dicecache_specs");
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
