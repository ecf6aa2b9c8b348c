# What differs between the linkers and loaders of macOS and Linux.
if(APPLE)
  set(own_folder @loader_path)
  set(link_only_what_is_used LINKER:-dead_strip_dylibs)
else()
  set(own_folder $ORIGIN)
  set(link_only_what_is_used LINKER:--as-needed)
endif()
