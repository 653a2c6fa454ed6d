devicetree_lib = static_library('devicetree',
  'bindings.cpp', 'blob.cpp', 'dts_parser.cpp', 'folder.cpp', 'graph.cpp', 'kernel.cpp', 'node.cpp',
  'outputs.cpp', 'panel_chain.cpp', 'panel_parts.cpp', 'tree.cpp',
  override_options: for_speed, dependencies: [panel_dep, libfdt, zlib])
devicetree_dep = declare_dependency(link_with: devicetree_lib, dependencies: panel_dep)
