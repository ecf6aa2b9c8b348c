cmake_minimum_required(VERSION 3.18)
project(
  ionturb
  VERSION 1.1.0
  DESCRIPTION "Ionospheric turbulence indices from ESA Swarm data"
  LANGUAGES C)

option(IONTURB_WERROR "Treat warnings as errors" OFF)
option(IONTURB_SANITIZE "Build with ASan and UBSan" OFF)
option(IONTURB_PORTABLE "Leave out the AVX2 code, and use only POSIX calls" OFF)
option(IONTURB_TESTS "Build the C tests" OFF)
option(IONTURB_REPLAYS "With the tests, build the programs that replay fuzz inputs" ON)
option(IONTURB_FUZZ "Link the fuzz targets with libFuzzer (needs clang)" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(cmake/System.cmake)
include(cmake/Dependencies.cmake)

add_compile_definitions(_GNU_SOURCE IONTURB_VERSION="${PROJECT_VERSION}")
# No fused multiply-add, so that every machine gives the same bits. The other two let loops with
# square roots and comparisons vectorise; neither changes a value.
add_compile_options(-ffp-contract=off -fno-math-errno -fno-trapping-math)
add_compile_options(-Wall -Wextra -Wconversion -Wno-missing-field-initializers)
# Whole-number constants are enumerators here; new versions of clang take that for a mistake.
add_compile_options("$<$<C_COMPILER_ID:Clang,AppleClang>:-Wno-enum-float-conversion;-Wno-enum-enum-conversion>")
if(IONTURB_WERROR)
  add_compile_options(-Werror)
endif()
if(IONTURB_PORTABLE)
  add_compile_definitions(IONTURB_PORTABLE)
endif()
if(IONTURB_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_definitions(IONTURB_SANITIZE)
  add_compile_options(${sanitizers} -fno-omit-frame-pointer -g1)
  add_link_options(${sanitizers})
  # Every run traces the day's field lines. Less optimised, that would be most of the tests' time.
  set_source_files_properties(src/geo/field.c src/geo/trace.c src/geo/qd_table.c
                              PROPERTIES COMPILE_OPTIONS -O3)
endif()
if(IONTURB_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.c)
file(GLOB assets CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/assets assets/*)
list(REMOVE_ITEM assets NOTICE.md)
foreach(asset ${assets})
  string(MAKE_C_IDENTIFIER ${asset} name)
  string(TOUPPER ASSET_${name} symbol)
  add_custom_command(
    OUTPUT assets/${name}.c
    COMMAND ${CMAKE_COMMAND} -DINPUT=${PROJECT_SOURCE_DIR}/assets/${asset} -DOUTPUT=assets/${name}.c
            -DSYMBOL=${symbol} -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS assets/${asset} cmake/Embed.cmake
    VERBATIM)
  list(APPEND sources ${PROJECT_BINARY_DIR}/assets/${name}.c)
endforeach()

# The tests link these objects directly, to reach what the library hides.
add_library(ionturb_objects OBJECT ${sources})
target_include_directories(ionturb_objects PUBLIC include src)
target_link_libraries(ionturb_objects PUBLIC PkgConfig::DEPENDENCIES Threads::Threads m ${CMAKE_DL_LIBS})

add_library(ionturb SHARED)
target_link_libraries(ionturb PRIVATE ionturb_objects)
target_link_options(ionturb PRIVATE ${link_only_what_is_used})
target_include_directories(ionturb INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(ionturb_cli ${cli_sources})
target_link_libraries(ionturb_cli PRIVATE ionturb)
set_target_properties(ionturb_cli PROPERTIES OUTPUT_NAME ionturb)

include(cmake/Install.cmake)

if(IONTURB_TESTS OR IONTURB_FUZZ)
  enable_testing()
  add_subdirectory(tests)
endif()
