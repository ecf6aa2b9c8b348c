include(${CMAKE_CURRENT_LIST_DIR}/System.cmake)

# Libraries from conda, Homebrew or a cluster's modules are found again where they were at the build.
set_target_properties(ionturb PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

# A wheel holds the library and the command inside its Python package.
if(SKBUILD)
  set_target_properties(ionturb_cli PROPERTIES INSTALL_RPATH "${own_folder}")
  install(TARGETS ionturb ionturb_cli DESTINATION ionturb/_native)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set_target_properties(ionturb PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(ionturb_cli PROPERTIES INSTALL_RPATH "${own_folder}/${bin_to_lib}")

install(TARGETS ionturb_cli)
install(TARGETS ionturb EXPORT ionturb INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(FILES include/ionturb.h TYPE INCLUDE)

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ionturb)
install(EXPORT ionturb NAMESPACE ionturb:: FILE ionturbConfig.cmake DESTINATION ${cmake_folder})
write_basic_package_version_file(ionturbConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/ionturbConfigVersion.cmake DESTINATION ${cmake_folder})

# Relative paths, so that the prefix may still be chosen when installing.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(packaging/ionturb.pc.in ionturb.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ionturb.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(NOT CMAKE_CROSSCOMPILING AND NOT IONTURB_SANITIZE)
  add_custom_command(
    OUTPUT ionturb.1
    COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:ionturb_cli> -DVERSION=${PROJECT_VERSION}
            -DTEMPLATE=${PROJECT_SOURCE_DIR}/packaging/ionturb.1.in -P ${PROJECT_SOURCE_DIR}/cmake/ManPage.cmake
    DEPENDS ionturb_cli cmake/ManPage.cmake packaging/ionturb.1.in
    VERBATIM)
  add_custom_target(man_page ALL DEPENDS ionturb.1)
  install(FILES ${PROJECT_BINARY_DIR}/ionturb.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endif()

install(FILES packaging/ionturb.bash RENAME ionturb
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
install(FILES packaging/ionturb.zsh RENAME _ionturb DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions)
install(PROGRAMS scripts/slurm-climatology.sh DESTINATION ${CMAKE_INSTALL_DATADIR}/ionturb)
install(FILES README.md LICENSE CITATION.cff TYPE DOC)
install(DIRECTORY docs TYPE DOC)
install(FILES assets/NOTICE.md DESTINATION ${CMAKE_INSTALL_DOCDIR}/assets)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The ionturb developers")
set(CPACK_PACKAGE_DESCRIPTION "Computes RODI, ROTEI and ROTI as tables and maps, for one storm or the whole mission.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
include(CPack)
