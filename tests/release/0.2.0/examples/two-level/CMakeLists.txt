cmake_minimum_required(VERSION 3.22)
project(two_level LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(dicecache REQUIRED)

add_executable(two_level two_level.cpp)
target_link_libraries(two_level PRIVATE dicecache::hw)

enable_testing()
add_test(NAME two_level COMMAND two_level)
