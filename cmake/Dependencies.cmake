# Finds the libraries, as the target PkgConfig::DEPENDENCIES. Names all that is missing at once,
# rather than one library a try. The least versions admit Red Hat Enterprise Linux 8 with EPEL.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

set(modules
    cairo>=1.15.12
    cairo-ft>=1.15.12
    erfa>=1.7
    jansson>=2.13
    libcurl>=7.61
    libdeflate>=1.7
    libzip>=1.5
    netcdf>=4.7
    zlib>=1.2.7)
set(least_hdf5 1.10.3) # for H5Dwrite_chunk

foreach(module ${modules})
  string(REGEX MATCH "^[^>]+" name ${module})
  pkg_check_modules(HAS_${name} QUIET ${module})
  if(NOT HAS_${name}_FOUND)
    list(APPEND missing ${module})
  endif()
endforeach()

# It must be the HDF5 that netCDF uses: on Debian the serial one. Red Hat's has no pkg-config file.
pkg_search_module(HAS_hdf5 QUIET hdf5-serial>=${least_hdf5} hdf5>=${least_hdf5})
if(HAS_hdf5_FOUND)
  list(APPEND modules ${HAS_hdf5_MODULE_NAME})
else()
  find_package(HDF5 ${least_hdf5} QUIET COMPONENTS C)
  if(NOT HDF5_FOUND)
    list(APPEND missing hdf5>=${least_hdf5})
  endif()
endif()

if(missing)
  list(JOIN missing ", " missing)
  message(
    FATAL_ERROR
      "ionturb needs the development files of: ${missing}.\n"
      "On Debian or Ubuntu, `sh scripts/install-packages.sh build` installs them. "
      "docs/install.md has the steps for macOS, Red Hat and conda.")
endif()

pkg_check_modules(DEPENDENCIES REQUIRED QUIET IMPORTED_TARGET ${modules})
if(NOT HAS_hdf5_FOUND)
  target_include_directories(PkgConfig::DEPENDENCIES INTERFACE ${HDF5_C_INCLUDE_DIRS})
  target_link_libraries(PkgConfig::DEPENDENCIES INTERFACE ${HDF5_C_LIBRARIES})
endif()
