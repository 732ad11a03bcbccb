# dicecache_choose(SWITCH FOUND LOSS REMEDY RESULT) sets RESULT to whether a part is built.
# The variable SWITCH is AUTO, ON or OFF, and the value FOUND says whether the part can be built.
function(dicecache_choose switch found loss remedy result)
  string(TOUPPER "${${switch}}" choice)
  set(${result} OFF PARENT_SCOPE)
  if(NOT choice MATCHES "^(AUTO|ON|OFF|YES|NO|Y|N|TRUE|FALSE|1|0|)$")
    message(FATAL_ERROR "${switch} is '${${switch}}'; it can be AUTO, ON or OFF.")
  elseif(NOT choice)
    message(STATUS "dicecache: ${loss}, because ${switch} is off")
  elseif(found)
    set(${result} ON PARENT_SCOPE)
  elseif(choice STREQUAL "AUTO")
    message(STATUS "dicecache: ${loss}; ${remedy}, then run cmake again")
  else()
    message(FATAL_ERROR "${switch} is on, but what it needs was not found: ${remedy}.")
  endif()
endfunction()

# dicecache_optional(NAME FOUND_VARIABLE LOSS REMEDY) makes the switch DICECACHE_WITH_NAME for a library
# that only one feature needs, and sets DICECACHE_HAS_NAME for the whole build.
function(dicecache_optional name found_variable loss remedy)
  set(switch DICECACHE_WITH_${name})
  set(${switch} AUTO CACHE STRING "AUTO, ON or OFF. Without it, ${loss}")
  set_property(CACHE ${switch} PROPERTY STRINGS AUTO ON OFF)
  if(DICECACHE_REQUIRE_ALL AND ${switch} STREQUAL "AUTO")
    set(${switch} ON)
  endif()
  dicecache_choose(${switch} "${${found_variable}}" "${loss}" "${remedy}" has)
  set(DICECACHE_HAS_${name} ${has} CACHE INTERNAL "")
endfunction()

# dicecache_tell(TARGET NAME) defines DICECACHE_HAS_NAME as true or false for the target's sources.
function(dicecache_tell target name)
  target_compile_definitions(${target} PRIVATE
                             DICECACHE_HAS_${name}=$<IF:$<BOOL:${DICECACHE_HAS_${name}}>,true,false>)
endfunction()
