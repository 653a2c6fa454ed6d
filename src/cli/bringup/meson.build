cli_sources += files('board_template.cpp', 'cycle.cpp', 'diagnosis.cpp', 'group.cpp', 'inventory.cpp',
  'measure.cpp', 'probe.cpp', 'tune.cpp', 'tune_keys.cpp')
