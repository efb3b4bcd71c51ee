# The samples that are plain GLP run as conformance cases; a folder here with C++ builds itself.
glp2cpp_add_folders(*)
