cmake_minimum_required(VERSION 3.22)
project(own_cache LANGUAGES CXX)

find_package(dicecache REQUIRED)
find_package(verilator REQUIRED)

set(CACHE_POLICY equitable CACHE STRING "A policy that has RTL and needs no options at 4 ways")

add_executable(bench model.cpp)
# Verilator's delays are coroutines.
target_compile_features(bench PRIVATE cxx_std_20)
target_link_libraries(bench PRIVATE dicecache::policy)
# Verilator cuts a file's name at a space, and the package may lie in a folder that has one.
file(CREATE_LINK ${dicecache_RTL_DIR} ${CMAKE_BINARY_DIR}/rtl SYMBOLIC)
verilate(bench SOURCES bench.sv fetch_cache.sv TOP_MODULE bench PREFIX Vbench
         VERILATOR_ARGS -Wall --main --timing "-GPOLICY=\"${CACHE_POLICY}\""
                        -F ${CMAKE_BINARY_DIR}/rtl/dicecache.f)

# Optional: compiling Verilator's files as one saves most of the build's time. A file with flags of
# its own would stay apart, and so must model.cpp, whose DPI types are not spelled as Verilator's.
get_target_property(sources bench SOURCES)
set_property(SOURCE ${sources} PROPERTY COMPILE_FLAGS)
set_property(SOURCE model.cpp PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(bench PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

enable_testing()

add_test(NAME agrees_with_the_cpp_policy COMMAND bench)
set_tests_properties(agrees_with_the_cpp_policy PROPERTIES TIMEOUT 60
                     PASS_REGULAR_EXPRESSION "agree on 5000 fetches.* [1-9][0-9]+ hits under")

# The comparison can fail. This needs a policy that draws.
if(CACHE_POLICY MATCHES "^(random|ai|mark|harmonic|equitable.*)$")
  add_test(NAME notices_another_seed COMMAND bench +model_seed=2)
  set_tests_properties(notices_another_seed PROPERTIES TIMEOUT 60
                       PASS_REGULAR_EXPRESSION "differ at fetch")
endif()
