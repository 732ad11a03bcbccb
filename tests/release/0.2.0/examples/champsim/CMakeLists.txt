# Tests the module's logic. ChampSim's own build compiles the module, in dice/.
cmake_minimum_required(VERSION 3.22)
project(champsim_module LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(dicecache REQUIRED COMPONENTS policy)

add_executable(replacer_test replacer_test.cpp)
target_link_libraries(replacer_test PRIVATE dicecache::policy)

enable_testing()
add_test(NAME replacer COMMAND replacer_test)
