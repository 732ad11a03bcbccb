#include "sim/cli/program.hpp"

int main(int argc, char** argv) { return dicecache::run_program(argc, argv); }
