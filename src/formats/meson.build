formats_lib = static_library('formats', 'comment.cpp', dependencies: base_dep)
formats_dep = declare_dependency(link_with: formats_lib, dependencies: devicetree_dep)
subdir('import')
subdir('export')
