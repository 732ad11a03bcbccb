#include "sim/export/declarations.hpp"

#include <set>

namespace dicecache::verilog {

std::vector<Declaration> declarations(Tokens list) {
  const std::set<std::string_view> kinds = {"parameter", "localparam", "input", "output", "inout"};
  std::vector<Declaration> all;
  Declaration last;
  for (const Tokens piece : split(list, ",")) {
    const std::size_t equals = find_outer(piece, "=");
    if (equals == 0 || !piece[equals - 1].is_name()) {
      throw NotUnderstood(piece);
    }
    if (Tokens head = piece.first(equals - 1); !head.empty()) {
      if (kinds.contains(head.front().text)) {
        last.kind = head.data();
        head = head.subspan(1);
      }
      last.type = head;
    }
    last.name = piece[equals - 1].text;
    last.value = equals < piece.size() ? piece.subspan(equals + 1) : Tokens();
    all.push_back(last);
  }
  return all;
}

Definition::Definition(Tokens statement) : whole(statement), name(word_at(statement, 1)) {
  if (word_at(whole, 0) != "module" && word_at(whole, 0) != "package") {
    throw NotUnderstood(whole);
  }
  const Tokens contents = inside(whole);
  const std::size_t end_of_head = find_outer(contents, ";");
  if (end_of_head == 0 || end_of_head == contents.size()) {
    throw NotUnderstood(whole);
  }
  Tokens head = contents.subspan(1, end_of_head - 1);
  if (word_at(head, 0) == "#") {
    parameters = declarations(inside(head.subspan(1)));
    head = head.subspan(1 + group_length(head.subspan(1)));
  }
  ports = head.empty() ? head : inside(head);
  body = contents.subspan(end_of_head + 1);
}

}  // namespace dicecache::verilog
