# For scripts/run-with: builds SOURCE against PACKAGE, the installed form of the build in BUILT.
cmake_minimum_required(VERSION 3.22)

# The libraries link only with the compiler and the SystemC that they were built with.
load_cache(${BUILT} READ_WITH_PREFIX "" CMAKE_BUILD_TYPE CMAKE_CXX_COMPILER CMAKE_PREFIX_PATH
           SYSTEMC_HOME)
list(PREPEND CMAKE_PREFIX_PATH ${PACKAGE})
project(own_policy LANGUAGES CXX)

find_package(dicecache REQUIRED COMPONENTS program)

add_executable(dicecache ${SOURCE})
target_compile_features(dicecache PRIVATE cxx_std_20)
target_link_libraries(dicecache PRIVATE dicecache::program)
