import_lib = static_library('import',
  'allwinner.cpp', 'comments.cpp', 'driver.cpp', 'driver_code.cpp', 'edid.cpp',
  'edid_decode.cpp', 'fbset.cpp', 'import.cpp', 'imported_panel.cpp', 'init_calls.cpp',
  'init_code.cpp', 'init_runner.cpp', 'init_script.cpp',
  'init_tables.cpp', 'step_list.cpp',  'kmstest.cpp', 'labelled.cpp', 'modeline.cpp',
  'modetest.cpp', 'pasted.cpp', 'rockchip.cpp', 'rpi.cpp', 'source_timing.cpp', 'structs.cpp',
  'text_lines.cpp', 'tree_compatible.cpp', 'tree_panel.cpp', 'tree_timings.cpp', 'uboot.cpp',
  'values.cpp', 'vendor_sequence.cpp', 'xrandr.cpp',
  dependencies: [formats_dep])
import_dep = declare_dependency(link_with: import_lib, dependencies: formats_dep)
