include(find_vega.cmake)

file(GLOB page_files CONFIGURE_DEPENDS *.js charts/*.js *.css *.html)
# In a file, so that another choice of Vega makes the page again with every generator.
set(inputs ${CMAKE_CURRENT_BINARY_DIR}/vega-files.cmake)
file(CONFIGURE OUTPUT ${inputs} @ONLY CONTENT [==[
set(vega_files [[@vega_files@]])
set(vega_notice [[@DICECACHE_VEGA_NOTICE@]])
]==])
add_custom_command(
  OUTPUT page.cpp
  COMMAND ${CMAKE_COMMAND} -DINPUTS=${inputs} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/page.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS embed.cmake page.cpp.in ${page_files} ${inputs} ${vega_files} ${DICECACHE_VEGA_NOTICE}
  COMMENT "Embedding the report's page"
  VERBATIM)

dicecache_library(page ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/page.cpp
                            PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
