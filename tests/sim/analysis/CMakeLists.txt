find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
if(sources)
  dicecache_test(analysis SOURCES ${sources} LIBRARIES dicecache::analysis dicecache::engine
                 dicecache::trace dicecache::test_support nlohmann_json::nlohmann_json)
  add_dependencies(analysis_test dicecache)
endif()
