#include <exception>
#include <iostream>

#include "user.hpp"

int main(int argc, char** argv) {
  try {
    return use_dicecache(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
