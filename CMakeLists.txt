cmake_minimum_required(VERSION 3.22)
project(dicecache VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "A cache controller that trades memory for randomness")

option(DICECACHE_BUILD_PROGRAM "Build the program, beside dicecache::policy and dicecache::hw"
       ${PROJECT_IS_TOP_LEVEL})
option(DICECACHE_INSTALL "Have rules for cmake --install" ${PROJECT_IS_TOP_LEVEL})
if(PROJECT_IS_TOP_LEVEL)
  set(tests_by_default AUTO)
else()
  set(tests_by_default OFF)
endif()
# A build folder of version 0.1.0 holds that version's defaults as if the user had chosen them.
get_property(tests_help CACHE DICECACHE_TESTS PROPERTY HELPSTRING)
if(DICECACHE_TESTS AND PROJECT_IS_TOP_LEVEL AND tests_help MATCHES "if the program is built$")
  unset(DICECACHE_TESTS CACHE)
endif()
set(DICECACHE_TESTS ${tests_by_default} CACHE STRING
    "Build the tests with the program: ON, OFF, or AUTO for where their libraries are")
option(DICECACHE_REQUIRE_ALL "Fail where an optional library is missing, unless it is switched off" OFF)
option(DICECACHE_WERROR "Treat compiler warnings in the source as errors" OFF)
option(DICECACHE_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  # Parsing the libraries' headers once a target halves a full build.
  option(CMAKE_UNITY_BUILD "Compile a target's files together; OFF makes a small change quicker" ON)
  set(CMAKE_UNITY_BUILD_BATCH_SIZE 0 CACHE STRING "How many files are compiled together; 0 for all")
  # GCC's collector then runs once or twice in a target, which has little to free.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=786432>)
endif()

# See dicecache_share_headers. .ci/run turns it on, since the build would otherwise slow unseen.
if(NOT DEFINED CMAKE_PCH_WARN_INVALID)
  set(CMAKE_PCH_WARN_INVALID OFF)
endif()

if(DICECACHE_SANITIZE)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

if(DICECACHE_INSTALL)
  include(GNUInstallDirs)
endif()
include(scripts/cmake/libraries.cmake)
include(scripts/cmake/optional.cmake)

add_subdirectory(hw)
if(DICECACHE_BUILD_PROGRAM)
  add_subdirectory(tb)
  add_subdirectory(sim)
endif()
if(DICECACHE_INSTALL)
  include(scripts/cmake/install.cmake)
endif()

# The same variables as find_package gives.
if(NOT PROJECT_IS_TOP_LEVEL)
  set(dicecache_RTL_DIR ${PROJECT_SOURCE_DIR}/rtl CACHE INTERNAL "")
  set(dicecache_CONFIGS_DIR ${PROJECT_SOURCE_DIR}/configs CACHE INTERNAL "")
endif()

if(DICECACHE_TESTS AND DICECACHE_BUILD_PROGRAM)
  enable_testing()
  add_subdirectory(tests)
endif()
