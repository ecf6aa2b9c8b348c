# Names all that is missing at once, rather than one library a try.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

set(modules cairo cairo-ft erfa jansson libcurl libdeflate libzip netcdf zlib)
foreach(module ${modules})
  pkg_check_modules(HAS_${module} QUIET ${module})
  if(NOT HAS_${module}_FOUND)
    list(APPEND missing ${module})
  endif()
endforeach()
if(missing)
  list(JOIN missing ", " missing)
  message(
    FATAL_ERROR
      "ionturb needs the development files of: ${missing}.\n"
      "On Debian or Ubuntu, `sh scripts/install-packages.sh build` installs them. "
      "Elsewhere, docs/install.md lists them.")
endif()
pkg_check_modules(DEPENDENCIES REQUIRED QUIET IMPORTED_TARGET ${modules})
