find_package(nlohmann_json REQUIRED)

# Every exported file carries the licence.
file(READ ${PROJECT_SOURCE_DIR}/LICENSE licence)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/LICENSE)
file(CONFIGURE OUTPUT licence.hpp @ONLY CONTENT [[#pragma once
namespace dicecache {
constexpr const char* kLicence = R"licence(@licence@)licence";
}
]])

dicecache_library(export
  constants.cpp declarations.cpp elaboration.cpp export_report.cpp exported_design.cpp
  module_name.cpp operators.cpp tokens.cpp)
target_include_directories(dicecache_export PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(dicecache_export
  PUBLIC dicecache::rtl_design PkgConfig::GMP
  PRIVATE dicecache::report fmt::fmt $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)
# It reads a few thousand lines, so optimizing it further only slows the build.
target_compile_options(dicecache_export PRIVATE $<$<CONFIG:Release>:-O1>)
