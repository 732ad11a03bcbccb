target_sources(dicecache_io PRIVATE codec.cpp)

find_package(ZLIB QUIET)
find_package(LibLZMA QUIET)
find_package(BZip2 QUIET)
find_package(PkgConfig REQUIRED)
pkg_check_modules(zstd QUIET IMPORTED_TARGET GLOBAL libzstd)

# codec(NAME FOUND TARGET ENDING LIBRARY) adds NAME.cpp where its library is.
function(codec name found_variable target ending library)
  string(TOUPPER ${name} switch)
  dicecache_optional(${switch} ${found_variable} "${ending} traces cannot be read or written" "install ${library}")
  dicecache_tell(dicecache_io ${switch})
  if(DICECACHE_HAS_${switch})
    target_sources(dicecache_io PRIVATE ${name}.cpp)
    target_link_libraries(dicecache_io PRIVATE ${target})
  endif()
endfunction()

codec(zlib ZLIB_FOUND ZLIB::ZLIB .gz "zlib (zlib1g-dev)")
codec(lzma LibLZMA_FOUND LibLZMA::LibLZMA .xz "liblzma (liblzma-dev)")
codec(zstd zstd_FOUND PkgConfig::zstd .zst "libzstd (libzstd-dev)")
codec(bzip2 BZip2_FOUND BZip2::BZip2 .bz2 "libbz2 (libbz2-dev)")
