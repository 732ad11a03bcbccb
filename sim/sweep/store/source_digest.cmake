# Run with -P from the source root. Writes to OUTPUT a digest of the files that LIST_FILE names.
file(STRINGS ${LIST_FILE} files)
set(digests "")
foreach(file IN LISTS files)
  file(SHA256 ${file} digest)
  string(APPEND digests ${digest})
endforeach()
string(SHA256 digest "${digests}")
file(WRITE ${OUTPUT} "#pragma once\nconstexpr const char* kSourceDigest = \"${digest}\";\n")
