base_lib = static_library('base',
  'file.cpp', 'log.cpp', 'stop_signals.cpp', 'strings.cpp', 'table.cpp', 'text.cpp', 'units.cpp',
  'c/expression.cpp', 'c/initialisers.cpp', 'c/lexer.cpp', 'c/preprocessor.cpp', 'c/program.cpp',
  include_directories: src, override_options: for_speed, dependencies: [fmt, toml])
base_dep = declare_dependency(link_with: base_lib, include_directories: src, dependencies: fmt)
