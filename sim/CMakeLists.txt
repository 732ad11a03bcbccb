find_package(fmt REQUIRED)

# Only Boost's headers are used, and a package of just those may have no file for CMake.
find_package(Boost QUIET CONFIG)
if(NOT TARGET Boost::headers)
  find_path(DICECACHE_BOOST_HEADERS boost/version.hpp REQUIRED)
  add_library(Boost::headers INTERFACE IMPORTED)
  target_include_directories(Boost::headers INTERFACE ${DICECACHE_BOOST_HEADERS})
endif()

# Libraries that are only headers are linked as $<BUILD_INTERFACE:...>, so that the installed
# package does not ask for them. scripts/cmake/program-dependencies.cmake finds the others.

add_subdirectory(io)
add_subdirectory(workload)
add_subdirectory(trace)
add_subdirectory(rtl)
add_subdirectory(synth)
add_subdirectory(engine)
add_subdirectory(analysis)
add_subdirectory(report)
add_subdirectory(export)
add_subdirectory(sweep)
add_subdirectory(cli)
add_subdirectory(manual)
