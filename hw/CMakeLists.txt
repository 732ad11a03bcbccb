dicecache_library(policy
  base/cache_config.cpp base/miss_costs.cpp base/spec.cpp base/text.cpp
  policy/registry.cpp rng/rng_config.cpp)

find_package(PkgConfig REQUIRED)
pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET GLOBAL systemc)

dicecache_library(hw cache_controller.cpp replacement_unit.cpp rng_block.cpp)
target_link_libraries(dicecache_hw PUBLIC dicecache::policy PkgConfig::SystemC)
# SystemC encodes the language standard in a link-time check, and Debian builds it as C++17.
set(DICECACHE_SYSTEMC_STANDARD 201703L CACHE STRING "The __cplusplus that SystemC was built with")
target_compile_definitions(dicecache_hw PUBLIC SC_CPLUSPLUS=${DICECACHE_SYSTEMC_STANDARD})
