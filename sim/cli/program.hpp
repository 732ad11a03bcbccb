#pragma once

namespace dicecache {

/// The whole `dicecache` program; returns its exit status. To add policies of your own, call
/// register_policy() and then this from main().
int run_program(int argc, char** argv);

}  // namespace dicecache
