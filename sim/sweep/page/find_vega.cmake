# Finds Vega, and sets DICECACHE_HAS_VEGA. With Vega it also sets vega_files, the scripts in the
# order in which they load, and DICECACHE_VEGA_NOTICE, a file of their licences.
set(DICECACHE_VEGA_NPM "" CACHE PATH
    "The DIR of `npm install --prefix DIR vega vega-interpreter`, in place of the system's Vega")
find_file(DICECACHE_VEGA_VIEW vega-view.min.js PATHS /usr/share /usr/local/share
          PATH_SUFFIXES javascript/vega DOC "One of the modules of Vega, beside the others")
find_file(DICECACHE_VEGA_COPYRIGHT copyright PATHS /usr/share/doc/libjs-vega NO_DEFAULT_PATH
          DOC "Vega's licence, which every report carries")

set(vega_files)
set(vega_licences)
set(vega_remedy "install Debian's libjs-vega, or run `npm install --prefix DIR vega \
vega-interpreter` and give -DDICECACHE_VEGA_NPM=DIR")
if(DICECACHE_VEGA_NPM)
  set(packages ${DICECACHE_VEGA_NPM}/node_modules)
  set(vega_files ${packages}/vega/build/vega.min.js
                 ${packages}/vega-interpreter/build/vega-interpreter.js)
  # Vega's packages share one licence, which version 5 of the main one lacks.
  set(vega_licences ${packages}/vega-view/LICENSE)
  # These are inside vega.min.js.
  file(GLOB bundled ${packages}/d3-*/LICENSE ${packages}/delaunator/LICENSE
       ${packages}/internmap/LICENSE ${packages}/robust-predicates/LICENSE
       ${packages}/topojson-client/LICENSE)
  list(APPEND vega_licences ${bundled})
elseif(DICECACHE_VEGA_VIEW)
  cmake_path(GET DICECACHE_VEGA_VIEW PARENT_PATH folder)
  # Debian 12 has no bundle. Each module comes after those it uses.
  foreach(module util canvas time format loader dataflow statistics transforms scale scenegraph
                 view-transforms encode expression selection functions runtime view event-selector
                 parser interpreter)
    list(APPEND vega_files ${folder}/vega-${module}.min.js)
  endforeach()
  set(vega_licences ${DICECACHE_VEGA_COPYRIGHT})
  if(NOT DICECACHE_VEGA_COPYRIGHT)
    set(vega_files)
    set(vega_remedy "name the licence of the Vega in ${folder} with -DDICECACHE_VEGA_COPYRIGHT=FILE")
  endif()
endif()

foreach(file IN LISTS vega_files vega_licences)
  if(vega_files AND NOT EXISTS ${file})
    set(vega_files)
    set(vega_remedy "${file} is missing: ${vega_remedy}")
  endif()
endforeach()

dicecache_optional(VEGA vega_files "a sweep's report will have a table but no charts"
                   "${vega_remedy}")
if(NOT DICECACHE_HAS_VEGA)
  set(vega_files)
  set(DICECACHE_VEGA_NOTICE "" CACHE INTERNAL "")
  return()
endif()

set(notice "")
foreach(file IN LISTS vega_licences)
  file(READ ${file} text)
  if(DICECACHE_VEGA_NPM AND file MATCHES "/([^/]+)/LICENSE$")
    string(REPLACE "vega-view" "vega" package ${CMAKE_MATCH_1})
    set(text "== ${package} ==\n\n${text}\n")
  endif()
  string(APPEND notice "${text}")
endforeach()
set(DICECACHE_VEGA_NOTICE ${CMAKE_CURRENT_BINARY_DIR}/vega-notice.txt CACHE INTERNAL "")
file(CONFIGURE OUTPUT ${DICECACHE_VEGA_NOTICE} CONTENT "@notice@" @ONLY)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${vega_licences})
